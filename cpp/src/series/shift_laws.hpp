#pragma once
// The null laws of the mean-shift statistics.
#include "resampling/sieve.hpp"
#include "series/shift_scanner.hpp"
#include "structbreak/distributions.hpp"
#include "structbreak/mean_shift.hpp"

namespace structbreak {

inline constexpr Index kBootstrapReplications = 999;

/// The limit law, which does not depend on the variance estimator.
Law shift_limit_law(const MeanShiftOptions& options, Index nobs);

/// Our sieve bootstrap: the statistic, with every choice made afresh, on series drawn from an
/// autoregression fitted to the residuals at the least-squares date. Records that order.
Law shift_bootstrap_law(const MeanShiftOptions& options, const ShiftProfile& profile,
                        Settings& settings);

struct BootstrapCount {
  Index draws = 0;
  Index exceedances = 0;
};

/// The same draws in order, until `enough` are as extreme as `statistic` or `most` are made (Besag
/// and Clifford 1991).
BootstrapCount count_bootstrap_exceedances(const Sieve& sieve, ShiftScanner& scanner,
                                           double statistic, const MeanShiftOptions& options,
                                           Index most, Index enough);

}  // namespace structbreak
