// With a = df / 2, z = bound / 2 and Kummer's function M, the chance of starting below the bound
// and then reaching it has the Laplace transform gamma_kernel(a, z) G(s) / s in the duration, where
// G(s) = M(s + 1, a + 1, z) / (a M(s, a, z)). No one way of computing G is stable everywhere.
#include "distributions/first_passage.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <optional>

#include "numeric/constants.hpp"
#include "numeric/special_functions.hpp"

namespace structbreak {
namespace {

using KummerValue = std::complex<double>;

/// The factor by which a method may magnify rounding errors before the next is tried.
constexpr double kTolerableLoss = 1e3;

double taxicab(KummerValue value) { return std::abs(value.real()) + std::abs(value.imag()); }

/// G from the Taylor series, which cancel when s is large.
std::optional<KummerValue> kummer_by_series(KummerValue s, double a, double z) {
  const double modulus = std::abs(s);
  if (modulus > 1000) return {};
  KummerValue term = 1;
  KummerValue numerator = 0;
  KummerValue denominator = a / (s * z);
  double size = taxicab(denominator);
  for (double n = 1;; ++n) {
    const double reciprocal = 1 / n;
    const double share = taxicab(term) * reciprocal;
    numerator += term;
    denominator += term * reciprocal;
    size += share;
    const double factor = z * reciprocal / (a + n);
    if (share < 1e-18 * size && (modulus + n) * factor < 1) break;
    if (share < 1e-250) return {};  // Terms that underflow could not grow back.
    term *= (s + n) * factor;
    if (size > 1e100) {
      for (KummerValue* value : {&term, &numerator, &denominator}) *value *= 1e-100;
      size *= 1e-100;
    }
  }
  if (size > kTolerableLoss * taxicab(denominator)) return {};
  return numerator / (denominator * s * z);
}

struct KummerFraction {
  KummerValue ratio;
  bool stable;
};

/// G from its continued fraction, which is unstable when z is far above a unless s is large.
KummerFraction kummer_by_fraction(KummerValue s, double a, double z) {
  const double depth =
      2 * std::max(z - a, 0.0) + 20 * (std::sqrt(std::sqrt(z * std::abs(s))) + std::cbrt(z)) + 20;
  KummerValue denominator = a + std::floor(depth);
  double squared_loss = 1;
  double worst_loss = 1;
  for (double j = std::floor(depth); j > 0; --j) {
    const double reciprocal = 1 / std::norm(denominator);
    const KummerValue rest = (s + j) * std::conj(denominator) * (z * reciprocal);
    denominator = (a + j - 1 - z) + rest;
    squared_loss = 1 + squared_loss * std::norm(rest) * reciprocal;
    worst_loss = std::max(worst_loss, squared_loss);
  }
  // Once every digit is lost the fraction settles on another solution, and looks stable again.
  return {1.0 / denominator, squared_loss < square(kTolerableLoss) && worst_loss < square(1e10)};
}

/// Carries M' / M from z to z + step by the Taylor series of Kummer's differential equation.
KummerValue advance_kummer(KummerValue slope, KummerValue s, double a, double z, double step) {
  KummerValue previous = 1;
  KummerValue term = slope * step;
  KummerValue value = previous + term;
  KummerValue derivative = term;
  for (double n = 0; taxicab(previous) + taxicab(term) > 1e-17 * taxicab(value); ++n) {
    const KummerValue next = ((s + n) * step * previous + (n + 1) * (z - a - n) * term) *
                             (step / (z * (n + 1) * (n + 2)));
    value += next;
    derivative += (n + 2) * next;
    previous = term;
    term = next;
  }
  return derivative / (value * step);
}

/// G by integrating upwards from z = a. Slow, but stable: M is the solution that grows fastest.
KummerValue kummer_by_integration(KummerValue s, double a, double z) {
  double at = std::min(a, z);
  KummerValue slope = s * kummer_by_fraction(s, a, at).ratio;
  while (at < z) {
    const double rate = (at - a) / at + std::sqrt((std::abs(s) + 1) / at);
    const double next = std::min({z, 1.5 * at, at + 3 / rate});
    slope = advance_kummer(slope, s, a, at, next - at);
    at = next;
  }
  return slope / s;
}

KummerValue kummer_ratio(KummerValue s, double a, double z) {
  if (const auto ratio = kummer_by_series(s, a, z)) return *ratio;
  const KummerFraction fraction = kummer_by_fraction(s, a, z);
  return fraction.stable ? fraction.ratio : kummer_by_integration(s, a, z);
}

}  // namespace

double passage_probability(double df, double bound, double duration) {
  const double a = df / 2;
  const double z = bound / 2;
  const double at_start = upper_gamma(a, z);
  if (at_start == 1) return 1;
  const double kernel = gamma_kernel(a, z);
  if (kernel == 0) return at_start;

  // Talbot's contour with the constants of Trefethen, Weideman and Schmelzer (2006).
  constexpr int kNodes = 24;
  double sum = 0;
  for (int j = 0; j < kNodes / 2; ++j) {
    const double angle = (j + 0.5) * 2 * kPi / kNodes;
    const double cot = 1 / std::tan(0.6407 * angle);
    const KummerValue point(0.5017 * angle * cot - 0.6122, 0.2645 * angle);
    const KummerValue tangent(0.5017 * (cot - 0.6407 * angle * (1 + cot * cot)), 0.2645);
    const KummerValue ratio = kummer_ratio(point * (kNodes / duration), a, z);
    sum += (std::exp(point * double{kNodes}) * ratio * tangent / point).imag();
  }
  return at_start + kernel * (2 * sum / kNodes);
}

}  // namespace structbreak
