#include <algorithm>
#include <cmath>
#include <memory>

#include "bridge/catalogue.hpp"
#include "distributions/simulated_law.hpp"

namespace structbreak::bridge {
namespace {

/// Of several breaks, the row shows the largest change in the regimes' first coefficient or root.
ScreenRow row_of(const Fields& result) {
  ScreenRow row{result.value_or("statistic", kAbsent),
                result.value_or("pvalue", kAbsent),
                result.part("settings").value_or("replications", kAbsent),
                result.value_or<std::optional<Index>>("break_index", {}),
                kAbsent,
                result.value_or<std::optional<Conclusion>>("conclusion", {})};
  const auto breaks = result.value_or<std::vector<Index>>("break_indices", {});
  std::vector<double> levels;
  for (const Fields& regime : result.parts("regimes")) {
    levels.push_back(regime.has("coefficients") ? regime.get<Vector>("coefficients")[0]
                                                : regime.value_or("root", kAbsent));
  }
  for (std::size_t i = 1; i < levels.size(); ++i) {
    const double change = levels[i] - levels[i - 1];
    if (std::abs(change) <= std::abs(row.change)) continue;
    row.change = change;
    if (!breaks.empty()) row.break_index = breaks[i - 1];
  }
  return row;
}

const Entry& screened_entry(const std::string& name) {
  std::vector<std::string> names;
  for (const Entry& entry : catalogue()) {
    if (entry.screens && entry.name == name) return entry;
    if (entry.screens) names.emplace_back(entry.name);
  }
  fail(literal(name), " is not a test of one series. Use one of ", joined(names), ".");
}

ColumnTest column_test(const Entry& entry, const Record& options, double level,
                       std::optional<double> decide_at, const Simulation& simulation) {
  // The first entry of a name wins, so these come before the user's options.
  Record given{{"y", Array{nullptr, {0}, {1}, {}}}, {"level", level}};
  const std::vector<Parameter> taken = entry.parameters();
  const auto is_seed = [](const Parameter& parameter) { return parameter.name == "seed"; };
  if (std::any_of(taken.begin(), taken.end(), is_seed)) {
    put(given, "seed", static_cast<Index>(simulation.seed));
    put(given, "threads", simulation.threads);
  }
  if (simulation.replications) put(given, "replications", simulation.replications);
  given.insert(given.end(), options.begin(), options.end());
  const Caller caller{Language::kCpp, simulation.progress};
  Arguments arguments(given, caller);
  entry.prepare(arguments);
  arguments.refuse_undeclared(entry.name);
  if (ColumnTest batch = entry.batch != nullptr ? entry.batch(arguments, decide_at) : nullptr) {
    return batch;
  }
  return [&entry, given, caller](const VectorView& y) mutable {
    given[0].second = Array{y.data(), {y.size()}, {1}, {}};
    return row_of(Fields(std::get<Record>(call(entry.name, given, caller))));
  };
}

ScreenTest read_screen_test(Arguments& arguments, std::optional<double> decide_at) {
  const auto name = arguments.value_or<std::string>("test", "mean_shift");
  ScreenTest test;
  arguments.read("level", test.level);
  test.make = [name, level = test.level, decide_at,
               options = arguments.fields("options")](const Simulation& simulation) {
    return column_test(screened_entry(name), options.record(), level, decide_at, simulation);
  };
  arguments.read("missing", test.missing);
  test.simulation = arguments.simulation();
  return test;
}

Record rows_record(ScreenRows rows) {
  Record record;
  put(record, "statistic", std::move(rows.statistic));
  put(record, "pvalue", std::move(rows.pvalue));
  put(record, "adjusted_pvalue", std::move(rows.adjusted_pvalue));
  put(record, "draws", std::move(rows.draws));
  put(record, "break_index", std::move(rows.break_index));
  put(record, "break_row", std::move(rows.break_row));
  put(record, "change", std::move(rows.change));
  put(record, "nobs", std::move(rows.nobs));
  put(record, "conclusion", std::move(rows.conclusion));
  put(record, "conclusions",
      std::vector<Conclusion>{Conclusion::kChange, Conclusion::kNoChange,
                              Conclusion::kInconclusive});
  std::vector<Index> columns;
  std::vector<std::string> errors;
  for (const auto& [column, error] : rows.errors) {
    columns.push_back(column);
    errors.push_back(error);
  }
  put(record, "error_columns", columns);
  put(record, "errors", errors);
  return record;
}

Job prepare_screen(Arguments& arguments) {
  const PanelView y = arguments.panel("y");
  const auto adjustment = arguments.value_or("adjust", Adjustment::kFdr);
  return [=, test = read_screen_test(arguments, {})] {
    return rows_record(screen(y, test, adjustment));
  };
}

// A wrapper that sends columns to an executor runs the rounds itself, with these two.
Job prepare_screen_rows(Arguments& arguments) {
  const PanelView y = arguments.panel("y");
  const auto level = arguments.value_or<std::optional<double>>("decide_at", {});
  return
      [y, test = read_screen_test(arguments, level)] { return rows_record(screen_once(y, test)); };
}

Job prepare_screen_round(Arguments& arguments) {
  const auto pvalues = arguments.series("pvalue");
  const auto draws = arguments.series("draws");
  const auto conclusions = arguments.series("conclusion");
  const auto adjustment = arguments.value_or("adjust", Adjustment::kFdr);
  const auto last = arguments.value_or<std::optional<Index>>("replications", {});
  const bool fixed = arguments.value_or("fixed", false);
  const double level = arguments.value_or("level", ScreenTest().level);
  return [=] {
    check_level(level);
    require(draws.size() == pvalues.size() && conclusions.size() == pvalues.size(),
            "pvalue, draws and conclusion must have the same length.");
    ScreenRound round = weigh_round(pvalues, draws, conclusions, adjustment, level, last, fixed);
    Record record;
    put(record, "adjusted_pvalue", std::move(round.adjusted));
    put(record, "conclusion", std::move(round.conclusion));
    put(record, "pending", round.pending);
    put(record, "replications", round.replications);
    return record;
  };
}

}  // namespace

void add_screen(Catalogue& entries) {
  entries.push_back({"screen", prepare_screen, Shape::kColumns,
                     "Run one test on every column, and adjust the p-values for their number."});
  entries.push_back({"screen_rows", prepare_screen_rows});
  entries.push_back({"screen_round", prepare_screen_round});
}

}  // namespace structbreak::bridge
