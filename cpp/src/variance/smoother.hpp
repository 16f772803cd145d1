#pragma once
#include "structbreak/types.hpp"

namespace structbreak {

/// y less its Epanechnikov-weighted local mean, of half-width smoothing T^(4/5) (Juhl and Xiao
/// 2004), in O(T) time. @throws InputError if the window holds one observation only.
Vector smoother_residuals(const VectorView& y, double smoothing);

}  // namespace structbreak
