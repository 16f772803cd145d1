// A draw is the dating error m that minimises a limit of the excess SSR (Kim 2009).
// theta (`levels_`) and gamma (`slopes_`) hold the units' changes in level and slope.
// With stationary errors u the excess is a walk out from m = 0, with steps |theta + j gamma|^2
// (`costs_`) plus or minus 2 (theta + j gamma)'u_j. The costs outgrow the noise, so it stops early.
// In Theorem 4 the noise has its exact variance; the printed one needs theta parallel to gamma.
// With integrated errors, let a and b be the misses at the break of the lines fitted before and
// after it (`miss_before`, `miss_after`). The excess reduces to
//   |gamma|^2 |m|^3 / 3 + m^2 gamma'(a if m > 0, else b) + m (|a|^2 - |b|^2),
// whose minimum on each side has a closed form, so no path is simulated. |gamma|^2 is `strength`
// and the last bracket is `tilt`, in which the units' own errors enter by their expectation.
#include "panel/disjoint_date_laws.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/linear_algebra.hpp"
#include "numeric/parallel.hpp"
#include "numeric/products.hpp"
#include "numeric/random.hpp"

namespace structbreak {
namespace {

/// The change in the SSR as the date moves from the estimate. Putting period k + j in the wrong
/// regime costs |theta + j gamma|^2, plus or minus twice a noise term.
class ExcessWalk {
 public:
  explicit ExcessWalk(const TrendFit& fit)
      : first_(fit.dates.first - fit.break_index + 1),
        last_(fit.dates.last - fit.break_index),
        levels_(fit.level_changes()),
        slopes_(fit.slope_changes()),
        costs_(squared_gaps(Vector::Ones(slopes_.size()))) {}

  /// sum_i weight_i (theta_i + j gamma_i)^2 at each step.
  [[nodiscard]] Vector squared_gaps(const Vector& weights) const {
    Vector sums(last_ - first_ + 1);
    for (Index step = 0; step < sums.size(); ++step) {
      sums[step] = weights.dot((levels_ + offset(step) * slopes_).cwiseAbs2());
    }
    return sums;
  }

  [[nodiscard]] const Vector& costs() const { return costs_; }

  /// The j of a step.
  [[nodiscard]] double offset(Index step) const { return static_cast<double>(first_ + step); }

  /// The earliest minimiser. A side is given up once it is `margin` above the lowest value.
  template <class Noise>
  [[nodiscard]] double minimiser(double margin, const Noise& noise) const {
    Index best = 0;
    double lowest = 0;
    double sum = 0;
    for (Index j = 0; j >= first_ && sum - lowest <= margin; --j) {
      sum += costs_[j - first_] - 2 * noise(j - first_);
      if (sum <= lowest) {
        lowest = sum;
        best = j - 1;
      }
    }
    sum = 0;
    for (Index j = 1; j <= last_ && sum - lowest <= margin; ++j) {
      sum += costs_[j - first_] + 2 * noise(j - first_);
      if (sum < lowest) {
        lowest = sum;
        best = j;
      }
    }
    return static_cast<double>(best);
  }

 private:
  Index first_;
  Index last_;
  Vector levels_;
  Vector slopes_;
  Vector costs_;
};

template <class Draw>
Vector collect_date_errors(Index count, const Simulation& simulation, const Draw& draw) {
  Vector errors(count);
  parallel_for(count, simulation, [&]() -> Task { return [&](Index i) { errors[i] = draw(i); }; });
  return errors;
}

double next_normal(RandomStream& stream) {
  double value = 0;
  stream.fill_normal(&value, 1);
  return value;
}

struct CubicMinimum {
  double distance;
  double value;
};

/// The least of cubic x^3 / 3 + quadratic x^2 + linear x over x >= 0.
CubicMinimum cubic_minimum(double cubic, double quadratic, double linear) {
  const double root = std::sqrt(std::max(0.0, square(quadratic) - cubic * linear));
  const double x = std::max(0.0, root - quadratic) / cubic;
  const double value = x * (linear + x * (quadratic + x * cubic / 3));
  return value < 0 ? CubicMinimum{x, value} : CubicMinimum{0, 0};
}

}  // namespace

Vector rotated_date_errors(const TrendFit& fit, const Matrix& residuals,
                           const Simulation& simulation) {
  const ExcessWalk walk(fit);
  const Vector level_noise = product(residuals, fit.level_changes());
  const Vector slope_noise = product(residuals, fit.slope_changes());
  const double largest_level = level_noise.cwiseAbs().maxCoeff();
  const double largest_slope = slope_noise.cwiseAbs().maxCoeff();
  double margin = 0;  // The most that the walk can ever fall, so stopping is exact.
  for (Index step = 0; step < walk.costs().size(); ++step) {
    const double largest = largest_level + std::abs(walk.offset(step)) * largest_slope;
    margin += std::max(0.0, 2 * largest - walk.costs()[step]);
  }
  return collect_date_errors(fit.periods, simulation, [&](Index rotation) {
    return walk.minimiser(margin, [&](Index step) {
      const Index t = (rotation + step) % fit.periods;
      return level_noise[t] + walk.offset(step) * slope_noise[t];
    });
  });
}

Vector independent_date_errors(const TrendFit& fit, Index replications,
                               const Simulation& simulation) {
  const ExcessWalk walk(fit);
  const Vector unit_variances = fit.unit_ssr / static_cast<double>(fit.periods);
  const Vector deviations = walk.squared_gaps(unit_variances).cwiseSqrt();
  // With v the largest variance, exp(-sum / 2v) is a supermartingale. The walk therefore comes
  // back from this margin with probability under exp(-25).
  const double margin = 50 * unit_variances.maxCoeff();
  return collect_date_errors(replications, simulation, [&](Index replication) {
    RandomStream stream(simulation.seed, replication);
    return walk.minimiser(margin,
                          [&](Index step) { return deviations[step] * next_normal(stream); });
  });
}

Vector integrated_date_errors(const TrendFit& fit, const IntegratedDateLaw& law, Index replications,
                              const Simulation& simulation) {
  // The factors are independent along these axes. The law does not depend on the axes' signs.
  const Eigensystem axes = symmetric_eigensystem(law.factor_covariance);
  const Vector deviations = axes.values.cwiseMax(0.0).cwiseSqrt();
  const Vector slopes = cross_product(axes.vectors, law.factor_slopes).cwiseAbs();
  const double strength = fit.slope_changes().squaredNorm();
  // A line fitted to n steps of a random walk misses its end with variance 2n/15.
  const double before = std::sqrt(2 * static_cast<double>(fit.break_index) / 15);
  const double after = std::sqrt(2 * static_cast<double>(fit.periods - fit.break_index) / 15);
  const double own_tilt = (square(before) - square(after)) * law.own_variance;
  return collect_date_errors(replications, simulation, [&](Index replication) {
    RandomStream stream(simulation.seed, replication);
    double tilt = own_tilt;
    double right_curve = 0;
    double left_curve = 0;
    for (Index j = 0; j < slopes.size(); ++j) {
      const double miss_before = before * deviations[j] * next_normal(stream);
      const double miss_after = after * deviations[j] * next_normal(stream);
      tilt += square(miss_before) - square(miss_after);
      right_curve += slopes[j] * miss_before;
      left_curve += slopes[j] * miss_after;
    }
    const CubicMinimum right = cubic_minimum(strength, right_curve, tilt);
    const CubicMinimum left = cubic_minimum(strength, left_curve, -tilt);
    return left.value < right.value ? -left.distance : right.distance;
  });
}

}  // namespace structbreak
