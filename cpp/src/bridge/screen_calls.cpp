// A screen runs in rounds. A simulated p-value cannot fall below one over its draws, which may be
// too coarse to survive the adjustment; such columns are run again with ten times as many.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "bridge/calls.hpp"
#include "bridge/panel_parts.hpp"
#include "bridge/records.hpp"
#include "bridge/screen_rows.hpp"
#include "distributions/multiple_testing.hpp"
#include "distributions/significance.hpp"
#include "numeric/limits.hpp"
#include "series/shift_batch.hpp"

namespace structbreak::bridge {
namespace {

enum class Missing { kRaise, kDrop };
constexpr std::array<std::string_view, 2> choice_names(Missing /*tag*/) {
  return {"raise", "drop"};
}

struct ScreenRound {
  Vector adjusted;
  Vector conclusion;
  std::vector<Index> pending;
  Index replications = 0;
};

/// `last` are the replications of the round just run, unless they were the test's own default.
ScreenRound weigh_round(const VectorView& pvalues, const VectorView& draws,
                        const VectorView& conclusions, Adjustment adjustment,
                        std::optional<Index> last, bool fixed) {
  constexpr double kMostDraws = 1e7;
  ScreenRound round{adjusted_pvalues(pvalues, adjustment), conclusions, {}, 0};
  // With these draws, a lone column can reach half the 5% threshold of either adjustment.
  const auto tests = static_cast<double>((pvalues.array() == pvalues.array()).count());
  const double enough = std::min(40 * tests, kMostDraws) - 1;
  double most = 0;
  for (Index i = 0; i < pvalues.size(); ++i) {
    if (std::isnan(pvalues[i]) || rejects({round.adjusted[i]})) continue;
    if (conclusions[i] == static_cast<int>(Conclusion::kChange) && rejects({pvalues[i]})) {
      round.conclusion[i] = static_cast<int>(Conclusion::kNoChange);
    }
    const bool coarse = pvalues[i] * (draws[i] + 1) < kEnoughExceedances + 0.5;
    if (fixed || adjustment == Adjustment::kNone || !coarse || draws[i] >= enough) continue;
    round.pending.push_back(i);
    most = std::max(most, draws[i]);
  }
  // Every round raises the count, so the rounds end even if a test makes fewer draws than asked.
  most = std::max(most, static_cast<double>(last.value_or(0)));
  round.replications = static_cast<Index>(std::min(10 * (most + 1) - 1, enough));
  if (last && round.replications <= *last) round.pending.clear();
  return round;
}

ScreenTest read_screen_test(const Arguments& arguments) {
  ScreenTest test;
  test.name = arguments.required<std::string>("test");
  const Value* options = arguments.find("options");
  // R cannot tell an empty record from an empty list.
  const List* list = options == nullptr ? nullptr : std::get_if<List>(options);
  if (list == nullptr || !list->empty()) arguments.read("options", test.options);
  test.drop_missing = arguments.value_or("missing", Missing::kRaise) == Missing::kDrop;
  arguments.read("level", test.level);
  test.simulation = arguments.simulation();
  return test;
}

ScreenRows screen_all(const PanelView& y, const ScreenTest& test) {
  check_length(y.periods, "Each column");
  std::vector<Index> columns(y.units);
  std::iota(columns.begin(), columns.end(), 0);
  ScreenRows rows(y.units);
  screen_columns(y, columns, test, rows);
  return rows;
}

Record rows_record(ScreenRows rows) {
  Record record;
  put(record, "statistic", std::move(rows.statistic));
  put(record, "pvalue", std::move(rows.pvalue));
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

/// One message for every column points at an option or at the length, not at a column.
void raise_common_error(const ScreenRows& rows) {
  if (rows.errors.empty() || static_cast<Index>(rows.errors.size()) < rows.pvalue.size()) return;
  const std::string& first = rows.errors.begin()->second;
  const auto same = [&](const auto& error) { return error.second == first; };
  require(!std::all_of(rows.errors.begin(), rows.errors.end(), same), first);
}

Value call_screen(const Arguments& arguments) {
  const PanelView y = panel_of(arguments.required<Array>("y"), "frame");
  const auto adjustment = arguments.value_or("adjust", Adjustment::kFdr);
  ScreenTest test = read_screen_test(arguments);
  std::optional<Index>& replications = test.simulation.replications;
  const bool fixed = replications.has_value();
  ScreenRows rows = screen_all(y, test);
  raise_common_error(rows);
  while (true) {
    ScreenRound round =
        weigh_round(rows.pvalue, rows.draws, rows.conclusion, adjustment, replications, fixed);
    if (round.pending.empty()) {
      rows.conclusion = std::move(round.conclusion);
      Record record = rows_record(std::move(rows));
      put(record, "adjusted_pvalue", std::move(round.adjusted));
      return record;
    }
    replications = round.replications;
    screen_columns(y, round.pending, test, rows);
  }
}

Value call_screen_rows(const Arguments& arguments) {
  return rows_record(
      screen_all(panel_of(arguments.required<Array>("y"), "frame"), read_screen_test(arguments)));
}

Value call_screen_round(const Arguments& arguments) {
  const auto pvalues = arguments.series("pvalue");
  const auto draws = arguments.series("draws");
  const auto conclusions = arguments.series("conclusion");
  require(draws.size() == pvalues.size() && conclusions.size() == pvalues.size(),
          "pvalue, draws and conclusion must have the same length.");
  ScreenRound round =
      weigh_round(pvalues, draws, conclusions, arguments.value_or("adjust", Adjustment::kFdr),
                  arguments.value_or<std::optional<Index>>("replications", {}),
                  arguments.value_or("fixed", false));
  Record record;
  put(record, "adjusted_pvalue", std::move(round.adjusted));
  put(record, "conclusion", std::move(round.conclusion));
  put(record, "pending", round.pending);
  put(record, "replications", round.replications);
  return record;
}

}  // namespace

void add_screen_calls(Calls& calls) {
  calls["screen"] = call_screen;
  calls["screen_rows"] = call_screen_rows;
  calls["screen_round"] = call_screen_round;
}

}  // namespace structbreak::bridge
