#include "panel/constancy_bootstrap.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "distributions/simulated_law.hpp"
#include "numeric/limits.hpp"
#include "numeric/parallel.hpp"
#include "panel/constancy_scores.hpp"
#include "panel/panel_noise.hpp"

namespace structbreak {
namespace {

using PanelStatistics = std::function<void(const ScaledPanel& panel, double* statistics)>;

Matrix panel_draws(const ScaledPanel& panel, const PanelSieve& sieve,
                   const PanelConstancyOptions& options, Index count,
                   const PanelStatistics& statistics) {
  const double seconds = constancy_draw_seconds(panel, options);
  const Index replications = bootstrap_replications(options.simulation, options.level, seconds);
  check_time(seconds * static_cast<double>(replications), "This bootstrap",
             R"(Use pvalue = "asymptotic".)");
  Bootstrap bootstrap;
  bootstrap.statistics = count;
  bootstrap.make_statistic = [&] {
    return each_in_turn(
        [&, own = std::make_shared<ScaledPanel>(panel)](RandomStream& stream, double* out) {
          own->y = sieve.draw(stream);
          statistics(*own, out);
        });
  };
  return bootstrap_draws(bootstrap, replications, options.simulation);
}

/// Romano and Wolf's (2005) steps down the units, which allow for their dependence as Holm's cannot
/// with few draws. Each row of `draws` is a unit's, and larger is more extreme.
Vector stepped_down(Vector observed, Matrix draws, const Vector& pvalues) {
  for (Index i = 0; i < draws.rows(); ++i) {
    const double mean = draws.row(i).mean();
    draws.row(i).array() -= mean;
    const double spread = std::max(draws.row(i).norm(), kEpsilon);
    draws.row(i) /= spread;
    observed[i] = (observed[i] - mean) / spread;
  }
  std::vector<Index> rising(observed.size());
  std::iota(rising.begin(), rising.end(), 0);
  std::stable_sort(rising.begin(), rising.end(),
                   [&](Index a, Index b) { return observed[a] < observed[b]; });
  Vector largest = Vector::Constant(draws.cols(), -kInfinity);
  Vector adjusted(observed.size());
  for (const Index i : rising) {
    largest = largest.cwiseMax(draws.row(i).transpose());
    const BootstrapCount count{draws.cols(), (largest.array() >= observed[i]).count()};
    adjusted[i] = std::max(count.pvalue(), pvalues[i]);
  }
  double floor = 0;
  for (auto i = rising.rbegin(); i != rising.rend(); ++i) {
    adjusted[*i] = floor = std::max(floor, adjusted[*i]);
  }
  return adjusted;
}

}  // namespace

PanelConstancyOptions classical_form(PanelConstancyOptions options) {
  options.covariance = PanelCovariance::kClassical;
  options.bandwidth.reset();
  options.simulation = nested(options.simulation);
  return options;
}

double constancy_draw_seconds(const ScaledPanel& panel, const PanelConstancyOptions& options) {
  const double fit = panel_fit_seconds(panel, options);
  return uses_wald(options) ? fit * static_cast<double>(constancy_dates(panel, options).count())
                            : fit;
}

ConstancyLaw constancy_bootstrap_law(const ScaledPanel& panel, const PanelConstancyOptions& options,
                                     double published) {
  const PanelConstancyOptions classical = classical_form(options);
  const PanelSieve sieve(fit_units(panel), options.simulation);
  const Matrix draws =
      panel_draws(panel, sieve, options, 1, [&](const ScaledPanel& drawn, double* out) {
        *out = constancy_statistic(drawn, classical).value;
      });
  const double compared =
      uses_hac(options) ? constancy_statistic(panel, classical).value : published;
  const Tail tail = options.statistic == PanelStatistic::kQll ? Tail::kLower : Tail::kUpper;
  return {rescaled_law(draws.row(0), compared, published, tail), sieve.order()};
}

void bootstrap_units(const ScaledPanel& panel, const PanelConstancyOptions& options,
                     PanelUnits& units) {
  const PanelConstancyOptions classical = classical_form(options);
  const auto sizes = [&](const ScaledPanel& own, double* out) {
    for (Index i = 0; i < own.units(); ++i) {
      out[i] = std::abs(constancy_statistic(own.unit(i), classical).value);
    }
  };
  Vector observed(panel.units());
  sizes(panel, observed.data());
  const PanelSieve sieve(fit_units(panel), options.simulation);
  const Matrix draws = panel_draws(panel, sieve, options, panel.units(), sizes);
  Vector pvalues(panel.units());
  for (Index i = 0; i < panel.units(); ++i) {
    pvalues[i] =
        BootstrapCount{draws.cols(), (draws.row(i).array() >= observed[i]).count()}.pvalue();
  }
  units.adjusted_pvalues = stepped_down(observed, draws, pvalues);
  units.pvalues = std::move(pvalues);
}

}  // namespace structbreak
