#pragma once
// One Wald test for breaks at several dates that are known in advance.
#include "fitting/design.hpp"
#include "structbreak/regression_break.hpp"

namespace structbreak {

/// The options with `break_indices` in order, and `break_index` the first of them.
/// @throws InputError if both were given, or a date twice.
RegressionBreakOptions with_ordered_dates(RegressionBreakOptions options);

/// @throws InputError if a regime is too short for its coefficients.
void check_known_regimes(const Design& design, const std::vector<Index>& breaks);

/// The statistic at `options.break_indices`, which chooses its own bandwidth unless b is set.
/// @throws InputError if a regime's regressors are collinear or the covariance is singular.
double joint_wald(const Design& design, const Matrix& contrasts,
                  const RegressionBreakOptions& options);

/// Its fixed-b limit, with `df` restrictions at each date: Cho and Vogelsang's (2017) Theorem 1,
/// extended by us to several dates. `options.b` is set.
Law joint_fixed_b_law(const RegressionBreakOptions& options, Index df, Index nobs);

}  // namespace structbreak
