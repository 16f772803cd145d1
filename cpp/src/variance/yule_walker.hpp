#pragma once
// The short-run dynamics behind the tests of trends and variances.
#include "structbreak/types.hpp"

namespace structbreak {

/// 4 (T / 100)^(1/4), rounded down (Schwert 1989).
Index short_lags(Index nobs);

/// The long-run variance of residuals, with Bartlett's weights on `lags` lags.
double bartlett_variance(const Vector& residuals, Index lags);

/// The coefficients of the order from 0 to `highest` with the least n log(variance) + `penalty` p.
Vector yule_walker(const Vector& residuals, Index highest, double penalty = 2);

/// phi(L) times a series that is 0 before the sample.
Vector filtered(const Vector& series, const Vector& phi);

}  // namespace structbreak
