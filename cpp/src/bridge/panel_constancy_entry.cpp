#include <algorithm>
#include <cmath>
#include <numeric>

#include "bridge/catalogue.hpp"
#include "bridge/method_records.hpp"
#include "numeric/figures.hpp"
#include "structbreak/panel_constancy.hpp"

namespace structbreak::bridge {
namespace {

struct ConstancyCall {
  explicit ConstancyCall(Arguments& arguments)
      : y(arguments.panel("y")), x(arguments.panels("x")), fixed(arguments.panels("fixed")) {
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
    arguments.read("level", options.level);
    options.simulation = arguments.simulation();
  }

  PanelView y;
  std::vector<PanelView> x;
  std::vector<PanelView> fixed;
  PanelConstancyOptions options;
};

Job prepare_panel_constancy(Arguments& arguments) {
  return [given = ConstancyCall(arguments)] {
    return record_of(panel_constancy(given.y, given.x, given.fixed, given.options));
  };
}

Job prepare_panel_units(Arguments& arguments) {
  return [given = ConstancyCall(arguments)] {
    PanelUnits units = panel_units(given.y, given.x, given.fixed, given.options);
    Record record;
    put(record, "statistics", std::move(units.statistics));
    put(record, "pvalues", std::move(units.pvalues));
    put(record, "adjusted_pvalues", std::move(units.adjusted_pvalues));
    put(record, "break_indices", units.break_indices);
    put(record, "paths", std::move(units.paths));
    put(record, "first", units.first);
    return record;
  };
}

/// The most extreme first. The units share one null law, and qLL is negative.
Table unit_test_table(const Fields& units, bool bootstrap) {
  constexpr Index kMostShown = 10;
  const auto statistics = units.get<Vector>("statistics");
  const auto pvalues = units.get<std::vector<double>>("pvalues");
  const auto adjusted = units.get<std::vector<double>>("adjusted_pvalues");
  const auto breaks = units.value_or("break_indices", std::vector<Index>());
  std::vector<Index> ranking(statistics.size());
  std::iota(ranking.begin(), ranking.end(), 0);
  std::stable_sort(ranking.begin(), ranking.end(), [&](Index a, Index b) {
    return std::abs(statistics[a]) > std::abs(statistics[b]);
  });
  Table table{{"Unit", "Statistic", "P-value", bootstrap ? "Adjusted p-value" : "Holm p-value"},
              {}};
  if (statistics.size() > kMostShown) {
    table.header[0] = text("Unit (top ", kMostShown, " of ", statistics.size(), ")");
    ranking.resize(kMostShown);
  }
  if (!breaks.empty()) table.header.emplace_back("Break date");
  for (const Index unit : ranking) {
    table.rows.push_back({text(UnitName{unit}), figure(statistics[unit]),
                          pvalue_figure(pvalues.at(unit)), pvalue_figure(adjusted.at(unit))});
    if (!breaks.empty()) table.rows.back().push_back(text(Date{breaks.at(unit) - 1}));
  }
  return table;
}

/// The wrapper adds `tested`, the number of tested regressors. After a change it adds `units`, the
/// record of "panel_units", or else that call's `refusal`.
void describe_panel_constancy(const Fields& result, Description& page) {
  std::vector<std::string> tested(result.get<Index>("tested"));
  for (std::size_t j = 0; j < tested.size(); ++j)
    tested[j] = text(Regressor{static_cast<Index>(j)});
  const auto units = result.get<Index>("n_units");
  page.facts.insert_after("Observations", "Units", text(units));
  page.facts.insert_after("Units", "Slopes tested", joined(tested));
  if (result.has("break_index")) describe_break_date(result, false, page);
  Table& steps = page.tables.emplace_back(Table{{"Slopes", "Statistic", "P-value"}, {}});
  for (const Fields& step : result.parts("steps")) {
    steps.rows.push_back({steps.rows.empty() ? "homogeneous" : "heterogeneous",
                          figure(step.get<double>("statistic")), pvalue_text(step)});
  }
  if (result.get<Conclusion>("conclusion") != Conclusion::kChange || units == 1) return;
  const bool bootstrap = result.part("settings").has("bootstrap_lags");
  if (result.has("units")) page.tables.push_back(unit_test_table(result.part("units"), bootstrap));
  if (result.has("refusal")) {
    page.notes.push_back("The units cannot be tested one by one. " +
                         result.get<std::string>("refusal"));
  }
}

}  // namespace

Record record_of(PanelConstancyResult result) {
  Record record = test_record(result);
  put(record, "n_units", result.n_units);
  put(record, "path", std::move(result.path));
  put(record, "break_index", result.break_index);
  put(record, "slopes_verdict", result.slopes_verdict);
  List steps;
  for (auto& step : result.steps) steps.emplace_back(record_of(std::move(step)));
  record.emplace_back("steps", std::move(steps));
  return record;
}

void add_panel_constancy(Catalogue& entries) {
  entries.push_back({"panel_constancy", prepare_panel_constancy, Shape::kPanelRegression,
                     "Test that the slopes of a panel regression are constant over time.",
                     describe_panel_constancy});
  entries.push_back({"panel_units", prepare_panel_units});
}

}  // namespace structbreak::bridge
