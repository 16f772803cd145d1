#pragma once
#include "structbreak/types.hpp"

namespace structbreak {

/// The local alternative at which Elliott and Mueller (2006) set their test.
inline constexpr double kElliottMuellerC = 10;

/// Elliott and Mueller's qLL summed over the columns of `scores`, which have unit variance;
/// `root` is their r. It is negative, and large in size when the scores' mean wanders.
double quasi_local_level(const MatrixView& scores, double root);

}  // namespace structbreak
