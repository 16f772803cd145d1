#include "numeric/cholesky.hpp"

#include <cmath>

#include "numeric/interruption.hpp"

namespace structbreak {

std::optional<Index> cholesky_in_place(Matrix& matrix, double tolerance) {
  const Index size = matrix.rows();
  Checkpoints checkpoints;
  for (Index j = 0; j < size; ++j) {
    checkpoints.pass(j * (size - j));
    double* column = matrix.col(j).data();
    const double diagonal = column[j];
    for (Index k = 0; k < j; ++k) {
      const double* earlier = matrix.col(k).data();
      const double share = earlier[j];
      for (Index i = j; i < size; ++i) column[i] -= share * earlier[i];
    }
    if (!(column[j] > tolerance * std::abs(diagonal))) return j;
    const double inverse = 1 / std::sqrt(column[j]);
    for (Index i = j; i < size; ++i) column[i] *= inverse;
  }
  return std::nullopt;
}

void solve_lower(const Matrix& lower, double* x) {
  for (Index j = 0; j < lower.rows(); ++j) {
    const double* column = lower.col(j).data();
    const double solved = x[j] /= column[j];
    for (Index i = j + 1; i < lower.rows(); ++i) x[i] -= solved * column[i];
  }
}

void solve_lower_transposed(const Matrix& lower, double* x) {
  for (Index j = lower.rows() - 1; j >= 0; --j) {
    const double* column = lower.col(j).data();
    for (Index i = j + 1; i < lower.rows(); ++i) x[j] -= column[i] * x[i];
    x[j] /= column[j];
  }
}

}  // namespace structbreak
