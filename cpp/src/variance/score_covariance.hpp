#pragma once
// Kernel covariances of several series at once.
#include "structbreak/kernel.hpp"
#include "structbreak/types.hpp"

namespace structbreak {

/// sum_t sum_s w_|t-s| x_t x_s' over the rows x_t of `scores`.
Matrix kernel_covariance(const MatrixView& scores, const VectorView& weights);

/// Andrews' (1991) bandwidth for the columns of `scores`, each taken as an AR(1) of the same
/// innovation variance, with coefficients clipped to `largest_root` in size.
double pooled_bandwidth(const MatrixView& scores, Kernel kernel, double largest_root);

/// The kernel long-run variance of one series, not demeaned, at that bandwidth; 0 for zeros.
double clipped_long_run_variance(const VectorView& series, Kernel kernel, double largest_root);

/// `pooled_bandwidth`, from the columns' first autocorrelations.
double bandwidth_from_roots(const Vector& roots, Kernel kernel, double largest_root, Index nobs);

}  // namespace structbreak
