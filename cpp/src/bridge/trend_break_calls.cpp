#include "bridge/calls.hpp"
#include "bridge/panel_parts.hpp"
#include "bridge/records.hpp"
#include "structbreak/common_trend_break.hpp"

namespace structbreak::bridge {
namespace {

void read_trend_options(const Arguments& arguments, TrendBreakOptions& options) {
  arguments.read("model", options.model);
  arguments.read("trim", options.trim);
  options.simulation = arguments.simulation();
}

Value call_common_trend_break(const Arguments& arguments) {
  TrendBreakOptions options;
  read_trend_options(arguments, options);
  TrendBreakResult result =
      common_trend_break(panel_of(arguments.required<Array>("y"), "y"), options);
  Record record = result_record(result);
  put(record, "n_units", result.units);
  put(record, "break_index", result.break_index);
  put(record, "ssr", result.ssr);
  put(record, "path", std::move(result.path));
  put(record, "intercepts", std::move(result.intercepts));
  put(record, "slopes", std::move(result.slopes));
  put(record, "slope_changes", std::move(result.slope_changes));
  put(record, "level_changes", std::move(result.level_changes));
  put(record, "verdict", result.verdict);
  return record;
}

Value call_trend_break_interval(const Arguments& arguments) {
  TrendIntervalOptions options;
  read_trend_options(arguments, options);
  arguments.read("confidence_level", options.confidence_level);
  arguments.read("method", options.method);
  arguments.read("errors", options.errors);
  arguments.read("factors", options.factors);
  arguments.read("n_factors", options.n_factors);
  const TrendInterval interval =
      trend_break_interval(panel_of(arguments.required<Array>("y"), "y"), options);
  Record record = result_record(interval);
  put(record, "interval", static_cast<const DateInterval&>(interval));
  put(record, "break_index", interval.break_index);
  put(record, "ssr", interval.ssr);
  put(record, "errors", interval.errors);
  return record;
}

}  // namespace

void add_trend_break_calls(Calls& calls) {
  calls["common_trend_break"] = call_common_trend_break;
  calls["trend_break_interval"] = call_trend_break_interval;
}

}  // namespace structbreak::bridge
