#pragma once
// Lag windows, Andrews' bandwidth, and the kernel estimate of one series.
#include "structbreak/long_run_variance.hpp"

namespace structbreak {

/// k(j / bandwidth) for j = 0, 1, ..., below `nobs` and without trailing zeros. A bandwidth of 0
/// keeps lag 0 alone.
Vector kernel_weights(Kernel kernel, double bandwidth, Index nobs);

/// For QS and Daniell, which weight every lag: k(j / M) oscillates as sin(j frequency / M).
/// 0 for the kernels that end at lag M.
double kernel_frequency(Kernel kernel);

/// The OLS slope of u_t on u_{t-1}, with no intercept; 0 if the lags are all 0.
double first_autocorrelation(const VectorView& u);

/// Andrews' (1991) alpha for an AR(1) with coefficient `rho`: alpha(1) for Bartlett, else alpha(2).
double andrews_alpha(Kernel kernel, double rho);

/// Andrews' (1991) bandwidth for a given alpha. @throws InputError if alpha is not finite.
double andrews_bandwidth(Kernel kernel, double alpha, Index nobs);

/// c_0 + 2 sum_j w_j c_j over the lags that have weights.
double two_sided_sum(const VectorView& weights, const VectorView& products);

/// sum_t sum_s k(|t - s| / bandwidth) u_t u_s: T times the kernel estimate.
double kernel_sum(const VectorView& u, Kernel kernel, double bandwidth);

}  // namespace structbreak
