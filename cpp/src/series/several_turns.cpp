// With e_k the residuals of the differences about their best k shifts, the statistic is the largest
//   (SSR_0 - SSR_k) / (k lrv(e_k)),   k = 2, 3, 4.
// Its draws are a wild sieve of the best e_k. Dating takes memory out of those residuals, so the
// sieve's bias is measured on draws that are dated in the same way.
#include "series/several_turns.hpp"

#include <algorithm>
#include <memory>

#include "fitting/regime_gls.hpp"
#include "fitting/slope_statistic.hpp"
#include "resampling/wild_sieve.hpp"
#include "variance/noise_checks.hpp"
#include "variance/yule_walker.hpp"

namespace structbreak {
namespace {

constexpr Index kFewestTurns = 2;
constexpr Index kMostTurns = 4;

template <class V>
class TurnSearch {
 public:
  explicit TurnSearch(const SearchSpace& space)
      : space_(space), partitions_(space), fit_(space), series_(space.design().nobs()) {
    fit_.use({});
  }

  V* series() { return series_.data(); }
  void solve() { partitions_.solve(series(), space_.limits().breaks); }

  const V* residuals(Index breaks) {
    partitions_.read(breaks, edges_);
    fit_.solve(series(), edges_);
    return fit_.residuals();
  }

  V ratio(Index breaks) {
    const V* left = residuals(breaks);
    V value = 0.0;
    vectorized([&, y = series(), rows = space_.design().nobs()]() STRUCTBREAK_INLINE_LAMBDA {
      const Index lags = short_lags(rows + 1);
      V sum = 0.0;
      V gain = 0.0;
      V variance = 0.0;
      for (Index t = 0; t < rows; ++t) {
        sum += y[t];
        gain += y[t] * y[t] - left[t] * left[t];
        V weighted = left[t];
        for (Index j = 1; j <= std::min(lags, t); ++j) {
          weighted +=
              left[t - j] * (2 - 2 * static_cast<double>(j) / static_cast<double>(lags + 1));
        }
        variance += left[t] * weighted;
      }
      value = (gain * static_cast<double>(rows) - sum * sum) /
              (static_cast<double>(breaks) * lane_max(variance, square(kEpsilon)));
    });
    return value;
  }

 private:
  const SearchSpace& space_;
  GridPartitions<V> partitions_;
  RegimeGls<V> fit_;
  Edges<V> edges_;
  std::vector<V> series_;
};

/// Spurious breaks take more memory than a correction restores, and true ones add some to the
/// series with none. The autoregression is put between the two.
WildSieve toward_unbroken(const WildSieve& sieve, const Vector& unbroken) {
  constexpr double kShare = 0.7;
  ArModel<double> model = sieve.model();
  const ArModel<double> other = burg_model(unbroken, sieve.order());
  for (Index m = 1; m <= sieve.order(); ++m)
    model.partials[m] += kShare * (other.partials[m] - model.partials[m]);
  return {model, sieve.shocks()};
}

using TurnStatistic = std::function<void(TurnSearch<Lanes>&, const DrawBatch&)>;

Bootstrap turn_bootstrap(const SearchSpace& space, const WildSieve& sieve, Index statistics,
                         const TurnStatistic& statistic) {
  Bootstrap bootstrap;
  bootstrap.statistics = statistics;
  bootstrap.first_stream = kStreamsOfAStage;
  bootstrap.make_statistic = [&space, &sieve, statistic] {
    return in_lanes([&sieve, statistic,
                     search = std::make_shared<TurnSearch<Lanes>>(space)](const DrawBatch& batch) {
      sieve.draw(batch, search->series());
      search->solve();
      statistic(*search, batch);
    });
  };
  return bootstrap;
}

}  // namespace

double several_turns_pvalue(const VectorView& y, double trim, Index replications,
                            const Simulation& simulation) {
  constexpr Index kShortestTurn = 5;
  const Design design(differences_of(y), {});
  const Index rows = design.nobs();
  const Index shortest = std::max(trimmed_size(trim, rows), kShortestTurn);
  const Index most = std::min(kMostTurns, rows / shortest - 1);
  if (most < kFewestTurns) return 1;
  const SearchSpace space(design, {most, shortest, 0});
  const Index held = space.limits().breaks;
  if (held < kFewestTurns) return 1;

  TurnSearch<double> sample(space);
  std::copy_n(design.residuals().data(), rows, sample.series());
  sample.solve();
  Index best = kFewestTurns;
  for (Index k = best + 1; k <= held; ++k) best = sample.ratio(k) > sample.ratio(best) ? k : best;
  const Vector left = Eigen::Map<const Vector>(sample.residuals(best), rows);
  if (design.is_exact(left.squaredNorm())) return 0;

  WildSieve sieve(left, noise_order(left));
  const auto refit = [&](TurnSearch<Lanes>& search, const DrawBatch& batch) {
    Burg<Lanes> burg(rows);
    burg.fit(search.residuals(best), sieve.order());
    for (Index m = 0; m < sieve.order(); ++m) batch.write(m, burg.partial(m + 1));
  };
  sieve.correct(pilot_means(turn_bootstrap(space, sieve, sieve.order(), refit), simulation));
  sieve = toward_unbroken(sieve, design.residuals());
  const auto largest = [held](TurnSearch<Lanes>& search, const DrawBatch& batch) {
    Lanes value = search.ratio(kFewestTurns);
    for (Index k = kFewestTurns + 1; k <= held; ++k) value = lane_max(value, search.ratio(k));
    batch.write(0, value);
  };
  return count_exceedances(turn_bootstrap(space, sieve, 1, largest), sample.ratio(best),
                           replications, kEnoughExceedances, simulation)
      .pvalue();
}

}  // namespace structbreak
