#pragma once
// Eigen's decompositions behind plain functions, so that each is compiled once.
#include <Eigen/Core>

namespace structbreak {

/// The eigenvalues, in rising order, of a symmetric matrix. Only its lower triangle is read.
Eigen::VectorXd symmetric_eigenvalues(const Eigen::MatrixXd& matrix);

struct Eigensystem {
  Eigen::VectorXd values;   ///< In falling order.
  Eigen::MatrixXd vectors;  ///< Orthonormal columns, in the same order.
};

/// Only the lower triangle of the symmetric matrix is read.
Eigensystem symmetric_eigensystem(const Eigen::MatrixXd& matrix);

/// Of a symmetric matrix that has no negative eigenvalue. Those that are at most 1e-10 times the
/// `scale` of its entries count as zero.
Eigen::MatrixXd pseudo_inverse(const Eigen::MatrixXd& matrix, double scale);

/// That times `right`, by a Cholesky factor where the matrix has full rank.
Eigen::VectorXd solve_least_norm(const Eigen::MatrixXd& matrix, const Eigen::VectorXd& right);

/// Orthonormal columns with the same span. A column adds none if all but 1e-10 of the longest one's
/// length lies in the span of those before it.
Eigen::MatrixXd span_basis(Eigen::MatrixXd columns);

}  // namespace structbreak
