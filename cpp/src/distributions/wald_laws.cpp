// Laws of the Wald path |B(r)|^2 / (r (1 - r)), B a Brownian bridge in df dimensions: its supremum
// (Andrews 1993), and its mean and log average of exp(path / 2) (Andrews and Ploberger 1994).
// In the time log(r / (1 - r)), B(r) / sqrt(r (1 - r)) is a stationary Ornstein-Uhlenbeck process.
// So the supremum over [e, 1 - e] is a first passage within 2 log((1 - e) / e) (`duration`; e is
// `edge`), and the exp statistic is simulated as a Markov chain in the radius alone. The mean is a
// sum of chi-squares weighted by eigenvalues (`mean_wald_weights`), and needs no simulation.
#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "distributions/exact_law.hpp"
#include "distributions/first_passage.hpp"
#include "distributions/saddle_point.hpp"
#include "distributions/simulated_law.hpp"
#include "numeric/cache.hpp"
#include "numeric/candidates.hpp"
#include "numeric/constants.hpp"
#include "numeric/linear_algebra.hpp"
#include "numeric/messages.hpp"
#include "numeric/special_functions.hpp"

namespace structbreak {
namespace {

/// The break fractions edge..1-edge that a scan covers.
struct WaldScan {
  double edge;
  double spacing;  ///< 1 / nobs, or 0 in the continuous limit.
  double dates;    ///< Infinite in the continuous limit.
};

WaldScan wald_scan(Index df, double trim, std::optional<Index> nobs) {
  check_df(df);
  check_trim(trim, nobs.has_value());
  if (!nobs) return {trim, 0, kInfinity};
  require(*nobs >= 2, "nobs = ", *nobs, " leaves no date for a break; it must be at least 2.");
  const auto size = static_cast<double>(std::clamp<Index>(trimmed_size(trim, *nobs), 1, *nobs / 2));
  const auto length = static_cast<double>(*nobs);
  return {size / length, 1 / length, length - 2 * size + 1};
}

/// log(r / (1 - r)) at `count` >= 2 even steps from `edge` to 1 - `edge`. The normalised bridge has
/// the correlation exp(-t / 2) between points that are t apart in this time.
std::vector<double> log_odds_grid(double edge, Index count) {
  std::vector<double> times(count);
  const double step = (1 - 2 * edge) / static_cast<double>(count - 1);
  for (Index i = 0; i < count; ++i) {
    times[i] = std::log(edge + step * static_cast<double>(i)) -
               std::log(edge + step * static_cast<double>(count - 1 - i));
  }
  return times;
}

Survival near_chi_square(RealFunction beyond, double df) {
  return {std::move(beyond), df + 3 * std::sqrt(2 * df), 0.5 / std::sqrt(df)};
}

Survival sup_wald_survival(double df, const WaldScan& scan) {
  const double edge = scan.edge;
  const double duration = 2 * (std::log1p(-edge) - std::log(edge));
  // A scan over dates misses the peaks between them. Siegmund's (1985) shift of the boundary,
  // -zeta(1/2) / sqrt(2 pi) deviations of a step, is averaged over the path.
  const double shift =
      0.5826 * 4 * (1 - 2 * edge) / duration * std::sqrt(scan.spacing / (edge * (1 - edge)));
  const auto beyond = [=](double x) {
    const double passage = passage_probability(df, square(std::sqrt(x) + shift), duration);
    // The shift overshoots far in the tail, but no scan rejects less often than one of its dates.
    return settled_near_one(std::max(passage, upper_gamma(df / 2, x / 2)));
  };
  return near_chi_square(beyond, df);
}

/// The eigenvalues of the path's correlation matrix, over its size. A long scan is cut into equal
/// cells, each represented by its midpoint.
std::vector<double> mean_wald_weights(const WaldScan& scan) {
  const double cells = std::min(scan.dates, 200.0);
  const double start = scan.edge - scan.spacing / 2;
  const auto count = static_cast<Index>(cells);
  const std::vector<double> times = log_odds_grid(start + (0.5 - start) / cells, count);
  Eigen::MatrixXd correlation = Eigen::MatrixXd::Zero(count, count);
  for (Index j = 0; j < count; ++j) {
    for (Index i = j; i < count; ++i) correlation(i, j) = std::exp((times[j] - times[i]) / 2);
  }
  const Eigen::VectorXd eigenvalues = symmetric_eigenvalues(correlation);
  std::vector<double> weights;
  for (Index i = 0; i < count; ++i) {
    if (eigenvalues[i] > 0) weights.push_back(eigenvalues[i] / cells);
  }
  return weights;
}

/// One chi-square(df) draw, df >= 2, by the method of Marsaglia and Tsang (2000).
double draw_chi_square(RandomStream& stream, Index df) {
  const double mode = static_cast<double>(df) / 2 - 1.0 / 3;
  const double scale = 1 / std::sqrt(9 * mode);
  while (true) {
    double normal = 0;
    stream.fill_normal(&normal, 1);
    const double root = 1 + scale * normal;
    if (root <= 0) continue;
    const double cube = root * root * root;
    const double uniform = stream.uniform();
    if (uniform < 1 - 0.0331 * square(square(normal)) ||
        std::log(uniform) < square(normal) / 2 + mode * (1 - cube + std::log(cube))) {
      return 2 * mode * cube;
    }
  }
}

/// Draws the exp-Wald statistic. The path's radius is a Markov chain, moved by one normal along it
/// and a chi-square(df - 1) across it, so the cost does not grow with df.
class ExpWaldSampler {
 public:
  ExpWaldSampler(Index df, const std::vector<double>& times)
      : df_(df), carried_(times.size(), 0), fresh_(times.size(), 1), path_(times.size()) {
    for (std::size_t i = 1; i < times.size(); ++i) {
      carried_[i] = std::exp((times[i - 1] - times[i]) / 2);
      fresh_[i] = std::sqrt(1 - square(carried_[i]));
    }
  }

