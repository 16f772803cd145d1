#include "bridge/calls.hpp"
#include "bridge/panel_parts.hpp"
#include "bridge/records.hpp"
#include "structbreak/panel_constancy.hpp"

namespace structbreak::bridge {
namespace {

std::vector<PanelView> read_panels(const Arguments& arguments, std::string_view name) {
  std::vector<PanelView> panels;
  for (const Array& array : arguments.value_or(name, std::vector<Array>())) {
    panels.push_back(panel_of(array, name));
  }
  return panels;
}

template <class Method>
auto run_on_panel(const Arguments& arguments, Method method) {
  PanelConstancyOptions options;
  arguments.read("statistic", options.statistic);
  arguments.read("slopes", options.slopes);
  arguments.read("sup_form", options.sup_form);
  arguments.read("trim", options.trim);
  arguments.read("covariance", options.covariance);
  arguments.read("bandwidth", options.bandwidth);
  arguments.read("diagonal", options.diagonal);
  arguments.read("pooled_residuals", options.pooled_residuals);
  arguments.read("center", options.center);
  arguments.read("c_bar", options.c_bar);
  arguments.read("pvalue", options.pvalue);
  options.progress = arguments.simulation().progress;
  const auto y = arguments.required<Array>("y");
  return method(panel_of(y, "y"), read_panels(arguments, "x"), read_panels(arguments, "fixed"),
                options);
}

Record constancy_record(PanelConstancyResult result) {
  Record record = test_record(result);
  put(record, "n_units", result.n_units);
  put(record, "path", std::move(result.path));
  put(record, "break_index", result.break_index);
  put(record, "slopes_verdict", result.slopes_verdict);
  List steps;
  for (auto& step : result.steps) steps.emplace_back(constancy_record(std::move(step)));
  record.emplace_back("steps", std::move(steps));
  return record;
}

Value call_panel_constancy(const Arguments& arguments) {
  return constancy_record(
      run_on_panel(arguments, [](const auto&... given) { return panel_constancy(given...); }));
}

Value call_panel_units(const Arguments& arguments) {
  PanelUnits units =
      run_on_panel(arguments, [](const auto&... given) { return panel_units(given...); });
  Record record;
  put(record, "statistics", std::move(units.statistics));
  put(record, "pvalues", std::move(units.pvalues));
  put(record, "adjusted_pvalues", std::move(units.adjusted_pvalues));
  put(record, "break_indices", units.break_indices);
  put(record, "paths", std::move(units.paths));
  put(record, "first", units.first);
  return record;
}

}  // namespace

void add_panel_constancy_calls(Calls& calls) {
  calls["panel_constancy"] = call_panel_constancy;
  calls["panel_units"] = call_panel_units;
}

}  // namespace structbreak::bridge
