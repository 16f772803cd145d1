#pragma once
// The vectors and matrices of the interface. Views accept blocks and maps without a copy.
#include <Eigen/Core>

#include "structbreak/errors.hpp"

// The setting picks Eigen's allocator. Results are allocated in the library and freed by the
// caller, so a difference would corrupt the heap.
#if EIGEN_MAX_ALIGN_BYTES != 64
#error "Compile every file with -DEIGEN_MAX_ALIGN_BYTES=64, as the structbreak CMake target does."
#endif

namespace structbreak {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using VectorView = Eigen::Ref<const Vector>;
using MatrixView = Eigen::Ref<const Matrix>;

/// A stretch of the sample, by the shares of it that lie before its two ends.
struct SampleSpan {
  double from = 0;
  double to = 1;
};

}  // namespace structbreak