  double operator()(RandomStream& stream) {
    const auto count = static_cast<Index>(path_.size());
    stream.fill_normal(path_.data(), count);
    double radius = 0;
    for (Index i = 0; i < count; ++i) {
      radius = carried_[i] * radius + fresh_[i] * path_[i];
      path_[i] = square(radius);
      if (df_ == 1) continue;
      path_[i] += square(fresh_[i]) * across(stream);
      radius = std::sqrt(path_[i]);
    }
    return log_average_exp(path_.data(), count, 0.5);
  }

 private:
  double across(RandomStream& stream) const {
    if (df_ > 2) return draw_chi_square(stream, df_ - 1);
    double normal = 0;
    stream.fill_normal(&normal, 1);
    return square(normal);
  }

  Index df_;
  std::vector<double> carried_;
  std::vector<double> fresh_;
  std::vector<double> path_;
};

}  // namespace

Law distributions::chi_square(Index df) {
  check_df(df);
  return cached_exact_law(cache_key("chi_square", df), Tail::kUpper, [&] {
    const auto degrees = static_cast<double>(df);
    return near_chi_square([degrees](double x) { return upper_gamma(degrees / 2, x / 2); },
                           degrees);
  });
}

Law distributions::sup_wald(Index df, double trim, std::optional<Index> nobs) {
  const WaldScan scan = wald_scan(df, trim, nobs);
  if (scan.dates == 1) return chi_square(df);
  return cached_exact_law(cache_key("sup_wald", df, scan.edge, scan.spacing), Tail::kUpper,
                          [&] { return sup_wald_survival(static_cast<double>(df), scan); });
}

Law distributions::mean_wald(Index df, double trim, std::optional<Index> nobs) {
  const WaldScan scan = wald_scan(df, trim, nobs);
  if (scan.dates == 1) return chi_square(df);
  return cached_exact_law(cache_key("mean_wald", df, scan.edge, scan.spacing), Tail::kUpper, [&] {
    return survival_of(weighted_chi_squares(mean_wald_weights(scan), df));
  });
}

Law distributions::exp_wald(Index df, double trim, std::optional<Index> nobs,
                            const Simulation& simulation) {
  constexpr Index kFinestGrid = 1000;
  constexpr Index kDefaultDraws = 20000;
  const WaldScan scan = wald_scan(df, trim, nobs);
  const auto count =
      static_cast<Index>(std::min(scan.dates, std::round(kFinestGrid * (1 - 2 * scan.edge)) + 1));
  return cached_simulated_law(cache_key("exp_wald", df, scan.edge, count), Tail::kUpper,
                              kDefaultDraws, simulation, [&]() -> Sampler {
                                if (count == 1) return ExpWaldSampler(df, {0.0});
                                return ExpWaldSampler(df, log_odds_grid(scan.edge, count));
                              });
}

}  // namespace structbreak
