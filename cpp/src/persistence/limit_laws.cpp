// Draws the limits of the regimes' t ratios (Kurozumi 2005, eqs. 17 and 18). X is Brownian motion,
// or Ornstein-Uhlenbeck under local roots, and V(s) = X(s) - J s. On a regime [a, b] of length L,
//   t = ((V(b)^2 - V(a)^2 - L) / 2 - m (V(b) - V(a))) / sqrt(int V^2 - L m^2),
// with m (`mean`) the average of V there if demeaned, and else 0. J (`slope`) is 0 for a level,
// X(1) for a trend, and refitted at each date for quasi-differences. Every term follows from X and
// the running integrals of X, s X and X^2 (`sum`, `moment`, `squares`), so a date costs O(1).
// In the divisor of the refitted J (`information`), the first regime's term has theta_1^2 / 3, the
// integral's value, where eq. 26 prints theta_2^2 / 3.
#include "persistence/limit_laws.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/simulated_law.hpp"
#include "numeric/cache.hpp"
#include "numeric/candidates.hpp"
#include "numeric/messages.hpp"
#include "persistence/change_statistic.hpp"
#include "persistence/root_scores.hpp"
#include "persistence/thetas.hpp"
#include "structbreak/persistence_laws.hpp"

namespace structbreak {
namespace {

constexpr Index kLmSteps = 1000;
constexpr Index kLmDraws = 10'000;

/// A point (s, X(s)) of a path, with the integrals of X, s X and X^2 from 0 to s.
struct PathPoint {
  double s = 0;
  double x = 0;
  double sum = 0;
  double moment = 0;
  double squares = 0;
};

/// The limit of the t ratio of the regime from a to b, for V(s) = X(s) - slope s.
double limit_t_ratio(const PathPoint& a, const PathPoint& b, double slope, bool demeaned) {
  const double length = b.s - a.s;
  const double start = a.x - slope * a.s;
  const double end = b.x - slope * b.s;
  const double sum = b.sum - a.sum - slope * length * (a.s + b.s) / 2;
  const double squares = b.squares - a.squares - 2 * slope * (b.moment - a.moment) +
                         slope * slope * length * (a.s * a.s + a.s * b.s + b.s * b.s) / 3;
  const double mean = demeaned ? sum / length : 0;
  return ((end - start) * ((start + end) / 2 - mean) - length / 2) /
         std::sqrt(squares - mean * sum);
}

/// The limit of the slope fitted to quasi-differences: the regression of dX + k X ds on 1 + k s,
/// with k = theta / length in each regime. Integration by parts removes dX.
double limit_gls_slope(const PathPoint& date, const PathPoint& last, Thetas thetas) {
  double score = 0;
  double information = 0;
  const auto add_regime = [&](const PathPoint& a, const PathPoint& b, double theta) {
    const double k = theta / (b.s - a.s);
    const double start = 1 + k * a.s;
    const double end = 1 + k * b.s;
    score += end * b.x - start * a.x + k * k * (b.moment - a.moment);
    information += (b.s - a.s) * (start * start + start * end + end * end) / 3;
  };
  add_regime({}, date, thetas.first);
  add_regime(date, last, thetas.second);
  return score / information;
}

Candidates limit_dates(double trim) {
  constexpr Index kFewestSteps = 4;
  check_trim(trim);
  require(trimmed_size(trim, kLmSteps) >= kFewestSteps, "trim = ", trim,
          " is too fine for the limit law. Use trim = ", trim_for(kFewestSteps, kLmSteps),
          " or more.");
  return trimmed_candidates(trim, kLmSteps, kFewestSteps);
}

/// Draws a statistic from the Ornstein-Uhlenbeck limit of `roots`; c1 = c2 = 0 is the null.
class LmLimitSampler {
 public:
  LmLimitSampler(const PersistenceOptions& options, std::optional<double> known, LocalRoots roots)
      : options_(options),
        dates_(known ? Candidates{kLmSteps / 2, kLmSteps / 2} : limit_dates(options.trim)),
        tail_(tail_of(options.statistic)),
        values_(dates_.count()) {
    // Each side of a known date gets half of the steps, so a short regime is as accurate as any.
    const double middle = known.value_or(0.5);
    for (Index i = 1; i <= kLmSteps; ++i) {
      const double u = 2 * static_cast<double>(i) / kLmSteps;
      path_[i].s = u <= 1 ? middle * u : 1 - (1 - middle) * (2 - u);
      const double step = path_[i].s - path_[i - 1].s;
      const double before = std::clamp(roots.fraction - path_[i - 1].s, 0.0, step);
      const double pull =
          roots.c1 * before / roots.fraction + roots.c2 * (step - before) / (1 - roots.fraction);
      decay_[i - 1] = std::exp(-pull);
      spread_[i - 1] = std::sqrt(step * (pull > 0 ? -std::expm1(-2 * pull) / (2 * pull) : 1));
    }
  }

  [[nodiscard]] Tail tail() const { return tail_; }

  double operator()(RandomStream& stream) {
    draw_path(stream);
    const PathPoint& last = path_.back();
    double slope = options_.trend ? last.x : 0;
    for (Index i = 0; i < dates_.count(); ++i) {
      const PathPoint& date = path_[dates_.first + i];
      if (options_.thetas) slope = limit_gls_slope(date, last, *options_.thetas);
      const double first = limit_t_ratio({}, date, slope, options_.demeaned);
      const double second = limit_t_ratio(date, last, slope, options_.demeaned);
      values_[i] = tail_ == Tail::kLower ? first + second : first * first + second * second;
    }
    if (tail_ == Tail::kLower) return values_.minCoeff();
    if (options_.statistic == PersistenceStatistic::kAvg) return values_.mean();
    return log_average_exp(values_.data(), values_.size(), 1);
  }

