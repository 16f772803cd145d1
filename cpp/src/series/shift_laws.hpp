#pragma once
// The null laws of the mean-shift statistics.
#include "series/shift_profile.hpp"
#include "structbreak/distributions.hpp"
#include "structbreak/mean_shift.hpp"

namespace structbreak {

/// The limit law, which does not depend on the variance estimator.
Law shift_limit_law(const MeanShiftOptions& options, Index nobs);

/// Our sieve bootstrap: the statistic, with every choice made afresh, on series drawn from an
/// autoregression fitted to the residuals at the least-squares date. Records that order.
Law shift_bootstrap_law(const MeanShiftOptions& options, const ShiftProfile& profile,
                        Settings& settings);

}  // namespace structbreak
