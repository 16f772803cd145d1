#pragma once
// Matrix products in register-sized tiles, with the same bits on every instruction set.
#include "structbreak/types.hpp"

namespace structbreak {

/// a b.
Matrix product(const MatrixView& a, const MatrixView& b);

/// a' b.
Matrix cross_product(const MatrixView& a, const MatrixView& b);

/// a' a.
Matrix gram(const MatrixView& a);

/// a b, for a square b that is zero below its diagonal.
Matrix triangular_product(const MatrixView& a, const MatrixView& upper);

}  // namespace structbreak
