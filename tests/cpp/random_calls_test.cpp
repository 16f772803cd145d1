#include "random_calls.hpp"

#include <gtest/gtest.h>

#include <random>
#include <set>

namespace structbreak::fuzzing {
namespace {

// An unoptimised build under a sanitizer is a hundred times slower.
#ifdef NDEBUG
constexpr int kRandomCalls = 1000;
#else
constexpr int kRandomCalls = 200;
#endif

TEST(RandomCalls, GiveFiniteResultsOrAnInputError) {
  std::mt19937 engine(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  std::set<std::string> accepted;
  const std::size_t functions = callable_functions().size();
  // Past the usual number, only the functions that have refused every call are tried.
  for (int i = 0; i < kRandomCalls || (accepted.size() < functions && i < 20 * kRandomCalls); ++i) {
    std::vector<std::uint8_t> bytes(400);
    for (auto& byte : bytes) byte = static_cast<std::uint8_t>(engine());
    const RandomCall call(bytes);
    if (i >= kRandomCalls && accepted.count(call.function) > 0) continue;
    const Outcome outcome = attempt(call);
    EXPECT_EQ(outcome.fault, "") << call.spelled();
    if (outcome.accepted) accepted.insert(call.function);
  }
  for (const std::string& name : callable_functions()) EXPECT_EQ(accepted.count(name), 1) << name;
}

}  // namespace
}  // namespace structbreak::fuzzing
