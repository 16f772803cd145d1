// The bootstrap of the fluctuation tests (ours). Its autoregression is fitted with no break, which
// holds the level, but a large break then passes for a unit root. So the sample and each draw are
// compared on a yardstick that a break does not inflate: the path is divided by the long-run
// deviation of its own rival's residuals, in place of the deviation that the published test uses.
// The CUSUM of squares is not about breaks in the coefficients alone, and keeps its own deviation.
#include "regression/fluctuation_bootstrap.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "distributions/simulated_law.hpp"
#include "regression/fluctuation_paths.hpp"
#include "resampling/garch_draws.hpp"
#include "resampling/wild_sieve.hpp"

namespace structbreak {
namespace {

/// Each draw chooses its own order, as the sample does.
template <class V>
V long_run_variance_of(Burg<V>& burg, const V* residuals, const SearchSpace& space) {
  constexpr double kLeastGap = 0.02;
  constexpr double kLeastShare = 0.05;  // A pure cycle has no long-run variance to divide by.
  burg.fit(residuals, space.limits().highest_order);
  ArModel<V> model;
  burg.choose(std::log(static_cast<double>(space.design().nobs())), model);
  const V gap = lane_max(model.at_one(), kLeastGap);
  return lane_max(burg.variance_at(model.order) / (gap * gap), kLeastShare * burg.variance(0));
}

/// `variance` is the long-run one, in the units of `design.residuals()`.
double on_yardstick(const Design& design, FluctuationProcess process, double window,
                    double variance) {
  FluctuationOptions plain;
  plain.process = process;
  plain.window = window;
  Result unused;
  const FluctuationPath found = fluctuation_path(design, plain, unused);
  const double statistic = fluctuation_statistic(found, process);
  if (process == FluctuationProcess::kCusumSquares) return statistic;
  const double ratio = found.variance / variance;
  return statistic * (process == FluctuationProcess::kNyblom ? ratio : std::sqrt(ratio));
}

class FluctuationDraws {
 public:
  FluctuationDraws(const FluctuationNoise& noise, const FluctuationOptions& options,
                   DrawnVariance variance)
      : noise_(noise),
        options_(options),
        squares_(options.process == FluctuationProcess::kCusumSquares),
        sieve_(squares_ ? noise.rival.residuals : noise.space.design().residuals(), noise.order,
               shock_cap(noise.rival.residuals, noise.order)) {
    correct_bias();
    if (variance == DrawnVariance::kAsObserved) return;
    const Garch model = noise.clusters ? fit_garch(unit_mean_square(noise.innovations)) : Garch();
    resampled_.emplace(sieve_.shocks(), model);
  }

  [[nodiscard]] BatchStatistic statistic() const {
    return in_lanes([this, own = std::make_shared<Scratch>(noise_.space)](const DrawBatch& batch) {
      Lanes* y = own->search.response();
      draw(batch, own->series, y);
      Lanes variance = 1.0;
      if (!squares_) {
        choose_rival(own->search, own->residuals.data());
        variance = long_run_variance_of(own->burg, own->residuals.data(), noise_.space);
      }
      for (Index lane = 0; lane < batch.count; ++lane) {
        for (Index t = 0; t < own->series.size(); ++t) own->series[t] = y[t][lane];
        *batch.statistics[lane] = measured(own->design, own->series, variance[lane]);
      }
    });
  }

 private:
  struct Scratch {
    explicit Scratch(const SearchSpace& space)
        : search(space),
          design(space.design()),
          burg(design.nobs()),
          residuals(design.nobs()),
          series(design.nobs()) {}

    BreakSearch<Lanes> search;
    Design design;
    Burg<Lanes> burg;
    std::vector<Lanes> residuals;
    Vector series;
  };

  void correct_bias() {
    Bootstrap pilot;
    pilot.statistics = sieve_.order();
    pilot.make_statistic = [this] {
      return in_lanes([this,
                       own = std::make_shared<Scratch>(noise_.space)](const DrawBatch& batch) {
        sieve_.draw(batch, own->search.response());
        if (squares_) {
          choose_rival(own->search, own->residuals.data());
        } else {
          own->search.start(0);
        }
        own->burg.fit(squares_ ? own->residuals.data() : own->search.response(), sieve_.order());
        for (Index m = 0; m < sieve_.order(); ++m) batch.write(m, own->burg.partial(m + 1));
      });
    };
    sieve_.correct(pilot_means(pilot, options_.simulation), corrections());
  }

  /// How many times the bias is removed. For a mean, too little memory costs more than too much.
  /// With slopes the rival is seldom chosen, so draws near a unit root get too long a yardstick.
  [[nodiscard]] double corrections() const {
    if (squares_) return 3;
    const Index terms = noise_.space.design().size();
    if (terms > 1) return terms == 2 ? 1 : 0.5;
    return options_.process == FluctuationProcess::kOlsMosum ? 2 : 1.6;
  }

  void draw(const DrawBatch& batch, Vector& shocks, Lanes* y) const {
    if (!resampled_) return sieve_.draw(batch, y);
    for (Index lane = 0; lane < kLanes; ++lane) {
      if (lane < batch.count) resampled_->draw(*batch.streams[lane], shocks.data());
      for (Index t = 0; t < shocks.size(); ++t) y[t].set(lane, shocks[t]);
    }
    colour(sieve_.model(), y, shocks.size());
  }

  double measured(Design& design, const Vector& y, double variance) const {
    try {
      design.replace_y(y);
      return on_yardstick(design, options_.process, options_.window,
                          variance / square(design.residual_scale()));
    } catch (const InputError&) {
      return kInfinity;
    }
  }

  const FluctuationNoise& noise_;
  const FluctuationOptions& options_;
  bool squares_;
  WildSieve sieve_;
  std::optional<GarchDraws> resampled_;
};

}  // namespace

double fluctuation_draw_seconds(const FluctuationNoise& noise) {
  const Design& design = noise.space.design();
  return break_search_seconds(design, noise.space.limits()) +
         3e-9 * static_cast<double>(design.nobs() * square(design.size() + 2));
}

Law fluctuation_bootstrap_law(const FluctuationNoise& noise, const FluctuationOptions& options,
                              DrawnVariance variance, double published) {
  const Design& design = noise.space.design();
  Burg<double> burg(design.nobs());
  const double compared =
      on_yardstick(design, options.process, options.window,
                   long_run_variance_of(burg, noise.rival.residuals.data(), noise.space));
  const FluctuationDraws draws(noise, options, variance);
  Bootstrap bootstrap;
  bootstrap.make_statistic = [&] { return draws.statistic(); };
  const Index replications =
      bootstrap_replications(options.simulation, options.level, fluctuation_draw_seconds(noise));
  return rescaled_law(bootstrap_draws(bootstrap, replications, options.simulation).row(0), compared,
                      published, Tail::kUpper);
}

}  // namespace structbreak
