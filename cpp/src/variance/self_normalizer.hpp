#pragma once
#include "structbreak/types.hpp"

namespace structbreak {

/// Shao and Zhang's (2010) T S_k^2 / V(k) for k = 1..T-1, in O(T) time. V(k) adds up the squared
/// partial sums of the residuals about a break at k; a value is not finite where V(k) is 0.
void self_normalized_path(const VectorView& y, Vector& path);

}  // namespace structbreak
