#pragma once
#include <gtest/gtest.h>

#include <string>

#include "structbreak/errors.hpp"

namespace structbreak {

/// Whether `action` throws an InputError whose message holds `words`.
template <class Action>
testing::AssertionResult refuses(const Action& action, const std::string& words) {
  try {
    static_cast<void>(action());
  } catch (const InputError& error) {
    const std::string message = error.what();
    return testing::AssertionResult(message.find(words) != std::string::npos) << message;
  }
  return testing::AssertionFailure() << "nothing was thrown";
}

}  // namespace structbreak
