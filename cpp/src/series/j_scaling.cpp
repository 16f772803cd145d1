#include "series/j_scaling.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <set>

#include "distributions/simulated_law.hpp"
#include "numeric/cache.hpp"
#include "numeric/constants.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "resampling/sieve.hpp"
#include "series/shift_scanner.hpp"
#include "variance/kernels.hpp"

namespace structbreak {
namespace {

constexpr Index kPolynomials = 10;
constexpr Index kJSteps = 500;
constexpr Index kJReplications = 5000;
/// c must hold the level for AR(1) noise with each root 1 - g / T.
constexpr std::array<double, 8> kLocalRoots{0, 4, 8, 12, 16, 22, 30, 45};

struct JDraws {
  std::vector<double> white;  ///< log W on white noise, falling.
  Matrix log_walds;           ///< A column for each local root.
  Matrix ratios;
};

JDraws draw_j_statistics(double b, double trim, Index replications, const Simulation& simulation) {
  JDraws draws{std::vector<double>(replications), Matrix(replications, kLocalRoots.size()),
               Matrix(replications, kLocalRoots.size())};
  const PolynomialRatio ratio(kJSteps);
  const MeanShiftOptions options = fixed_b_options(kJSteps, b, trim, nested(simulation));
  parallel_for(replications, simulation, [&]() -> Task {
    return [&, scanner = std::make_shared<ShiftScanner>(kJSteps, options)](Index i) {
      Vector noise(kJSteps);
      RandomStream(simulation.seed, i).fill_normal(noise.data(), kJSteps);
      scanner->fit(noise);
      draws.white[i] = std::log(scanner->statistic(noise, false));
      for (Index g = 0; g < draws.ratios.cols(); ++g) {
        Vector y = noise;
        run_autoregression(Vector::Constant(1, 1 - kLocalRoots[g] / kJSteps), y);
        draws.ratios(i, g) = ratio.least(y, scanner->fit(y));
        draws.log_walds(i, g) = std::log(scanner->statistic(y, false));
      }
    };
  });
  std::sort(draws.white.begin(), draws.white.end(), std::greater<>());
  return draws;
}

/// The test at the level rank / (1 + replications).
struct JLevel {
  Index rank;
  double log_critical_value;
  double exponent;
};

/// Ranks 3% apart, which is finer than the simulation's own error, and those of the usual levels.
std::set<Index> tabulated_ranks(Index replications) {
  std::set<Index> ranks{replications};
  for (Index rank = 1; rank < replications; rank += 1 + rank / 33) ranks.insert(rank);
  for (const double level : kLevels) ranks.insert(critical_rank(level, replications));
  return ranks;
}

std::vector<JLevel> tabulate_levels(const JDraws& draws) {
  std::vector<JLevel> levels;
  for (const Index rank : tabulated_ranks(draws.ratios.rows())) {
    JLevel level{rank, draws.white[rank - 1], 0};
    for (Index g = 0; g < draws.ratios.cols(); ++g) {
      Vector needed =
          (draws.log_walds.col(g).array() - level.log_critical_value) / draws.ratios.col(g).array();
      double* first = needed.data();
      std::nth_element(first, first + rank - 1, first + needed.size(), std::greater<>());
      level.exponent = std::max(level.exponent, needed[rank - 1]);
    }
    levels.push_back(level);
  }
  return levels;
}

class JScaledLaw final : public NullLaw {
 public:
  JScaledLaw(std::shared_ptr<const std::vector<JLevel>> levels, double j)
      : levels_(std::move(levels)), j_(j) {}

  [[nodiscard]] double pvalue(double statistic) const override {
    const double log_statistic = std::log(statistic);
    for (const JLevel& level : *levels_) {
      if (log_statistic > bar(level)) {
        return static_cast<double>(level.rank) / static_cast<double>(replications() + 1);
      }
    }
    return 1;
  }

  [[nodiscard]] double critical_value(double level) const override {
    const Index rank = critical_rank(level, replications());
    double lowest = kInfinity;
    for (const JLevel& tabulated : *levels_) {
      if (tabulated.rank <= rank) lowest = std::min(lowest, bar(tabulated));
    }
    return std::exp(lowest);
  }

