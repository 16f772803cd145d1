#pragma once
// The paths of the tests that Kurozumi (2005) compares with his own. y is of order 1, and each
// throws InputError, naming the date, for a regime with no noise.
#include "numeric/candidates.hpp"
#include "structbreak/types.hpp"

namespace structbreak {

/// LKSN quasi-difference the stationary regime by 1 - this / T.
inline constexpr double kLksnTheta = 25;

/// The t ratio on y[:k] alone, at each date k >= 2 lags + 4.
Vector recursive_lksn_path(const VectorView& y, bool trend, Index lags, const Candidates& dates);

/// The second regime's stationarity statistic over the first's, at each date k >= 4.
Vector ratio_path(const VectorView& y, bool trend, Index lags, bool studentize,
                  const Candidates& dates);

struct DirectedPaths {
  Vector to_unit_root;
  Vector to_stationary;
};

DirectedPaths busetti_taylor_paths(const VectorView& y, bool trend, Index lags,
                                   const Candidates& dates);

}  // namespace structbreak
