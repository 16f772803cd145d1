#pragma once
// Eigen's matrix products behind plain functions, so that they are compiled once.
#include "structbreak/types.hpp"

namespace structbreak {

/// a b.
Matrix product(const MatrixView& a, const MatrixView& b);

/// a' b.
Matrix cross_product(const MatrixView& a, const MatrixView& b);

}  // namespace structbreak
