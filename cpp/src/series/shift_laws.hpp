#pragma once
// The null laws of the mean-shift statistics.
#include "resampling/bootstrap.hpp"
#include "resampling/sieve.hpp"
#include "series/shift_scanner.hpp"
#include "structbreak/distributions.hpp"
#include "structbreak/mean_shift.hpp"

namespace structbreak {

/// The limit law, which does not depend on the variance estimator.
Law shift_limit_law(const MeanShiftOptions& options, Index nobs);

/// Our sieve bootstrap: the statistic, with every choice made afresh, on series drawn from `sieve`.
/// Each thread takes a scanner from `make_scanner`. `sieve` and `options` must outlive the
/// bootstrap. With `compared`, a draw need only fall on its right side.
Bootstrap shift_bootstrap(const Sieve& sieve, const MeanShiftOptions& options,
                          std::function<std::shared_ptr<ShiftScanner>()> make_scanner,
                          std::optional<double> compared = {});

/// Its law, for the residuals at the least-squares date. Records the sieve's order.
Law shift_bootstrap_law(const MeanShiftOptions& options, const ShiftProfile& profile,
                        Settings& settings);

}  // namespace structbreak
