#include "structbreak/common_trend_break.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/simulated_law.hpp"
#include "numeric/messages.hpp"
#include "panel/trend_intervals.hpp"
#include "panel/trend_test.hpp"
#include "variance/estimators.hpp"

namespace structbreak {
namespace {

/// In the user's units, which must hold the sums of squares at every date.
double least_ssr(const TrendFit& fit) {
  require(std::isnormal(fit.ssr.maxCoeff() * fit.scale * fit.scale), "y is on a scale of ",
          fit.scale, ", whose square floating-point numbers cannot hold. Use other units.");
  return fit.ssr[fit.break_index - fit.dates.first] * fit.scale * fit.scale;
}

void note_trend_fit(const TrendFit& fit, std::vector<std::string>& notes) {
  constexpr double kDominantShare = 0.5;
  constexpr Index kUnitsThatShouldShare = 5;
  if (fit.break_index == fit.dates.first || fit.break_index == fit.dates.last) {
    notes.emplace_back(
        "The date lies on the trimming limit, so the break may be nearer the end of the sample. "
        "Try "
        "a smaller trim.");
  }
  Index noisiest = 0;
  const double most = fit.unit_ssr.maxCoeff(&noisiest);
  if (most == 0) notes.emplace_back("The broken trends fit exactly.");
  if (fit.unit_ssr.size() >= kUnitsThatShouldShare && most > kDominantShare * fit.unit_ssr.sum()) {
    notes.push_back(text("One unit, ", Unit{noisiest}, ", holds ",
                         rounded(100 * most / fit.unit_ssr.sum(), 3),
                         "% of the residual sum of squares, and weighs most in the date. Put the "
                         "units on comparable scales, such as logs."));
  }
}

void check_interval_options(const TrendIntervalOptions& options, Index periods) {
  const bool bootstrap = options.method == IntervalMethod::kBootstrap;
  const std::string chosen = text("method = ", options.method);
  require(options.confidence_level > 0 && options.confidence_level < 1,
          "confidence_level = ", options.confidence_level,
          " must be between 0 and 1; 95% is 0.95.");
  reject_ignored(bootstrap && !options.factors, "factors", chosen);
  reject_ignored(bootstrap && options.n_factors, "n_factors", chosen);
  require(periods >= kFewestTrendPeriods || (!bootstrap && options.errors != TrendErrors::kAuto),
          "The bootstrap and errors = \"auto\" need ", kFewestTrendPeriods,
          " periods, and there are ", periods,
          R"(. Use method = "asymptotic" with errors = "stationary" or "integrated".)");
}

void round_to_dates(TrendInterval& interval) {
  const auto last = static_cast<double>(interval.nobs - 1);
  const double low = std::floor(interval.lower);
  const double high = std::ceil(interval.upper);
  interval.low = static_cast<Index>(std::clamp(low, 1.0, last));
  interval.high = static_cast<Index>(std::clamp(high, 1.0, last));
  interval.clipped = interval.clipped || low < 1 || high > last;
  if (!interval.clipped) return;
  interval.notes.emplace_back(
      "The interval reaches the end of the possible dates: the data do not bound the date on that "
      "side.");
}

TrendFit checked_trend_fit(const PanelView& y, const TrendBreakOptions& options) {
  require(options.model != TrendModel::kLevel,
          R"(model must be one of "joint", "disjoint" for a panel, not "level".)");
  return fit_trend_break(y, options.model, options.trim, options.simulation);
}

TrendBreakResult date_common_break(const PanelView& y, const TrendBreakOptions& options) {
  const TrendFit fit = checked_trend_fit(y, options);
  const bool joint = options.model == TrendModel::kJoint;
  TrendBreakResult result;
  result.method = y.units > 1 ? "Date of a common break in trend" : "Date of a break in trend";
  result.nobs = y.periods;
  result.units = y.units;
  result.settings = {{"model", name_of(options.model)}, {"trim", options.trim}};
  result.break_index = fit.break_index;
  result.ssr = least_ssr(fit);
  result.path = {fit.dates.first, fit.ssr * fit.scale * fit.scale};
  result.intercepts = fit.coefficients.col(0) * fit.scale;
  result.slopes = fit.coefficients.col(1) * fit.scale;
  result.slope_changes = fit.slope_changes() * fit.scale;
  result.level_changes = fit.level_changes() * fit.scale;
  result.verdict =
      text("If the ", joint ? "slope" : "slope and level",
           " of the trend changed, the best date is after ", Observation{fit.break_index - 1}, ".");
  note_trend_fit(fit, result.notes);
  return result;
}

}  // namespace

TrendBreakResult common_trend_break(const PanelView& y, const TrendBreakOptions& options) {
  TrendBreakResult result = date_common_break(y, options);
  result.notes.insert(
      result.notes.begin(),
      "This method dates a break that is assumed to exist. It does not test for one "
      "unless asked: pvalue = \"bootstrap\" does.");
  return result;
}

TrendBreakResult test_common_trend_break(const PanelView& y, const TrendBreakOptions& options,
                                         double level) {
  check_level(level);
  check_simulation(options.simulation);
  TrendBreakResult result = date_common_break(y, options);
  const TestResult& test =
      result.test.emplace(pooled_slope_test(y, options, level, result.break_index));
  result.method = y.units > 1 ? "Test and date of a common break in trend"
                              : "Test and date of a break in trend";
  result.verdict = test.verdict;
  result.settings.insert(result.settings.end(), test.settings.begin(), test.settings.end());
  result.notes.insert(result.notes.end(), test.notes.begin(), test.notes.end());
  return result;
}

TrendInterval trend_break_interval(const PanelView& y, const TrendIntervalOptions& options) {
  check_interval_options(options, y.periods);
  const TrendFit fit = checked_trend_fit(y, options);
  TrendInterval interval;
  interval.method = name_of(options.method);
  interval.nobs = y.periods;
  interval.break_index = fit.break_index;
  interval.ssr = least_ssr(fit);
  interval.lower = interval.upper = static_cast<double>(fit.break_index);
  if (options.errors != TrendErrors::kAuto) interval.errors = options.errors;
  if (fit.unit_ssr.maxCoeff() == 0) {
    interval.notes.emplace_back(
        "The broken trends fit exactly, so the interval is the date alone.");
    round_to_dates(interval);
    return interval;
  }
  const Matrix residuals = trend_residuals(y, fit);
  require(fit.slope_changes().squaredNorm() > 1e-30 * fit.unit_ssr.mean() / std::pow(y.periods, 3),
          "No unit's slope changes at the estimated date, so the date has no interval.");
  if (options.errors == TrendErrors::kAuto) {
    interval.errors = classify_errors(fit, residuals, interval.settings);
  }
  if (options.method == IntervalMethod::kBootstrap) {
    bootstrap_interval(fit, residuals, options, interval);
  } else {
    asymptotic_interval(fit, residuals, options, interval);
  }
  round_to_dates(interval);
  return interval;
}

}  // namespace structbreak
