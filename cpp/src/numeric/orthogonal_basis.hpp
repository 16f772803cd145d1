#pragma once
#include <optional>

#include "structbreak/types.hpp"

namespace structbreak {

/// A pivot at most this share of its column's length means collinearity.
inline constexpr double kCollinear = 1e-10;

/// columns = basis * factor, without pivoting.
struct OrthogonalBasis {
  /// Gram-Schmidt, twice where needed. A leading column of ones stays exactly that, so the levels
  /// of the other columns cost no digits.
  explicit OrthogonalBasis(Matrix columns);

  /// Replaces y by its residual on the basis, and returns its coefficients on the basis.
  Vector remove_from(Eigen::Ref<Vector> y) const;

  Matrix basis;   ///< Orthogonal columns whose squares average 1.
  Matrix factor;  ///< Upper triangular.
  /// The first column that depends on those before it. If set, only the earlier ones are done.
  std::optional<Index> collinear;

 private:
  void remove_leading(Index count, Eigen::Ref<Vector> y, double* coefficients) const;
};

/// The inverse of an upper triangular matrix.
Matrix triangular_inverse(const MatrixView& upper);

}  // namespace structbreak
