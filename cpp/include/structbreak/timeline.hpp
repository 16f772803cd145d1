#pragma once
#include <optional>

#include "structbreak/types.hpp"

namespace structbreak {

/// When the observations were made. It tells which seasons to look for, and how long a year is.
struct Timeline {
  Vector days;                      ///< Since 1970, by the local clock. Empty if unknown.
  std::optional<double> frequency;  ///< Without `days`: observations in a cycle, as in R's `ts`.
};

}  // namespace structbreak
