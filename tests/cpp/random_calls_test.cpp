#include "random_calls.hpp"

#include <gtest/gtest.h>

#include <random>
#include <set>

namespace structbreak::testing {
namespace {

TEST(RandomCalls, GiveFiniteResultsOrAnInputError) {
  std::mt19937 engine(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  std::set<std::string> answered;
  for (int i = 0; i < 600; ++i) {
    std::vector<std::uint8_t> bytes(400);
    for (auto& byte : bytes) byte = static_cast<std::uint8_t>(engine());
    const RandomCall call(bytes);
    const Outcome outcome = attempt(call, 3);
    EXPECT_EQ(outcome.fault, "") << call.spelled();
    if (outcome.answered) answered.insert(call.function);
  }
  for (const std::string& name : callable_functions()) EXPECT_EQ(answered.count(name), 1) << name;
}

}  // namespace
}  // namespace structbreak::testing
