#pragma once
#include "structbreak/types.hpp"

namespace structbreak {

/// y less its first value and, with `trend`, less the line from that to its last value.
Vector anchored(Vector y, bool trend);

/// `anchored`, scaled by a power of two to order 1.
/// @throws InputError if y is not finite, has under `min_size` values, or is constant or, with
/// `trend`, a straight line.
Vector checked_anchored(const VectorView& y, bool trend, Index min_size);

}  // namespace structbreak
