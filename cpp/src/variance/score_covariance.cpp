#include "variance/score_covariance.hpp"

#include <algorithm>

#include "numeric/constants.hpp"
#include "numeric/convolution.hpp"
#include "numeric/products.hpp"
#include "variance/kernels.hpp"

namespace structbreak {

Matrix kernel_covariance(const MatrixView& scores, const VectorView& weights) {
  const Matrix half =
      cross_product(scores, OneSidedFilter(weights, scores.rows()).backward_sums(scores));
  return half + half.transpose();
}

double bandwidth_from_roots(const Vector& roots, Kernel kernel, double largest_root, Index nobs) {
  double weighted = 0;
  double total = 0;
  for (Index j = 0; j < roots.size(); ++j) {
    const double rho = std::clamp(roots[j], -largest_root, largest_root);
    const double weight = 1 / square(square(1 - rho));
    weighted += weight * andrews_alpha(kernel, rho);
    total += weight;
  }
  return andrews_bandwidth(kernel, weighted / total, nobs);
}

double pooled_bandwidth(const MatrixView& scores, Kernel kernel, double largest_root) {
  Vector roots(scores.cols());
  for (Index j = 0; j < scores.cols(); ++j) roots[j] = first_autocorrelation(scores.col(j));
  return bandwidth_from_roots(roots, kernel, largest_root, scores.rows());
}

double clipped_long_run_variance(const VectorView& series, Kernel kernel, double largest_root) {
  const double sum = kernel_sum(series, kernel, pooled_bandwidth(series, kernel, largest_root));
  return std::max(sum, 0.0) / static_cast<double>(series.size());
}

}  // namespace structbreak
