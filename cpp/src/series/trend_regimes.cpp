#include "series/trend_regimes.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/date_law.hpp"
#include "fitting/slope_statistic.hpp"
#include "numeric/parallel.hpp"
#include "numeric/student.hpp"
#include "resampling/sieve.hpp"
#include "resampling/wild_sieve.hpp"
#include "variance/noise_checks.hpp"
#include "variance/yule_walker.hpp"

namespace structbreak {
namespace {

/// For each difference, the slope that it estimates, or -1 where the level jumps.
std::vector<Index> slope_groups(const TrendShape& shape, const Dates& dates) {
  std::vector<Index> groups(shape.nobs - 1, 0);
  for (std::size_t i = 0; i < dates.size(); ++i) {
    if (shape.has_turns()) std::fill(groups.begin() + dates[i] - 1, groups.end(), i + 1);
  }
  for (const Index date : dates) {
    if (shape.has_steps()) groups[date - 1] = -1;
  }
  return groups;
}

Vector group_sums(const Vector& values, const std::vector<Index>& groups, Index count) {
  Vector sums = Vector::Zero(count);
  for (Index t = 0; t < values.size(); ++t) {
    if (groups[t] >= 0) sums[groups[t]] += values[t];
  }
  return sums;
}

Vector log_ratios(const Vector& ssr) {
  return static_cast<double>(ssr.size() - 1) * (ssr.array() / ssr.minCoeff()).log();
}

/// The ratio of the true date in draws from the fit.
Vector true_turn_ratios(const TrendShape& shape, const Dates& dates, std::size_t which,
                        const BrokenTrend& trend, const WildSieve& sieve, double drawn_root,
                        const Simulation& simulation) {
  const Dates edges = edges_of(dates, shape.nobs);
  std::vector<QuasiScan> scans;
  scans.reserve(kDatingRoots.size());
  for (const double root : kDatingRoots) scans.emplace_back(shape, without(dates, which), root);
  Bootstrap bootstrap;
  bootstrap.first_stream = 2 * kStreamsOfAStage;
  bootstrap.make_statistic = [&] {
    return one_at_a_time([&](RandomStream& stream) {
      Vector y(shape.nobs);
      sieve.draw(stream, y.data());
      run_autoregression(Vector::Constant(1, drawn_root), y);
      y += trend.fitted;
      Vector ssr = Vector::Constant(shape.nobs + 1, kInfinity);
      for (const QuasiScan& scan : scans) scan.lower(y, ssr);
      const double least = ssr.segment(edges[which], edges[which + 2] - edges[which]).minCoeff();
      return static_cast<double>(shape.nobs) * std::log(ssr[dates[which]] / least);
    });
  };
  return bootstrap_draws(bootstrap, replications_or(simulation, kFewestDefaultDraws), simulation)
      .row(0);
}

}  // namespace

void describe_growth(const ScaledSeries& y, const TrendShape& shape, const BrokenTrend& trend,
                     TrendTestResult& result) {
  // The errors come from the differences, so they hold under a unit root and are wide without one.
  const std::vector<Index> groups = slope_groups(shape, result.break_indices);
  const Index count = trend.slopes.size();
  Vector residuals = differences_of(y.values);
  const Vector sizes = group_sums(Vector::Ones(residuals.size()), groups, count);
  const Vector sums = group_sums(residuals, groups, count);
  for (Index t = 0; t < residuals.size(); ++t) {
    residuals[t] = groups[t] < 0 ? 0 : residuals[t] - sums[groups[t]] / sizes[groups[t]];
  }
  const Vector phi = yule_walker(residuals, short_lags(shape.nobs));
  const Vector squares = group_sums(filtered(residuals, phi).cwiseAbs2(), groups, count);
  const Dates edges = edges_of(result.break_indices, shape.nobs);
  result.growth_low.resize(count);
  result.growth_high.resize(count);
  for (Index regime = 0; regime < count; ++regime) {
    const Index group = shape.has_turns() ? regime : 0;
    const double degrees = sizes[group] - 1;
    const double growth = y.scale * trend.slopes[regime];
    const double error =
        y.scale * std::sqrt(squares[group] / (sizes[group] * degrees)) / (1 - phi.sum());
    result.regimes.push_back({edges[regime], edges[regime + 1], Vector::Constant(1, growth),
                              Vector::Constant(1, error)});
    const double reach = error * student_bound(kLevels[1], degrees);
    result.growth_low[regime] = growth - reach;
    result.growth_high[regime] = growth + reach;
  }
  result.steps = y.scale * trend.steps;
  result.fitted = y.origin + y.scale * trend.fitted.array();
}

std::vector<DateLaw> trend_date_laws(const Vector& y, const TrendShape& shape, const Dates& dates,
                                     const BrokenTrend& trend, const Simulation& simulation) {
  constexpr Index kLongestResampled = 100'000;
  // A unit root with noise on top is often fitted with a root as low as this, so it is drawn as
  // one.
  constexpr double kDoubtfulRoot = 0.4;
  const DateSearch search = trend_date_search(y, shape);
  const WildSieve fitted(trend.shocks, noise_order(trend.shocks));
  const bool integrated = trend.root >= kDoubtfulRoot;
  Vector changes(shape.nobs);
  changes << 0, differences_of(y - trend.fitted);
  const WildSieve sieve = integrated ? WildSieve(changes, noise_order(changes)) : fitted;
  const bool noisy = trend.shocks.squaredNorm() > 1e-24 * y.squaredNorm();
  // Memory that quasi-differencing has left inflates the ratios by about this much.
  const double memory =
      noisy ? std::max(1.0, fitted.shocks().squaredNorm() / trend.shocks.squaredNorm() /
                                square(fitted.model().at_one()))
            : 1;
  const Dates edges = edges_of(dates, shape.nobs);
  std::vector<DateLaw> laws;
  for (std::size_t j = 0; j < dates.size(); ++j) {
    const Index first = edges[j] + shape.min_size;
    const Index count = edges[j + 2] - shape.min_size - first + 1;
    const Vector ssr = search.costs(without(dates, j));
    const double unbroken = fit_broken_trend(y, shape, without(dates, j)).shocks.squaredNorm();
    const double strength =
        static_cast<double>(shape.nobs) * std::log(unbroken / ssr[dates[j]]) / memory;
    const Vector draws = noisy && shape.nobs <= kLongestResampled
                             ? true_turn_ratios(shape, dates, j, trend, sieve,
                                                integrated ? 1 : trend.root, simulation)
                             : Vector::Zero(kFewestDefaultDraws);
    const Index terms = shape.model == TrendModel::kDisjoint ? 2 : 1;
    laws.push_back(ratio_law(dates[j], shape.nobs, {first, log_ratios(ssr).segment(first, count)},
                             draws, memory * faint_widening(strength / strong_ratio(terms))));
  }
  return laws;
}

}  // namespace structbreak
