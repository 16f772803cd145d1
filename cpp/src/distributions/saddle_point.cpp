// With f(s) = K(s) - s x - log s (`inversion_exponent`), P(S > x) is the integral of
// exp(f(s)) / (2 pi i) up a path that crosses the real axis between 0 and the singularity of K.
// Crossing left of 0, with log(-s), gives P(S < x); that is used when x is below the mean.
// The path crosses at the real minimum c of f (`saddle`), and is the hyperbola
//   s(u) = c + w (0.4 (cosh u - 1) + i sinh u),   w = f''(c)^(-1/2) (`width`).
// Its halves are conjugate, so the integral is (1 / pi) int_0^inf Im(exp(f(s)) s'(u)) du. The terms
// die doubly exponentially in u, and are summed relative to exp(f(c)); f(c) is `peak`.
#include "distributions/saddle_point.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "numeric/constants.hpp"

namespace structbreak {
namespace {

using Complex = std::complex<double>;

/// The library's complex logarithm is slow near the unit circle, for digits not needed here.
Complex plain_log(Complex z) { return {std::log(std::norm(z)) / 2, std::arg(z)}; }

/// The log of the integrand of P(S > x) = (1 / 2 pi i) int exp(K(s) - s x) / s ds, up to its sign.
Complex inversion_exponent(const Cumulant& cumulant, double x, Complex s, bool upper) {
  return cumulant.at(s) - s * x - plain_log(upper ? s : -s);
}

double distance_to_poles(const Cumulant& cumulant, double s) {
  return std::min(std::abs(s), cumulant.singularity - s);
}

/// The real minimum of the exponent: right of 0 for the upper tail, left of it for the lower.
double find_saddle(const Cumulant& cumulant, double x, bool upper) {
  const auto point = [&](double v) {
    return upper ? cumulant.singularity / (1 + std::exp(-v)) : -cumulant.singularity * std::exp(-v);
  };
  const auto descent = [&](double v) {
    const double s = point(v);
    const Complex nearby(s, 1e-4 * distance_to_poles(cumulant, s));  // Complex-step derivative.
    return -inversion_exponent(cumulant, x, nearby, upper).imag();
  };
  return point(falling_root(descent, 0, 1, 1e-4));
}

/// The smaller tail, by the midpoint rule on a hyperbola that bends right so that terms die fast.
double saddle_point_tail(const Cumulant& cumulant, double x, bool upper) {
  const double saddle = find_saddle(cumulant, x, upper);
  const auto exponent = [&](Complex s) { return inversion_exponent(cumulant, x, s, upper); };
  const double peak = exponent(saddle).real();
  if (peak + std::log(std::abs(saddle)) < (upper ? -746 : -40)) return 0;  // Chernoff's bound.
  const double probe = 0.01 * distance_to_poles(cumulant, saddle);
  const double width = probe / std::sqrt(2 * (peak - exponent({saddle, probe}).real()));

  constexpr double kStep = 1.0 / 12;
  constexpr double kBend = 0.4;
  double sum = 0;
  for (int node = 0; node < 200; ++node) {
    const double growth = std::exp((node + 0.5) * kStep);
    const double cosh = (growth + 1 / growth) / 2;
    const double sinh = growth - cosh;
    const Complex s = saddle + width * Complex(kBend * (cosh - 1), sinh);
    const Complex term = std::exp(exponent(s) - peak) * Complex(kBend * sinh, cosh);
    sum += term.imag();
    if (std::norm(term) < square(1e-15 * sum)) break;
  }
  return std::exp(peak + std::log(sum * width * kStep / kPi));
}

/// sum_j log(1 - 2 s weight_j) with one logarithm. For Im s > 0 each factor turns the product
/// clockwise by less than half a turn, so the turns can be counted.
Complex log_of_product(const double* weights, std::size_t count, Complex s) {
  constexpr double kLarge = 1e80;
  double real = 1;
  double imag = 0;
  int turns = 0;
  int rescalings = 0;
  for (std::size_t j = 0; j < count; ++j) {
    const double weight = weights[j];
    const double factor_real = 1 - 2 * s.real() * weight;
    const double factor_imag = -2 * s.imag() * weight;
    const double next_imag = real * factor_imag + imag * factor_real;
    real = real * factor_real - imag * factor_imag;
    if (imag < 0 && next_imag >= 0) ++turns;
    imag = next_imag;
    if (std::abs(real) + std::abs(imag) > kLarge) {
      real /= kLarge;
      imag /= kLarge;
      ++rescalings;
    }
  }
  return plain_log({real, imag}) + Complex(rescalings * std::log(kLarge), -2 * kPi * turns);
}

/// sum_j log(1 - 2 s weight_j). Where it converges fast, one power series stands for all but the
/// leading weights.
class WeightedLogSum {
 public:
  /// `weights` fall.
  explicit WeightedLogSum(std::vector<double> weights) : weights_(std::move(weights)) {
    for (std::size_t j = kLeading; j < weights_.size(); ++j) {
      double power = 1;
      for (std::size_t n = 0; n < series_.size(); ++n) {
        power *= 2 * weights_[j];
        series_[n] -= power / static_cast<double>(n + 1);
      }
    }
  }

  Complex operator()(Complex s) const {
    if (weights_.size() <= kLeading || std::norm(2 * weights_[kLeading] * s) > square(0.2)) {
      return log_of_product(weights_.data(), weights_.size(), s);
    }
    Complex rest = 0;
    for (auto term = series_.rbegin(); term != series_.rend(); ++term) rest = (rest + *term) * s;
    return log_of_product(weights_.data(), kLeading, s) + rest;
  }

 private:
  static constexpr std::size_t kLeading = 24;

  std::vector<double> weights_;
  std::array<double, 20> series_{};
};

}  // namespace

Survival survival_of(Cumulant cumulant) {
  const double probe = 1e-3 * cumulant.singularity;
  const Complex near_zero = cumulant.at({0, probe});
  const double mean = near_zero.imag() / probe;
  const double deviation = std::sqrt(-2 * near_zero.real()) / probe;
  const double half = cumulant.singularity / 2;
  const double underflow = (cumulant.at(half).real() + 746) / half;  // By Chernoff's bound.
  auto beyond = [mean, underflow, law = std::move(cumulant)](double x) {
    if (x > underflow) return 0.0;
    if (x < 1e-34 * mean) return 1.0;  // P(S < x) is at most sqrt(e x / mean).
    return x >= mean ? saddle_point_tail(law, x, true) : 1 - saddle_point_tail(law, x, false);
  };
  return {std::move(beyond), mean + deviation, deviation / (mean + deviation)};
}

Cumulant weighted_chi_squares(std::vector<double> weights, Index df) {
  std::sort(weights.rbegin(), weights.rend());
  const double largest = weights.front();
  return {[df, log_sum = WeightedLogSum(std::move(weights))](Complex s) {
            return -0.5 * static_cast<double>(df) * log_sum(s);
          },
          0.5 / largest};
}

Complex bridge_log_determinant(Complex z) {
  if (std::norm(z) >= 1) {
    // Re w >= 0 keeps both parts of the ratio in the right half-plane, so it never winds.
    const Complex w = std::sqrt(z);
    return w + plain_log((1.0 - std::exp(-2.0 * w)) / (2.0 * w));
  }
  Complex excess = 0;  // sinh(w) / w - 1.
  for (int n = 10; n > 0; --n) excess = (1.0 + excess) * z / (2.0 * n * (2 * n + 1));
  return {std::log1p(2 * excess.real() + std::norm(excess)) / 2, std::arg(1.0 + excess)};
}

}  // namespace structbreak