 private:
  /// The integrals are their expectations given the grid, between whose points X is a bridge.
  void draw_path(RandomStream& stream) {
    stream.fill_normal(noise_.data(), kLmSteps);
    for (Index i = 0; i < kLmSteps; ++i) {
      const PathPoint& a = path_[i];
      PathPoint& b = path_[i + 1];
      const double step = b.s - a.s;
      const double sixth = step * (1.0 / 6);
      b.x = decay_[i] * a.x + spread_[i] * noise_[i];
      b.sum = a.sum + step * (a.x + b.x) / 2;
      b.moment = a.moment + sixth * (a.s * (2 * a.x + b.x) + b.s * (a.x + 2 * b.x));
      b.squares = a.squares + sixth * (2 * (a.x * a.x + a.x * b.x + b.x * b.x) + step);
    }
  }

  const PersistenceOptions& options_;
  Candidates dates_;
  Tail tail_;
  Vector values_;
  Vector decay_ = Vector(kLmSteps);
  Vector spread_ = Vector(kLmSteps);
  Vector noise_ = Vector(kLmSteps);
  std::vector<PathPoint> path_ = std::vector<PathPoint>(kLmSteps + 1);
};

void check_change_fraction(double fraction) {
  require(fraction >= 0.001 && fraction <= 0.999, "fraction = ", fraction,
          " must be from 0.001 to 0.999: it is the share of the sample in the first regime.");
}

/// The test's own checks and defaults.
PersistenceOptions checked_law_options(const PersistenceLawOptions& law) {
  PersistenceOptions options;
  options.statistic = law.statistic;
  options.trend = law.trend;
  options.demeaned = law.demeaned;
  options.quasi_difference = law.quasi_difference;
  options.thetas = law.thetas;
  options.trim = law.trim;
  options.simulation = law.simulation;
  options.lags = 0;
  if (const auto fraction = law.known_fraction) {
    check_change_fraction(*fraction);
    options.break_index = kLmSteps / 2;
    if (law.quasi_difference && !law.thetas) {
      options.thetas = default_thetas(law.demeaned, *fraction);
    }
  } else {
    limit_dates(law.trim);
  }
  return ChangeStatistic(options, kLmSteps).options();
}

/// The grid cannot follow a path that forgets its past within a step.
void check_local_roots(const LocalRoots& roots, std::optional<double> known) {
  check_change_fraction(roots.fraction);
  const double share = known == roots.fraction ? 0.5 : roots.fraction;
  const auto check = [](const char* name, double c, double steps) {
    require(c >= 0 && c <= steps + 1e-9, name, " = ", c, " must be from 0, a unit root, to ", steps,
            ", the number of simulated steps in its regime.");
  };
  check("c1", roots.c1, share * kLmSteps);
  check("c2", roots.c2, (1 - share) * kLmSteps);
}

}  // namespace

Law lm_limit_law(const PersistenceOptions& options, std::optional<double> fraction) {
  // A shorter regime's integrals would be lost to rounding, and the law has settled by then.
  constexpr double kShortest = 1e-5;
  if (fraction) fraction = std::clamp(*fraction, kShortest, 1 - kShortest);
  const LmLimitSampler sampler(options, fraction, {});
  const Thetas thetas = options.thetas.value_or(Thetas{-1, -1});
  const std::string key =
      cache_key("persistence limit", options.statistic.value_or(PersistenceStatistic::kInf),
                options.trend, options.demeaned, thetas.first, thetas.second, fraction.value_or(-1),
                trimmed_size(options.trim, kLmSteps));
  return cached_simulated_law(key, sampler.tail(), kLmDraws, options.simulation,
                              [&]() -> Sampler { return sampler; });
}

Law distributions::persistence_lm(const PersistenceLawOptions& options) {
  return lm_limit_law(checked_law_options(options), options.known_fraction);
}

std::vector<double> distributions::persistence_power(const std::vector<LocalRoots>& alternatives,
                                                     const PersistenceLawOptions& options,
                                                     double level) {
  const PersistenceOptions test = checked_law_options(options);
  check_level(level);
  for (const LocalRoots& roots : alternatives) check_local_roots(roots, options.known_fraction);
  const Index draws = replications_or(options.simulation, kLmDraws);
  const Index total = draws * static_cast<Index>(alternatives.size() + 1);
  Index finished = 0;
  PersistenceOptions counted = test;
  if (test.simulation.progress) {
    counted.simulation.progress = [&](Index done, Index /*draws*/) {
      return test.simulation.progress(finished + done, total);
    };
  }
  const double critical = lm_limit_law(counted, options.known_fraction)->critical_value(level);
  std::vector<double> powers;
  for (const LocalRoots& roots : alternatives) {
    finished += draws;
    const LmLimitSampler sampler(test, options.known_fraction, roots);
    const auto values = simulate(draws, counted.simulation, [&]() -> Sampler { return sampler; });
    const auto rejections = std::count_if(values.begin(), values.end(), [&](double value) {
      return sampler.tail() == Tail::kLower ? value <= critical : value >= critical;
    });
    powers.push_back(static_cast<double>(rejections) / static_cast<double>(draws));
  }
  return powers;
}

}  // namespace structbreak
