#pragma once
// Eigen's decompositions behind plain functions, so that each is compiled once.
#include <Eigen/Core>

namespace structbreak {

/// The eigenvalues, in rising order, of a symmetric matrix. Only its lower triangle is read.
Eigen::VectorXd symmetric_eigenvalues(const Eigen::MatrixXd& matrix);

}  // namespace structbreak
