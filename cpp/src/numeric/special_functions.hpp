#pragma once
#include <vector>

namespace structbreak {

double normal_density(double x);
double normal_cdf(double x);

/// exp(x^2 / 2) P(Z > x) for x >= 0, whose two factors overflow and underflow on their own.
double scaled_normal_tail(double x);

double normal_log_cdf(double x);

/// The inverse of `normal_cdf`, for 0 < probability < 1.
double normal_quantile(double probability);

/// z^a exp(-z) / Gamma(a) for a, z > 0.
double gamma_kernel(double a, double z);

/// The regularised upper incomplete gamma function: P(chi-square(2a) > 2z).
double upper_gamma(double a, double z);

struct QuadratureNode {
  double x;
  double weight;
};

/// The Gauss-Legendre rule on [0, 1].
std::vector<QuadratureNode> gauss_legendre(int count);

}  // namespace structbreak
