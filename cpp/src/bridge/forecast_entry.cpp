// The forecast from a result's record, which may be of any release, and from its sample.
#include <algorithm>

#include "bridge/catalogue.hpp"
#include "inputs/continuation.hpp"
#include "structbreak/forecast.hpp"

namespace structbreak::bridge {
namespace {

std::vector<Index> breaks_between(const Fields& result) {
  std::vector<Index> breaks;
  for (const Fields& regime : result.parts("regimes")) {
    if (const auto start = regime.get<Index>("start"); start > 0) breaks.push_back(start);
  }
  return breaks;
}

Matrix with_trend(const Matrix& x, Index first) {
  Matrix wider(x.rows(), x.cols() + 1);
  wider.leftCols(x.cols()) = x;
  for (Index t = 0; t < x.rows(); ++t) wider(t, x.cols()) = static_cast<double>(first + t);
  return wider;
}

/// Sorts the columns of x as the result's terms do. A term that is no column is a constant, or the
/// trend of `cointegration_break`, which joins x and its future.
Regressors regressors_from(const Fields& result, Matrix x, Index nobs, ForecastOptions& options) {
  using Names = std::vector<std::string>;
  const auto breaking = result.value_or("breaking_terms", Names{"const"});
  const auto fixed = result.value_or("fixed_terms", Names());
  const auto added = static_cast<Index>(breaking.size() + fixed.size()) - x.cols();
  const auto leads = [&](const Names& terms) {
    return added > 0 && !terms.empty() && terms[0] == "const";
  };
  if (added == 2) {
    x = with_trend(x, 1);
    options.x = with_trend(options.x, nobs + 1);
  }
  const Index count =
      std::min(static_cast<Index>(breaking.size()) - (leads(breaking) ? 1 : 0), x.cols());
  const Intercept other = leads(fixed) ? Intercept::kFixed : Intercept::kNone;
  return {x.leftCols(count), x.rightCols(x.cols() - count),
          leads(breaking) ? Intercept::kBreaking : other};
}

Decomposition decomposition_from(const Fields& result) {
  Decomposition found;
  found.form.log = result.get<bool>("in_logs");
  found.form.trend = result.get<bool>("has_trend");
  found.form.unit_root = result.get<bool>("has_unit_root");
  found.form.drift_lag = result.get<Index>("drift_lag");
  for (const Fields& wave : result.parts("waves")) {
    found.form.waves.push_back({wave.get<std::string>("cycle"), wave.get<Index>("variant"),
                                wave.get<double>("period"), wave.get<Index>("harmonics"),
                                wave.get<Index>("start")});
  }
  for (const Fields& event : result.parts("events")) {
    found.events.push_back(
        {event.get<EventKind>("kind"), event.get<Index>("index"), event.get<double>("size")});
  }
  found.break_indices = breaks_between(result);
  found.fitted = result.get<Vector>("fitted");
  found.baseline = result.get<Vector>("baseline");
  found.adjusted = result.get<Vector>("adjusted");
  return found;
}

/// The future values' own dates tell of holidays, which the calendar alone cannot.
Timeline continued_timeline(const Fields& calendar, const Fields& later, Index steps) {
  Timeline timeline = timeline_from(calendar);
  const Vector ahead = timeline_from(later).days;
  const Index nobs = timeline.days.size();
  if (nobs < 2 || steps < 1 || ahead.size() < steps || ahead[0] - timeline.days[nobs - 1] > 5 ||
      calendar_from(calendar).scale != TimeScale::kSeconds ||
      calendar_from(later).scale != TimeScale::kSeconds) {
    return timeline;
  }
  // A month's start follows the last one's end closely too.
  if (timeline.days[nobs - 1] - timeline.days[nobs - 2] > 5) return timeline;
  Vector days(nobs + steps);
  days << timeline.days, ahead.head(steps);
  return {days, {}};
}

Job prepare_forecast(Arguments& arguments) {
  const auto method = arguments.required<std::string>("method");
  const Fields result = arguments.fields("result");
  const auto y = arguments.series("y");
  const auto x = arguments.value_or("x", Matrix());
  const auto weights = arguments.value_or("weights", Vector());
  const Fields calendar = arguments.fields("calendar");
  const Fields later = arguments.fields("later");
  ForecastOptions options;
  arguments.read("steps", options.steps);
  arguments.read("future", options.x);
  arguments.read("confidence_level", options.confidence_level);
  return [=]() mutable {
    require(!result.value_or("is_derived", false),
            "This result is part of a report, which gave it transformed or adjusted data. To "
            "forecast, call find_changes or another method on your own data.");
    const auto dates = calendar.has("times") ? calendar_from(calendar) : Calendar();
    if (later.has("times")) check_follows(dates, calendar_from(later));
    const std::vector<Index> breaks = breaks_between(result);
    Forecast found;
    if (method == "find_changes") {
      found = forecast_changes(decomposition_from(result), x,
                               continued_timeline(calendar, later, options.steps), options);
    } else if (method == "trend_break") {
      found = forecast_trend(y, result.part("settings").get<TrendModel>("model"), breaks, options);
    } else {
      Regressors terms = method == "variance_break" ? Regressors{{}, x, Intercept::kFixed}
                                                    : regressors_from(result, x, y.size(), options);
      terms.weights = weights;
      found = forecast_regression(y, terms, breaks, options);
    }
    Record record = result_record(found);
    put(record, "forecast", std::move(found.values));
    put(record, "standard_error", std::move(found.standard_errors));
    put(record, "low", std::move(found.low));
    put(record, "high", std::move(found.high));
    put(record, "times", later_times(dates, options.steps));
    return record;
  };
}

}  // namespace

void add_forecast(Catalogue& entries) { entries.push_back({"forecast", prepare_forecast}); }

}  // namespace structbreak::bridge
