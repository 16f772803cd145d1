#include "numeric/linear_algebra.hpp"

#include <Eigen/Eigenvalues>

#include "numeric/cholesky.hpp"
#include "numeric/orthogonal_basis.hpp"

namespace structbreak {

Eigen::VectorXd symmetric_eigenvalues(const Eigen::MatrixXd& matrix) {
  return Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(matrix, Eigen::EigenvaluesOnly)
      .eigenvalues();
}

Eigensystem symmetric_eigensystem(const Eigen::MatrixXd& matrix) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(matrix);
  return {solver.eigenvalues().reverse(), solver.eigenvectors().rowwise().reverse()};
}

Eigen::MatrixXd pseudo_inverse(const Eigen::MatrixXd& matrix, double scale) {
  const Eigensystem system = symmetric_eigensystem(matrix);
  const Index rank = (system.values.array() > kCollinear * scale).count();
  const Matrix roots = system.vectors.leftCols(rank) *
                       system.values.head(rank).cwiseSqrt().cwiseInverse().asDiagonal();
  return roots * roots.transpose();
}

Eigen::VectorXd solve_least_norm(const Eigen::MatrixXd& matrix, const Eigen::VectorXd& right) {
  Matrix factor = matrix;
  const double scale = matrix.diagonal().cwiseAbs().maxCoeff();
  if (cholesky_in_place(factor) || factor.diagonal().minCoeff() <= std::sqrt(kCollinear * scale))
    return pseudo_inverse(matrix, scale) * right;
  Vector solution = right;
  solve_lower(factor, solution.data());
  solve_lower_transposed(factor, solution.data());
  return solution;
}

Eigen::MatrixXd span_basis(Eigen::MatrixXd columns) {
  const double negligible = kCollinear * columns.colwise().norm().maxCoeff();
  Index rank = 0;
  for (Index j = 0; j < columns.cols(); ++j) {
    auto column = columns.col(j);
    for (int pass = 0; pass < 2; ++pass) {
      for (Index i = 0; i < rank; ++i) column -= columns.col(i).dot(column) * columns.col(i);
    }
    const double length = column.norm();
    if (length > negligible) columns.col(rank++) = column / length;
  }
  return columns.leftCols(rank);
}

}  // namespace structbreak
