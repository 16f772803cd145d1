#pragma once
#include "fitting/split_fit.hpp"
#include "structbreak/regression_break.hpp"

namespace structbreak {

/// The coefficients on the design's columns, regime by regime, as functions of the parameters: one
/// to a column.
Matrix coefficient_functions(const Design& design, const SplitFit& fit);

/// The regimes in the user's units, given the standard errors of those functions.
std::vector<Regime> regimes_of(const Design& design, const SplitFit& fit, const VectorView& errors);

/// From a covariance matrix; 0 off the diagonal where a variance is 0.
Matrix correlations_of(const MatrixView& covariance);

/// Fills in the regimes, the differences and the date's law for the fit at the reported date.
///
/// Kernel covariances use `bandwidth`, the plug-in one: b T serves the test but is not consistent.
void describe_break(const Design& design, const SplitFit& fit, double bandwidth,
                    const RegressionBreakOptions& options, RegressionBreakResult& result);

}  // namespace structbreak
