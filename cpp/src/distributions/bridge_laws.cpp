// Laws of functionals of the Brownian bridge itself: CUSUM, Cramer-von Mises and qLL.
#include <algorithm>
#include <cmath>

#include "distributions/exact_law.hpp"
#include "distributions/saddle_point.hpp"
#include "numeric/cache.hpp"
#include "numeric/candidates.hpp"
#include "numeric/constants.hpp"
#include "numeric/messages.hpp"
#include "numeric/roots.hpp"
#include "numeric/special_functions.hpp"

namespace structbreak {
namespace {

/// The bridge at the two ends of [trim, 1 - trim]. Their half sum S and half difference D are
/// independent normals, and both ends lie within +-x when |S| + |D| <= x.
class BridgeEnds {
 public:
  explicit BridgeEnds(double trim) : trim_(trim), sd_(std::sqrt(trim * (0.5 - trim))) {}

  /// P(|S| + |D| > x), to full relative accuracy.
  [[nodiscard]] double outside(double x) const {
    if (sd_ == 0) return 0;
    const double likeliest = x * (0.5 - trim_) / (1 - trim_);
    return 2 * normal_cdf(-x / sd_) +
           2 * integrate_near(likeliest, x, [&](double d) {
             return normal_density(d / sd_) * std::erfc((x - d) / std::sqrt(trim_));
           });
  }

  /// P(|S| + |D| <= x) for a bridge that ends at `end` in place of 0, which moves the mean of D.
  [[nodiscard]] double inside(double x, double end) const {
    if (sd_ == 0) return 1;
    const double mean = end * trim_;
    return integrate_near(mean, x, [&](double d) {
      return (normal_density((d - mean) / sd_) + normal_density((d + mean) / sd_)) *
             std::erf((x - d) / std::sqrt(trim_));
    });
  }

 private:
  /// The integral over [0, x], in units of D's deviation, of a bump no wider than D's density.
  template <class Bump>
  [[nodiscard]] double integrate_near(double centre, double x, const Bump& bump) const {
    static const auto& rule = lasting(gauss_legendre(20));
    const double from = std::max(centre - 8 * sd_, 0.0);
    const double length = std::min(centre + 8 * sd_, x) - from;
    if (length <= 0) return 0;
    const int panels = 1 + static_cast<int>(length / (6.5 * sd_));
    const double width = length / panels;
    double sum = 0;
    for (int panel = 0; panel < panels; ++panel) {
      for (const auto& node : rule) sum += node.weight * bump(from + (panel + node.x) * width);
    }
    return sum * width / sd_;
  }

  double trim_;
  double sd_;  // Of D.
};

/// Kolmogorov's series of reflections, each weighted by the chance that its ends lie inside.
double cusum_beyond(double x, double trim) {
  if (square(kPi / x) * (1 - 2 * trim) / 8 > 40) return 1;  // The slowest rate of escape.
  if (x > 20) return 0;
  const BridgeEnds ends(trim);
  double sum = ends.outside(x);
  for (int k = 1; 2 * (k * k - 1) * x * x < 32; ++k) {
    const double term = 2 * std::exp(-2 * square(k * x)) * ends.inside(x, 2 * k * x);
    if (term == 0) break;
    sum += k % 2 == 1 ? term : -term;
  }
  return settled_near_one(sum);
}

/// The eigenvalues of the bridge's covariance on a span are 1 / w^2 for the w at which this phase
/// is a multiple of pi.
double span_phase(const SampleSpan& span, double w) {
  return w * (span.to - span.from) + std::atan(w * span.from) + std::atan(w * (1 - span.to));
}

/// sum_j log(1 + z eigenvalue_j) = log y(1), where y'' = z y on the span, y'' = 0 off it, y(0) = 0
/// and y'(0) = 1. Every factor stays in the right half-plane, so the logarithm never winds.
std::complex<double> span_log_determinant(const SampleSpan& span, std::complex<double> z) {
  const double length = span.to - span.from;
  const double before = span.from;
  const double after = 1 - span.to;
  const std::complex<double> w = std::sqrt(z);
  if (std::norm(z) < 1) {
    const std::complex<double> within =
        length * std::exp(bridge_log_determinant(z * square(length)));
    return std::log((before + after) * std::cosh(w * length) + (1.0 + before * after * z) * within);
  }
  const std::complex<double> echo = (1.0 - before * w) / (1.0 + before * w) * (1.0 - after * w) /
                                    (1.0 + after * w) * std::exp(-2 * length * w);
  return w * length + std::log(1.0 + before * w) + std::log(1.0 + after * w) - std::log(2.0 * w) +
         std::log(1.0 - echo);
}

}  // namespace

Law distributions::cusum(double trim) {
  check_trim(trim, true);
  return cached_exact_law(cache_key("cusum", trim), Tail::kUpper, [&] {
    return Survival{[trim](double x) { return cusum_beyond(x, trim); }, 1.3, 0.25};
  });
}

Law distributions::cramer_von_mises(Index df, const SampleSpan& span) {
  check_df(df);
  check_span(span);
  const bool whole = span.from == 0 && span.to == 1;
  return cached_exact_law(cache_key("cramer_von_mises", df, span.from, span.to), Tail::kUpper, [&] {
    const auto cumulant = [df, span, whole](std::complex<double> s) {
      return -0.5 * static_cast<double>(df) *
             (whole ? bridge_log_determinant(-2.0 * s) : span_log_determinant(span, -2.0 * s));
    };
    const auto gap = [&](double w) { return kPi - span_phase(span, w); };
    return survival_of({cumulant, square(whole ? kPi : falling_root(gap, kPi, 1, 1e-13)) / 2});
  });
}

Law distributions::qll(Index df, double c_bar) {
  check_df(df);
  require(c_bar >= 1e-6 && c_bar <= 1e6, "c_bar = ", c_bar,
          " must be between 1e-6 and 1e6; the usual value is 10.");
  return cached_exact_law(cache_key("qll", df, c_bar), Tail::kLower, [&] {
    const double at_zero = bridge_log_determinant(square(c_bar)).real();
    const auto cumulant = [df, c_bar, at_zero](std::complex<double> s) {
      return -0.5 * static_cast<double>(df) *
             (bridge_log_determinant(square(c_bar) * (1.0 - 2.0 * s)) - at_zero);
    };
    return survival_of({cumulant, (1 + square(kPi / c_bar)) / 2});
  });
}

}  // namespace structbreak