  [[nodiscard]] Index replications() const override { return levels_->back().rank; }

 private:
  [[nodiscard]] double bar(const JLevel& level) const {
    return level.log_critical_value + level.exponent * j_;
  }

  std::shared_ptr<const std::vector<JLevel>> levels_;
  double j_;
};

}  // namespace

PolynomialRatio::PolynomialRatio(Index nobs) : basis_(nobs, kPolynomials), step_norms_(nobs + 1) {
  const Vector time = Vector::LinSpaced(nobs, -1, 1);
  for (Index degree = 0; degree < kPolynomials; ++degree) {
    Vector next = Vector::Ones(nobs);
    if (degree > 0) next = time.cwiseProduct(basis_.col(degree - 1));
    for (Index lower = degree - 1; lower >= 0; --lower) {
      next -= next.dot(basis_.col(lower)) * basis_.col(lower);
    }
    basis_.col(degree) = next.normalized();
  }
  Vector projection = Vector::Zero(kPolynomials);
  step_norms_[0] = 0;
  for (Index k = 1; k <= nobs; ++k) {
    projection += basis_.row(k - 1).transpose();
    step_norms_[k] = static_cast<double>(k) - projection.squaredNorm();
  }
}

Vector PolynomialRatio::detrended(const VectorView& y) const {
  Vector rest = y;
  for (Index degree = 0; degree < kPolynomials; ++degree) {
    rest -= dot(rest.data(), basis_.col(degree).data(), rest.size()) * basis_.col(degree);
  }
  return rest;
}

double PolynomialRatio::least(const VectorView& y, const ShiftProfile& profile) const {
  const Vector rest = detrended(y);
  const double total = rest.squaredNorm();
  double partial_sum = rest.head(profile.dates.first - 1).sum();
  double least_ratio = kInfinity;
  for (Index i = 0; i < profile.dates.count(); ++i) {
    const Index k = profile.dates.first + i;
    partial_sum += rest[k - 1];
    double ssr = total - square(partial_sum) / step_norms_[k];
    if (i == profile.best && ssr < 1e-3 * total) {
      // A large shift cancels at its own date. The residuals there give the same fit without it.
      const Vector noise = detrended(profile.residuals);
      ssr = noise.squaredNorm() - square(noise.head(k).sum()) / step_norms_[k];
    }
    require(ssr > 1e-13 * profile.ssr(i),
            "y has no noise: a polynomial in time, with a step after ", Observation{k - 1},
            ", fits it exactly.");
    least_ratio = std::min(least_ratio, (profile.ssr(i) - ssr) / ssr);
  }
  return least_ratio;
}

double fixed_b_share(const VectorView& residuals) {
  const double distance =
      static_cast<double>(residuals.size()) * (1 - first_autocorrelation(residuals));
  if (distance > 60) return 0.02;
  if (distance > 28) return 0.04;
  return distance > 18 ? 0.06 : 0.08;
}

MeanShiftOptions fixed_b_options(Index nobs, double b, double trim, const Simulation& simulation) {
  MeanShiftOptions options;
  options.statistic = ShiftStatistic::kSup;
  options.variance = ShiftVariance::kKernel;
  options.kernel = Kernel::kDaniell;
  options.bandwidth = b * static_cast<double>(nobs);
  options.trim = trim;
  options.simulation = simulation;
  return options;
}

Law j_scaled_law(double j, double b, double trim, const Simulation& simulation) {
  using Levels = std::vector<JLevel>;
  const Index replications = replications_or(simulation, kJReplications);
  const auto key = cache_key("j-scaled", b, trim, replications, simulation.seed);
  auto levels = Cache::shared().get<Levels>(key, 500 * sizeof(JLevel), [&] {
    return std::make_shared<Levels>(
        tabulate_levels(draw_j_statistics(b, trim, replications, simulation)));
  });
  return std::make_shared<JScaledLaw>(std::move(levels), j);
}

}  // namespace structbreak
