#pragma once
// Turns any bytes into a call of the core, with awkward data and options, and judges its outcome.
// The test suite feeds it seeded bytes, and the fuzzer its own.
#include <cstdint>
#include <string>
#include <vector>

#include "bridge/value.hpp"

namespace structbreak::fuzzing {

struct RandomCall {
  std::string function;
  bridge::Record arguments;

  explicit RandomCall(const std::vector<std::uint8_t>& bytes);

  /// The call as Python would spell it.
  [[nodiscard]] std::string spelled() const;
};

struct Outcome {
  bool accepted = false;  ///< The call gave a result, or was cancelled on its way to one.
  std::string fault;      ///< Empty if all is well.
};

/// Cancels the call when it first reports progress, so that a long simulation costs little.
Outcome attempt(const RandomCall& call);

/// The functions that a `RandomCall` can name.
std::vector<std::string> callable_functions();

}  // namespace structbreak::fuzzing
