#pragma once
// The null law of `regression_break`'s statistic by a bootstrap on the same regressors (ours).
#include "fitting/split_fit.hpp"
#include "structbreak/regression_break.hpp"

namespace structbreak {

struct WaldProblem {
  const Design& design;
  const Matrix& contrasts;
  Candidates dates;
  const RegressionBreakOptions& options;  ///< As given, so that each draw makes its own choices.
  const Vector& residuals;                ///< At the least-squares date.
  double bandwidth;                       ///< The plug-in one.

  /// Whether the dates are several known ones, of which `dates` holds the first.
  [[nodiscard]] bool is_joint() const { return options.break_indices.size() > 1; }
};

/// Whether the p-value is a bootstrap's. Notes a default that had to do without.
bool bootstraps_wald(const WaldProblem& problem, Result& result);

/// Records the order of its autoregression.
Law wald_bootstrap_law(const WaldProblem& problem, Result& result);

}  // namespace structbreak
