#pragma once
#include "structbreak/errors.hpp"

namespace structbreak {

/// cos(j angle) and sin(j angle) for j = 0..padded(count)-1, each within a few roundings. It calls
/// the library's functions about 2 sqrt(count) times, and errors do not build up along j.
void fill_rotations(double angle, Index count, double* cosines, double* sines);

}  // namespace structbreak
