#pragma once
#include "fitting/design.hpp"
#include "structbreak/fluctuation.hpp"

namespace structbreak {

/// In the units of `design.residuals()`.
RecursiveResiduals scaled_recursive_residuals(const Design& design);

/// The number of observations in a MOSUM's window. @throws InputError unless 2 to nobs - 2.
Index mosum_window(double share, Index nobs);

/// The estimator whose tuning applies.
VarianceMethod estimator_of(FluctuationVariance variance);

/// A standardised process, with the multiple of the critical value that bounds it at each date.
struct FluctuationPath {
  Path path;
  Vector shape;
  double variance = 0;  ///< Of one of the terms that it sums; for the Nyblom test, of a residual.
};

double fluctuation_statistic(const FluctuationPath& found, FluctuationProcess process);

/// The process of checked options. The variance's tuning and notes are added to `result`.
FluctuationPath fluctuation_path(const Design& design, const FluctuationOptions& options,
                                 Result& result);

}  // namespace structbreak
