#pragma once
#include <Eigen/Core>

#include "structbreak/errors.hpp"

namespace structbreak {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using VectorView = Eigen::Ref<const Vector>;
using MatrixView = Eigen::Ref<const Matrix>;

}  // namespace structbreak
