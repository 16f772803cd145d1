#include "numeric/special_functions.hpp"

#include <cmath>
#include <utility>

#include "numeric/constants.hpp"
#include "numeric/roots.hpp"

namespace structbreak {

double normal_density(double x) { return std::exp(-x * x / 2) / std::sqrt(2 * kPi); }

double normal_cdf(double x) { return std::erfc(-x * std::sqrt(0.5)) / 2; }

double scaled_normal_tail(double x) {
  if (x < 8) return std::exp(x * x / 2) * normal_cdf(-x);
  double fraction = x;  // Laplace's continued fraction.
  for (int k = 16; k > 0; --k) fraction = x + k / fraction;
  return normal_density(0) / fraction;
}

double normal_log_cdf(double x) {
  return x > 0 ? std::log1p(-normal_cdf(-x)) : std::log(scaled_normal_tail(-x)) - x * x / 2;
}

double normal_quantile(double probability) {
  if (probability > 0.5) return -normal_quantile(1 - probability);
  const double target = std::log(probability);
  return falling_root([&](double x) { return target - normal_log_cdf(x); }, 0, 2, 1e-15);
}

// std::lgamma is avoided: it writes to a global, and its terms cancel when a is large.
double gamma_kernel(double a, double z) {
  if (a < 30) return std::exp(a * std::log(z) - z - std::log(std::tgamma(a)));
  const double u = 1 / square(a);
  const double stirling = (1.0 / 12 - u * (1.0 / 360 - u * (1.0 / 1260 - u / 1680))) / a;
  const double excess = (z - a) / a;
  return std::exp(a * (std::log1p(excess) - excess) - stirling + std::log(a / (2 * kPi)) / 2);
}

double upper_gamma(double a, double z) {
  if (z <= 0) return 1;
  if (z == kInfinity) return 0;
  const double kernel = gamma_kernel(a, z);
  if (z < a + 1) {
    double sum = 0;
    for (double n = 1, term = 1 / a; term > kEpsilon * sum / 8; ++n) {
      sum += term;
      term *= z / (a + n);
    }
    return 1 - kernel * sum;
  }
  if (kernel == 0) return 0;
  // Legendre's continued fraction, by Lentz's method.
  double fraction = z + 1 - a;
  double above = fraction;
  double below = 0;
  for (double n = 1; std::abs(above * below - 1) > 4 * kEpsilon; ++n) {
    const double diagonal = z + 1 - a + 2 * n;
    above = diagonal + n * (a - n) / above;
    below = 1 / (diagonal + n * (a - n) * below);
    fraction *= above * below;
  }
  return kernel / fraction;
}

std::vector<QuadratureNode> gauss_legendre(int count) {
  std::vector<QuadratureNode> nodes;
  for (int i = 0; i < count; ++i) {
    double x = -std::cos(kPi * (i + 0.75) / (count + 0.5));
    double slope = 0;
    for (int newton_step = 0; newton_step < 6; ++newton_step) {
      double previous = 1;
      double value = x;
      for (int n = 2; n <= count; ++n) {
        previous = std::exchange(value, ((2 * n - 1) * x * value - (n - 1) * previous) / n);
      }
      slope = count * (x * value - previous) / (x * x - 1);
      x -= value / slope;
    }
    nodes.push_back({(1 + x) / 2, 1 / ((1 - x * x) * square(slope))});
  }
  return nodes;
}

}  // namespace structbreak
