#include "series/spread_regimes.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/date_law.hpp"
#include "fitting/spread_dates.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"
#include "resampling/bootstrap.hpp"
#include "variance/score_covariance.hpp"
#include "variance/yule_walker.hpp"

namespace structbreak {
namespace {

/// Each observation's regime's mean size.
Vector regime_sizes(const Vector& sizes, const Dates& edges) {
  Vector means(sizes.size());
  for (std::size_t i = 1; i < edges.size(); ++i) {
    const Index rows = edges[i] - edges[i - 1];
    means.segment(edges[i - 1], rows)
        .setConstant(std::max(sizes.segment(edges[i - 1], rows).mean(), kEpsilon * sizes.mean()));
  }
  return means;
}

/// The excess cost of the true date, in two regimes with resampled shocks.
Vector true_spread_costs(const VectorView& means, const Vector& shocks, Index date, Index min_size,
                         const Simulation& simulation) {
  Bootstrap bootstrap;
  bootstrap.first_stream = kStreamsOfAStage;
  bootstrap.make_statistic = [&] {
    return one_at_a_time([&](RandomStream& stream) {
      Vector sizes = means;
      for (Index t = 0; t < sizes.size(); ++t) sizes[t] *= shocks[stream.below(shocks.size())];
      const Vector costs = spread_date_search(sizes, min_size).costs({});
      return costs[date] - costs.minCoeff();
    });
  };
  return bootstrap_draws(bootstrap, replications_or(simulation, kFewestDefaultDraws), simulation)
      .row(0);
}

}  // namespace

std::vector<Regime> deviation_regimes(const Vector& residuals, const Dates& dates, double scale) {
  constexpr double kLargestSquareRoot = 0.97;
  const Dates edges = edges_of(dates, residuals.size());
  std::vector<Regime> regimes;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    const auto own = residuals.segment(edges[i - 1], edges[i] - edges[i - 1]);
    const auto rows = static_cast<double>(own.size());
    const Vector squares = (own.array() - own.mean()).square();
    const double deviation = std::sqrt(squares.sum() / (rows - 1));
    const double noise = clipped_long_run_variance(Vector(squares.array() - squares.mean()),
                                                   Kernel::kQs, kLargestSquareRoot);
    const double error = deviation > 0 ? std::sqrt(noise / rows) / (2 * deviation) : 0;
    regimes.push_back({edges[i - 1], edges[i], Vector::Constant(1, scale * deviation),
                       Vector::Constant(1, scale * error)});
  }
  return regimes;
}

std::vector<DateLaw> spread_date_laws(const Vector& sizes, const Dates& dates, Index min_size,
                                      Index skipped, const Simulation& simulation) {
  const Dates edges = edges_of(dates, sizes.size());
  const Vector means = regime_sizes(sizes, edges);
  const Vector shocks = sizes.cwiseQuotient(means);
  // Twice a cost is a likelihood ratio for shocks whose size varies as much as its mean.
  const Vector centred = shocks.array() - 1;
  const double variance = std::max(centred.cwiseAbs2().mean(), kEpsilon);
  // The regimes have absorbed the longest spells of clustering, so what is left is counted twice.
  const double memory =
      square(std::max(bartlett_variance(centred, 3 * short_lags(sizes.size())) / variance, 1.0));
  std::vector<DateLaw> laws;
  for (std::size_t j = 0; j < dates.size(); ++j) {
    const Index start = edges[j];
    const Index rows = edges[j + 2] - start;
    const Vector own = sizes.segment(start, rows);
    const Vector costs =
        spread_date_search(own, min_size).costs({}).segment(min_size, rows - 2 * min_size + 1);
    const double unbroken = static_cast<double>(rows) * std::log(means.segment(start, rows).mean());
    const double strength = 2 * (unbroken - costs.minCoeff()) / (variance * memory);
    const Vector draws = true_spread_costs(means.segment(start, rows), shocks, dates[j] - start,
                                           min_size, simulation);
    laws.push_back(
        ratio_law(skipped + dates[j], skipped + sizes.size(),
                  {skipped + start + min_size, 2 / variance * (costs.array() - costs.minCoeff())},
                  2 / variance * draws, memory * faint_widening(strength / strong_ratio(1))));
  }
  return laws;
}

}  // namespace structbreak
