#include "series/slope_tests.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "resampling/wild_sieve.hpp"
#include "series/several_turns.hpp"

namespace structbreak {
namespace {

Index shortest_slope_regime(double trim, Index nobs) {
  return std::max<Index>(trimmed_size(trim, nobs), 3);
}

/// A count divides its level among tests and regimes, so it needs more draws than one test does.
Index counting_draws(const TrendTestOptions& options, double seconds_a_draw) {
  constexpr Index kFewestCountingDraws = 999;
  return std::max(kFewestCountingDraws,
                  bootstrap_replications(options.simulation, options.level * kSeveralTurnsShare,
                                         seconds_a_draw, kSlopeDraws));
}

}  // namespace

double slope_draw_seconds(Index nobs) { return 5e-8 * static_cast<double>(nobs); }

Bootstrap slope_bootstrap(const SlopeStatistic& statistic, const DifferenceSieve& sieve,
                          Index nobs) {
  Bootstrap bootstrap;
  bootstrap.remedy = "Give n_breaks to date breaks without a test.";
  bootstrap.make_statistic = [&statistic, &sieve, nobs] {
    return one_at_a_time([&sieve, own = std::make_shared<SlopeStatistic>(statistic),
                          signs = Vector(nobs - 1), y = Vector()](RandomStream& stream) mutable {
      fill_signs(stream, signs.data(), signs.size());
      sieve.draw(signs, y);
      return own->of(y);
    });
  };
  return bootstrap;
}

double test_several_turns(const VectorView& y, const TrendTestOptions& options) {
  return several_turns_pvalue(
      y, options.trim, counting_draws(options, slope_draw_seconds(y.size())), options.simulation);
}

double regime_slope_pvalue(const VectorView& y, Index min_size, const TrendTestOptions& options) {
  constexpr double kOneTurnShare = 0.8;
  const Index nobs = y.size();
  const Index shortest = shortest_slope_regime(options.trim, nobs);
  SlopeStatistic statistic(nobs, options.model, {shortest, nobs - shortest});
  const double observed = statistic.of(y);
  // A regime with no noise holds a break only if it is not one line.
  if (!std::isfinite(observed)) {
    return differences_of(differences_of(y)).cwiseAbs().maxCoeff() > 1e-12 ? 0 : 1;
  }
  const DifferenceSieve sieve(statistic.differences().residuals, kBiasOfOneTurn);
  const double one = count_exceedances(slope_bootstrap(statistic, sieve, nobs), observed,
                                       counting_draws(options, slope_draw_seconds(nobs)),
                                       kEnoughExceedances, options.simulation)
                         .pvalue();
  TrendTestOptions apart = options;
  apart.trim = static_cast<double>(min_size) / static_cast<double>(nobs - 1);
  return std::min({1.0, one / kOneTurnShare, test_several_turns(y, apart) / kSeveralTurnsShare});
}

}  // namespace structbreak
