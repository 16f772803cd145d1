#pragma once
#include "regression/split_fit.hpp"
#include "structbreak/regression_break.hpp"

namespace structbreak {

/// Fills in the regimes, the differences and the date's law for the fit at the reported date.
///
/// Kernel covariances use `bandwidth`, the plug-in one: b T serves the test but is not consistent.
void describe_break(const Design& design, const SplitFit& fit, double bandwidth,
                    const RegressionBreakOptions& options, RegressionBreakResult& result);

}  // namespace structbreak
