#include "structbreak/unit_root.hpp"

#include <algorithm>
#include <memory>
#include <numeric>

#include "distributions/significance.hpp"
#include "distributions/simulated_law.hpp"
#include "fitting/adf_sums.hpp"
#include "fitting/slope_statistic.hpp"
#include "numeric/cache.hpp"
#include "numeric/constants.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/scaling.hpp"
#include "persistence/gls_break_scan.hpp"
#include "persistence/zivot_andrews.hpp"
#include "variance/estimators.hpp"

namespace structbreak {
namespace {

bool is_gls(UnitRootMethod method) { return method == UnitRootMethod::kGls; }

void check_root_options(const UnitRootOptions& options) {
  const UnitRootOptions defaults;
  const bool fixed = options.lag_rule == LagChoice::kFixed;
  const std::string rule = text("lag_rule = ", options.lag_rule);
  check_simulation(options.simulation);
  check_level(options.level);
  check_trim(options.trim);
  require(options.breaks >= 0 && options.breaks <= 2, "breaks = ", options.breaks,
          " must be 0, 1 or 2.");
  require(is_gls(options.method) || options.breaks == 1, "method = ", options.method,
          " has one break. For ", options.breaks, R"(, use method = "gls".)");
  require(options.pvalue == PValue::kAuto || options.pvalue == PValue::kNone,
          R"(pvalue must be "auto" or "none" here, not )", options.pvalue, ".");
  reject_ignored(!fixed && options.lags, "lags", rule);
  reject_ignored(fixed && options.max_lags, "max_lags", rule);
  reject_ignored(fixed && options.each_date, "each_date", rule);
  reject_ignored(options.breaks == 0 && options.model != defaults.model, "model", "breaks = 0");
  reject_ignored(options.breaks == 0 && options.trim != defaults.trim, "trim", "breaks = 0");
}

/// The default lags shrink to fit the sample and the trim, so no refusal depends on the data.
RootDesign checked_root_design(Index nobs, const UnitRootOptions& options) {
  constexpr Index kMostRootLags = 200;
  const Index shortest = options.breaks == 0 ? 0 : trimmed_candidates(options.trim, nobs, 3).first;
  require((options.breaks + 1) * shortest <= nobs, "trim = ", options.trim,
          " leaves no room for three regimes. Use trim = 0.3 or less.");
  const bool gls = is_gls(options.method);
  const bool fixed = options.lag_rule == LagChoice::kFixed;
  const Index others = gls ? (fixed || options.each_date ? 1 : 3) : 5;
  Index most = std::min((nobs - 1 - others - kFewestAdfDegrees) / 2, kMostRootLags);
  if (!gls) most = std::min(most, shortest - 3);
  const Index lags = (fixed ? options.lags : options.max_lags)
                         .value_or(default_adf_lags(nobs, fixed ? 1 : 3, most));
  require(lags >= 0 && lags <= most, fixed ? "lags = " : "max_lags = ", lags, " must be from 0 to ",
          most, " with ", nobs, " observations", gls ? "." : " and this trim.");
  return {{nobs, options.model, shortest},
          options.method,
          options.breaks,
          lags,
          options.lag_rule,
          options.each_date};
}

/// Beyond these lengths the law hardly moves, if the lags and the trim keep their shares.
RootDesign simulated_design(RootDesign design) {
  const Index longest = design.breaks == 2 ? 500 : 2000;
  const Index nobs = design.shape.nobs;
  if (nobs <= longest) return design;
  design.lags = std::min(design.lags * longest / nobs, longest / 2 - kFewestAdfDegrees);
  design.shape.min_size =
      std::max(design.shape.min_size * longest / nobs, is_gls(design.method) ? 3 : design.lags + 3);
  design.shape.nobs = longest;
  return design;
}

Law unit_root_law(const RootDesign& design, const Simulation& simulation) {
  constexpr Index kGroup = 64;
  const TrendShape& shape = design.shape;
  const Index replications = replications_or(simulation, design.breaks == 2 ? 999 : 9999);
  const std::string key =
      cache_key("unit_root", shape.nobs, shape.model, shape.min_size, design.method, design.breaks,
                design.lags, design.rule, design.each_date, replications, simulation.seed);
  return Cache::shared().get<NullLaw>(key, replications * sizeof(double), [&] {
    std::vector<double> draws(replications);
    simulate_in_groups(replications, kGroup, simulation, [&]() -> Task {
      return [&](Index first) {
        const Index count = std::min(kGroup, replications - first);
        Matrix walks(shape.nobs, padded(count));
        for (Index i = 0; i < walks.cols(); ++i) {
          double* walk = walks.col(i).data();
          RandomStream(simulation.seed, first + i).fill_normal(walk, shape.nobs);
          std::partial_sum(walk, walk + shape.nobs, walk);
        }
        if (is_gls(design.method)) {
          std::copy_n(minimum_gls_of_each(design, walks).data(), count, &draws[first]);
          return;
        }
        for (Index i = 0; i < count; ++i) {
          const double statistic = zivot_andrews(design, walks.col(i)).statistic;
          draws[first + i] = std::isnan(statistic) ? -kInfinity : statistic;
        }
      };
    });
    return std::make_shared<SimulatedLaw>(std::move(draws), Tail::kLower);
  });
}

void introduce_root_test(const RootDesign& design, const RootMinimum& found,
                         const UnitRootOptions& options, TestResult& test) {
  constexpr std::array<const char*, 3> kBreaks{"", " with one break", " with two breaks"};
  const bool gls = is_gls(design.method);
  const char* breaks = kBreaks[design.breaks];
  test.method = text(!gls                ? "Zivot-Andrews"
                     : design.breaks > 0 ? "Minimum GLS"
                                         : "GLS",
                     " test for a unit root", breaks);
  test.null_hypothesis =
      text("The series has a unit root", !gls                ? ", and no break."
                                         : design.breaks > 0 ? ", and its trend may break."
                                                             : ".");
  test.alternative = text("It is stationary around a linear trend", breaks, ".");
  test.settings = {{"method", name_of(design.method)}, {"breaks", design.breaks}};
  if (design.breaks > 0) {
    test.settings.emplace_back("model", name_of(options.model));
    test.settings.emplace_back("trim", options.trim);
  }
  test.settings.emplace_back("lags", found.lags);
  test.settings.emplace_back("lag_rule", name_of(design.rule));
  if (design.rule != LagChoice::kFixed) {
    test.settings.emplace_back("max_lags", design.lags);
    test.settings.emplace_back("each_date", design.each_date);
  }
  for (std::size_t i = 0; i < found.dates.size(); ++i) {
    test.settings.emplace_back(i == 0 ? "minimum_index" : "second_minimum_index", found.dates[i]);
  }
  if (design.breaks == 0) return;
  test.notes.emplace_back(
      "A date is given whether or not the trend broke, and a rejection is no evidence that it did. "
      "trend_break tests for that.");
  if (gls) return;
  test.notes.emplace_back(
      "This test often rejects a random walk that has a break. method = \"gls\" does not.");
}

}  // namespace

UnitRootResult unit_root(const VectorView& y, const UnitRootOptions& options) {
  constexpr Index kFewestRootObservations = 20;
  check_root_options(options);
  const ScaledSeries scaled = scaled_series(y, kFewestRootObservations);
  const RootDesign design = checked_root_design(y.size(), options);
  if (design.breaks == 2) {
    check_time(2e-6 * square(static_cast<double>(y.size())), "Trying every pair of dates",
               "Use breaks = 1, or average the data to a lower frequency.");
  }
  require(
      !scaled.is_rounding_error(differences_of(differences_of(scaled.values)).squaredNorm() / 16),
      "y is a straight line, so it has no noise to test.");
  const RootMinimum found = is_gls(design.method)
                                ? minimum_gls(design, scaled.values, options.simulation)
                                : zivot_andrews(design, scaled.values);
  require(std::isfinite(found.statistic),
          "y has no noise to test: about a broken trend it follows an exact recursion, as a step "
          "or a pure cycle does.");

  TestResult test;
  test.nobs = y.size();
  test.statistic = found.statistic;
  introduce_root_test(design, found, options, test);
  if (options.pvalue != PValue::kNone) {
    assess(test, *unit_root_law(simulated_design(design), options.simulation), "simulation",
           options.simulation);
  }
  conclude(test, options.level,
           text("a unit root is rejected: the series is stationary around a trend",
                design.breaks > 0 ? ", which may break" : ""),
           "a unit root is not rejected");
  UnitRootResult result{without_conclusion(test), found.dates};
  // The minimum is a poor estimate of a date, but it is the one that Zivot and Andrews report.
  if (is_gls(design.method)) {
    result.break_indices =
        best_dates(trend_date_search(scaled.values, design.shape), design.breaks);
  }
  if (design.breaks == 1) result.path = Path{design.shape.min_size, found.path};
  result.fitted =
      scaled.origin +
      scaled.scale *
          fit_broken_trend(scaled.values, design.shape, result.break_indices).fitted.array();
  return result;
}

}  // namespace structbreak
