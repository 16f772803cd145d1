#pragma once
#include "fitting/split_fit.hpp"
#include "structbreak/regression_break.hpp"

namespace structbreak {

/// Scores with a root this near 1 are treated as having this one.
inline constexpr double kLargestScoreRoot = 0.999;

inline bool has_kernel(WaldCovariance covariance) {
  return covariance == WaldCovariance::kFixedB || covariance == WaldCovariance::kHac;
}

/// Whether each date has a bandwidth of its own.
inline bool has_moving_bandwidth(const RegressionBreakOptions& options) {
  return options.covariance == WaldCovariance::kHac && !options.b;
}

/// Cho and Vogelsang's M*: Andrews' bandwidth for the breaking regressors times the residuals,
/// with a constant dropped and the others centred if there are both.
double plug_in_bandwidth(const Design& design, const Vector& residuals, Kernel kernel);

/// M* / T rounded up to a multiple of 0.02, as the paper's tables imply.
double rounded_share(double bandwidth, Index nobs);

/// Roughly, what `wald_path` takes of a core.
double wald_path_seconds(const Design& design, Index restrictions, const Candidates& dates,
                         const RegressionBreakOptions& options);

/// The covariance of the functions of the parameters in the columns of `functions`. `weights` are
/// those of a kernel, or empty for iid errors.
Matrix split_covariance(const Design& design, const SplitFit& fit, const Matrix& functions,
                        const Vector& weights);

/// The Wald statistic at each date for the functions of the parameters in the columns of
/// `contrasts`. `options.b` is set for the fixed-b covariance.
Vector wald_path(const Design& design, const Matrix& contrasts, const Candidates& dates,
                 const RegressionBreakOptions& options);

}  // namespace structbreak
