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

}  // namespace structbreak
