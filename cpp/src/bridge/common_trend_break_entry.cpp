#include <algorithm>

#include "bridge/catalogue.hpp"
#include "bridge/method_records.hpp"
#include "numeric/figures.hpp"
#include "numeric/parallel.hpp"
#include "structbreak/common_trend_break.hpp"
#include "structbreak/distributions.hpp"
#include "variance/estimators.hpp"

namespace structbreak::bridge {
namespace {

Job prepare_common_trend_break(Arguments& arguments) {
  const PanelView y = arguments.panel("y");
  TrendBreakOptions options;
  arguments.read_except("model", options.model, {TrendModel::kLevel});
  arguments.read("trim", options.trim);
  PValue pvalue = PValue::kNone;
  arguments.read_except("pvalue", pvalue, {PValue::kAuto, PValue::kAsymptotic});
  const double level = arguments.value_or("level", kLevels[1]);
  options.simulation = arguments.simulation();
  return [=] {
    const bool tested = pvalue == PValue::kBootstrap;
    require(tested || pvalue == PValue::kNone, R"(pvalue must be "none" or "bootstrap" here, not )",
            pvalue, ".");
    reject_ignored(!tested && level != kLevels[1], "level", R"(pvalue = "none")");
    check_simulation(options.simulation);
    return record_of(
        tested ? test_common_trend_break(y, options, level) : common_trend_break(y, options),
        options.simulation.threads);
  };
}

/// The least value, the quartiles and the largest.
Vector five_numbers(Vector values) {
  std::sort(values.data(), values.data() + values.size());
  Vector summary(5);
  for (Index i = 0; i < summary.size(); ++i) {
    const Index below = i * (values.size() - 1) / 4;
    const double beyond = static_cast<double>(i * (values.size() - 1) % 4) / 4;
    summary[i] = values[below] + (beyond > 0 ? beyond * (values[below + 1] - values[below]) : 0);
  }
  return summary;
}

Table unit_trend_table(const Fields& result) {
  constexpr Index kMostShown = 20;
  const auto units = result.get<Index>("n_units");
  Table table{{"Unit", "slope", "slope change"}, {}};
  std::vector<const char*> fields{"slopes", "slope_changes"};
  if (result.part("settings").get<TrendModel>("model") == TrendModel::kDisjoint) {
    table.header.emplace_back("level change");
    fields.push_back("level_changes");
  }
  if (units > kMostShown) {
    table.header[0] = text("Over ", units, " units");
    table.rows = {{"lowest"}, {"25%"}, {"median"}, {"75%"}, {"highest"}};
  } else {
    for (Index unit = 0; unit < units; ++unit) table.rows.push_back({text(UnitName{unit})});
  }
  for (const char* field : fields) {
    auto values = result.get<Vector>(field);
    require(values.size() == units, field, " must have a value for each unit.");
    if (units > kMostShown) values = five_numbers(std::move(values));
    for (Index i = 0; i < values.size(); ++i) table.rows[i].push_back(figure(values[i]));
  }
  return table;
}

/// The wrapper adds `interval`, the record of "trend_break_interval", or else that call's
/// `refusal`.
void describe_common_trend_break(const Fields& result, Description& page) {
  page.facts.insert_after("Observations", "Periods", page.facts["Observations"]);
  page.facts.remove("Observations");
  page.facts.insert_after("Periods", "Units", text(result.get<Index>("n_units")));
  describe_break_date(result, false, page);
  if (result.has("interval")) {
    const Fields found = result.part("interval");
    page.facts[interval_heading(result)] =
        text(interval_text(found.part("interval")), "; ", found.get<std::string>("method"), ", ",
             found.get<std::string>("errors"), " errors");
    for (auto& note : found.value_or("notes", std::vector<std::string>()))
      page.notes.push_back(note);
  } else {
    page.notes.push_back(
        "The date's interval is left out; confidence_interval() in Python, or confint() in R, asks "
        "for it. " +
        result.get<std::string>("refusal"));
  }
  const auto k = result.get<Index>("break_index");
  page.facts["Regimes"] = text(Span{0, k - 1}, ", ", Span{k, result.get<Index>("nobs") - 1});
  page.facts["SSR"] = figure(result.get<double>("ssr"));
  page.tables.push_back(unit_trend_table(result));
  if (!result.has("pvalue")) page.facts.remove("Statistic");
  if (!result.has("conclusion")) page.sentences["Estimate"] = result.get<std::string>("verdict");
}

}  // namespace

Record record_of(TrendBreakResult result, std::optional<Index> threads) {
  if (result.test) static_cast<Result&>(*result.test) = result;
  Record record = result.test ? test_record(*result.test) : result_record(result);
  put(record, "n_units", result.units);
  put(record, "break_index", result.break_index);
  put(record, "ssr", result.ssr);
  put(record, "path", std::move(result.path));
  put(record, "intercepts", std::move(result.intercepts));
  put(record, "slopes", std::move(result.slopes));
  put(record, "slope_changes", std::move(result.slope_changes));
  put(record, "level_changes", std::move(result.level_changes));
  if (!result.test) put(record, "verdict", result.verdict);
  put(record, "threads", threads);
  return record;
}

void add_common_trend_break(Catalogue& entries) {
  entries.push_back({"common_trend_break", prepare_common_trend_break, Shape::kPanel,
                     "Date a break in trend that all units of a panel share.",
                     describe_common_trend_break});
}

}  // namespace structbreak::bridge
