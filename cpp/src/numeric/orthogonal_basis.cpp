#include "numeric/orthogonal_basis.hpp"

#include <cmath>
#include <utility>

#include "numeric/interruption.hpp"
#include "numeric/lanes.hpp"

namespace structbreak {

OrthogonalBasis::OrthogonalBasis(Matrix columns)
    : basis(std::move(columns)), factor(Matrix::Zero(basis.cols(), basis.cols())) {
  const Index rows = basis.rows();
  Checkpoints checkpoints;
  for (Index j = 0; j < basis.cols(); ++j) {
    checkpoints.pass(rows * (j + 1));
    const double* column = basis.col(j).data();
    const double before = dot(column, column, rows);
    if (j > 0) remove_leading(j, basis.col(j), factor.col(j).data());
    const double after = j > 0 ? dot(column, column, rows) : before;
    if (!(after > kCollinear * kCollinear * before)) {
      collinear = j;
      return;
    }
    factor(j, j) = std::sqrt(after / static_cast<double>(rows));
    if (factor(j, j) != 1) basis.col(j) *= 1 / factor(j, j);
  }
}

void OrthogonalBasis::remove_leading(Index count, Eigen::Ref<Vector> y,
                                     double* coefficients) const {
  const Index rows = basis.rows();
  const double mean_square = dot(y.data(), y.data(), rows) / static_cast<double>(rows);
  double removed = 0;
  Checkpoints checkpoints;
  // Only cancellation calls for the second pass (Daniel, Gragg, Kaufman and Stewart 1976).
  for (int pass = 0; pass == 0 || (pass == 1 && removed >= mean_square / 2); ++pass) {
    for (Index j = 0; j < count; ++j) {
      checkpoints.pass(rows);
      const double share = dot(basis.col(j).data(), y.data(), rows) / static_cast<double>(rows);
      subtract_multiple(y.data(), share, basis.col(j).data(), rows);
      coefficients[j] += share;
      removed += share * share;
    }
  }
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a Ref is a view, which is written through.
Vector OrthogonalBasis::remove_from(Eigen::Ref<Vector> y) const {
  Vector coefficients = Vector::Zero(basis.cols());
  remove_leading(basis.cols(), y, coefficients.data());
  return coefficients;
}

Matrix triangular_inverse(const MatrixView& upper) {
  const Index size = upper.cols();
  Matrix inverse = Matrix::Identity(size, size);
  Checkpoints checkpoints;
  // Back substitution in all the columns at once, whose divisions then do not wait on one another.
  for (Index i = size - 1; i >= 0; --i) {
    checkpoints.pass(i * (size - i));
    const double* above = upper.col(i).data();
    for (Index j = i; j < size; ++j) {
      double* column = inverse.col(j).data();
      const double solved = column[i] /= above[i];
      for (Index k = 0; k < i; ++k) column[k] -= above[k] * solved;
    }
  }
  return inverse;
}

}  // namespace structbreak
