#include "structbreak/trend_break.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/date_law.hpp"
#include "distributions/significance.hpp"
#include "fitting/rival.hpp"
#include "numeric/figures.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "series/level_steps.hpp"
#include "series/segment_count.hpp"
#include "series/slope_tests.hpp"
#include "series/trend_regimes.hpp"
#include "variance/estimators.hpp"

namespace structbreak {
namespace {

CountOptions count_options_of(const TrendTestOptions& options) {
  return {options.n_breaks, options.max_breaks, options.level, options.pvalue};
}

TrendShape checked_trend_shape(Index nobs, const TrendTestOptions& options) {
  const bool steps = options.model == TrendModel::kLevel;
  const std::string model = text("model = ", options.model);
  check_simulation(options.simulation);
  reject_ignored(steps && options.trim != TrendTestOptions().trim, "trim", model);
  reject_ignored(options.model == TrendModel::kJoint && options.tails != ShockTails::kEstimated,
                 "tails", model);
  require(options.pvalue != PValue::kAsymptotic && !(steps && options.pvalue == PValue::kBootstrap),
          model, " has no p-value of the kind ", options.pvalue, R"(. Use pvalue = "auto".)");
  if (steps) return {nobs, options.model, 2};
  check_trim(options.trim);
  return {nobs, options.model, trimmed_candidates(options.trim, nobs, 3).first};
}

void introduce_trend_test(const TrendTestOptions& options, Index most, TrendTestResult& result) {
  const bool steps = options.model == TrendModel::kLevel;
  result.method = steps ? "Test for steps in the level of a trend" : "Test for breaks in trend";
  result.null_hypothesis = text("The trend has ", steps ? "no step" : "one slope",
                                ", and the noise may or may not have a unit root.");
  result.alternative = text(steps ? "Its level jumps" : "Its slope changes", " at unknown dates.");
  result.settings.emplace_back("model", name_of(options.model));
  if (!steps) result.settings.emplace_back("trim", options.trim);
  if (options.model != TrendModel::kJoint)
    result.settings.emplace_back("tails", name_of(options.tails));
  record_count_options(count_options_of(options), most, result.settings);
}

void note_spikes(const StepFinder& finder, Result& result) {
  if (finder.spikes().empty()) return;
  Dates spikes = finder.spikes();
  std::sort(spikes.begin(), spikes.end());
  result.notes.push_back(text("The series has a spike at ", dates_in_words(spikes),
                              ". It lasts one period, and is not counted as a step."));
}

/// The tests of the slope say nothing of the level, so that gets its own.
void report_step(const ScaledSeries& y, const Dates& turns, const TrendTestOptions& options,
                 TrendTestResult& result) {
  TrendShape joint{y.values.size(), TrendModel::kJoint, 0};
  StepFinder finder(y.values - fit_broken_trend(y.values, joint, turns).fitted, options.tails);
  const LevelEvent event = finder.next(options.level, true);
  const bool disjoint = options.model == TrendModel::kDisjoint;
  if (disjoint) result.settings.emplace_back("step_pvalue", event.pvalue());
  note_spikes(finder, result);
  if (event.pvalue() > options.level) return;
  result.notes.push_back(text("The level jumps ", event.size > 0 ? "up" : "down", " after ",
                              Observation{event.date - 1},
                              ". model = \"level\" tests and dates such steps."));
  if (!disjoint || result.conclusion != Conclusion::kNoChange) return;
  result.conclusion = Conclusion::kInconclusive;
  result.verdict =
      text("At ", level_words(options.level),
           ", there is no evidence that the slope changed, but the level seems to jump.");
}

void conclude_turns(double several, bool evident, double level, TrendTestResult& result) {
  const std::string change = text("the slope changed after ", dates_in_words(result.break_indices));
  conclude(result, level, change, "there is no evidence that the slope changed");
  if (result.conclusion != Conclusion::kNoChange || result.break_indices.empty()) return;
  result.conclusion = evident ? Conclusion::kChange : Conclusion::kInconclusive;
  result.verdict = evident ? text("At ", level_words(level), ", ", change, ".")
                           : text("Inconclusive: there are signs that ", change, ".");
  result.notes.push_back(
      text("The p-value is that of the test for one break, which is blind to changes "
           "that undo each other. The test for several has a p-value of ",
           figure(several, 3), "."));
}

void test_turns(const ScaledSeries& y, const TrendShape& shape, Index most,
                const TrendTestOptions& options, TrendTestResult& result) {
  constexpr double kEvidentShare = 0.02;
  const Vector& values = y.values;
  const Candidates dates{shape.min_size, shape.nobs - shape.min_size};
  SlopeStatistic statistic(shape.nobs, shape.model, dates);
  result.statistic = statistic.of(values);
  require(std::isfinite(result.statistic) &&
              !y.is_rounding_error(statistic.differences().residuals.squaredNorm()),
          "y is a broken line with no noise, so no test is needed, and none can be computed. "
          "n_breaks = 1 dates it.");
  result.path = Path{dates.first, statistic.path()};
  result.settings.emplace_back("stationary_weight", statistic.weight());
  if (options.pvalue == PValue::kNone) return conclude(result, options.level, "", "");

  const DifferenceSieve sieve(statistic.differences().residuals, kBiasOfOneTurn);
  const Index draws = bootstrap_replications(options.simulation, options.level,
                                             slope_draw_seconds(shape.nobs), kSlopeDraws);
  result.settings.emplace_back("bootstrap_lags", sieve.order());
  assess(result,
         *bootstrap_law(slope_bootstrap(statistic, sieve, shape.nobs), draws, options.simulation),
         "bootstrap", options.simulation);
  const bool rejected = rejects(result.significance.value(), options.level);
  const double several = rejected ? 1 : test_several_turns(values, options);
  if (rejected || several <= kSeveralTurnsShare * options.level + 1e-12) {
    const DateSearch search = trend_date_search(values, shape);
    result.break_indices = count_by_segments(
        search, best_dates(search, std::min<Index>(rejected ? 1 : 2, most)),
        {shape.nobs, shape.min_size, most, options.level}, [&](Index start, Index end) {
          return regime_slope_pvalue(values.segment(start, end - start), shape.min_size, options);
        });
  }
  const bool evident = !rejected && !result.break_indices.empty() &&
                       (several <= kEvidentShare * options.level + 1e-12 ||
                        !evident_breaks(Design(differences_of(values), {})).empty());
  conclude_turns(several, evident, options.level, result);
  report_step(y, result.break_indices, options, result);
}

BrokenTrend study_turns(const ScaledSeries& y, const TrendShape& shape, Index most,
                        const TrendTestOptions& options, TrendTestResult& result) {
  const DateSearch search = trend_date_search(y.values, shape);
  result.break_index = best_dates(search, 1)[0];
  if (options.n_breaks) {
    result.break_indices = best_dates(search, most);
  } else {
    test_turns(y, shape, most, options, result);
  }
  BrokenTrend trend = fit_broken_trend(y.values, shape, result.break_indices);
  result.date_laws =
      trend_date_laws(y.values, shape, result.break_indices, trend, options.simulation);
  return trend;
}

void test_first_step(const LevelEvent& event, const TrendTestOptions& options,
                     TrendTestResult& result) {
  require(event.law != nullptr,
          "y has no noise beside its steps, so no test is needed, and none "
          "can be computed. n_breaks = 1 dates the largest.");
  result.statistic = event.statistic;
  result.path = event.path;
  result.settings.emplace_back("lags", event.order);
  if (options.pvalue == PValue::kNone) return;
  assess(result, *event.law, "student", options.simulation);
  result.notes.emplace_back(
      "Under a unit root a step is only a large shock, so the answer depends on how fat the "
      "shocks' tails are. For a shift in a stationary series, use mean_shift.");
  if (!event.fat_tails || event.pvalue() > options.level) return;
  result.notes.emplace_back(
      "The other shocks have fat tails. With such shocks this test finds a step about twice as "
      "often as its level says.");
}

BrokenTrend study_steps(const ScaledSeries& y, const TrendShape& shape, Index most,
                        const TrendTestOptions& options, TrendTestResult& result) {
  const bool given = options.n_breaks.has_value();
  StepFinder finder(y.values, options.tails);
  LevelEvent event = finder.next(options.level, given);
  result.break_index =
      event.path.first + earliest_maximum(event.path.values.data(), event.path.values.size());
  if (!given) test_first_step(event, options, result);
  const auto is_taken = [&] {
    return given || (options.pvalue != PValue::kNone && event.pvalue() <= options.level);
  };
  std::vector<LevelEvent> steps;
  while (static_cast<Index>(steps.size()) < most && is_taken()) {
    finder.remove(steps.emplace_back(event));
    event = finder.next(options.level, given);
  }
  std::sort(steps.begin(), steps.end(),
            [](const auto& a, const auto& b) { return a.date < b.date; });
  Vector levels = Vector::Zero(shape.nobs);
  Vector sizes = Vector::Zero(static_cast<Index>(steps.size()) + 1);
  for (const LevelEvent& step : steps) {
    result.break_indices.push_back(step.date);
    sizes[static_cast<Index>(result.break_indices.size())] = step.size;
    levels.tail(shape.nobs - step.date).array() += step.size;
    const Vector squares = step.path.values.cwiseAbs2() / (step.law ? 1 : kEpsilon);
    result.date_laws.push_back(ratio_law(step.date, shape.nobs,
                                         {step.path.first, squares.maxCoeff() - squares.array()},
                                         Vector::Zero(kFewestDefaultDraws), 1));
  }
  if (!given) {
    conclude(result, options.level,
             text("the level jumped after ", dates_in_words(result.break_indices)),
             "there is no evidence of a step in level");
  }
  note_spikes(finder, result);
  BrokenTrend trend = fit_broken_trend(y.values - levels, shape, {});
  trend.fitted += levels;
  trend.slopes = Vector::Constant(sizes.size(), trend.slopes[0]);
  trend.steps = sizes;
  return trend;
}

}  // namespace

TrendTestResult trend_break(const VectorView& y, const TrendTestOptions& options) {
  const ScaledSeries scaled = scaled_series(y, kFewestSlopeObservations);
  const TrendShape shape = checked_trend_shape(y.size(), options);
  const bool steps = options.model == TrendModel::kLevel;
  const Index most =
      checked_break_limit(count_options_of(options), y.size() / (steps ? 3 : shape.min_size) - 1);
  require(
      !scaled.is_rounding_error(differences_of(differences_of(scaled.values)).squaredNorm() / 16),
      "y is a straight line, so it has no break and no noise to test against.");
  TrendTestResult result;
  result.nobs = y.size();
  introduce_trend_test(options, most, result);
  const BrokenTrend trend =
      (steps ? study_steps : study_turns)(scaled, shape, most, options, result);
  if (options.n_breaks) state_given_dates(result.break_indices, result);
  result.settings.emplace_back("root", trend.root);
  describe_growth(scaled, shape, trend, result);
  const bool at_limit =
      !options.n_breaks && static_cast<Index>(result.break_indices.size()) == most;
  note_count_limits(result.break_indices, at_limit, result.date_laws, result);
  return result;
}

}  // namespace structbreak
