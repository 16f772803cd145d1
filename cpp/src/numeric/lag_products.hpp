#pragma once
#include "structbreak/types.hpp"

namespace structbreak {

/// Entry (i, j) is the sum of x[t - i] x[t - j] over t = lags..size-1, for i, j = 0..lags. It takes
/// O(T lags) time, since neighbours on a diagonal differ by one term at each end.
Matrix lag_cross_products(const VectorView& x, Index lags);

}  // namespace structbreak
