#include "numeric/products.hpp"

namespace structbreak {

Matrix product(const MatrixView& a, const MatrixView& b) { return a * b; }

Matrix cross_product(const MatrixView& a, const MatrixView& b) { return a.transpose() * b; }

}  // namespace structbreak
