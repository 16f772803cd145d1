// The libFuzzer entry to every function of the core. A fault prints its call as Python spells it.
#include <cstdlib>
#include <iostream>

#include "random_calls.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const structbreak::fuzzing::RandomCall call({data, data + size});
  const auto outcome = structbreak::fuzzing::attempt(call);
  if (outcome.fault.empty()) return 0;
  std::cerr << outcome.fault << " in " << call.spelled() << '\n';
  std::abort();
}
