#include "inputs/panel_grid.hpp"

#include <algorithm>

#include "inputs/panel_checks.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"

namespace structbreak {
namespace {

/// Each unit's rows in time order, and one row for each distinct date.
struct RowsByUnit {
  std::vector<std::vector<Index>> own;
  std::vector<Index> dates;
};

RowsByUnit rows_by_unit(const Calendar& calendar, const VectorView& units) {
  RowsByUnit found{std::vector<std::vector<Index>>(static_cast<Index>(units.maxCoeff()) + 1), {}};
  for (const Index row : calendar.sorted_rows()) {
    if (found.dates.empty() || calendar.earlier(found.dates.back(), row))
      found.dates.push_back(row);
    found.own[static_cast<Index>(units[row])].push_back(row);
  }
  return found;
}

void refuse_repeated_cells(const Calendar& calendar, const VectorView& units,
                           const RowsByUnit& rows) {
  std::vector<std::array<Index, 2>> pairs;
  for (const std::vector<Index>& own : rows.own) {
    for (std::size_t i = 1; i < own.size(); ++i) {
      if (!calendar.earlier(own[i - 1], own[i])) pairs.push_back({own[i - 1], own[i]});
    }
  }
  if (pairs.empty()) return;
  const auto [first, second] = pairs[0];
  fail("The panel has a duplicate: ", Unit{static_cast<Index>(units[first])}, " at ", Date{first},
       " is in rows ", first + 1, " and ", InputRow{second}, " (", pairs.size(),
       " surplus in all). Keep one row per unit and date.");
}

[[noreturn]] void fail_unbalanced(const Calendar& calendar, const RowsByUnit& rows,
                                  const PanelGrid& grid) {
  const std::vector<Index>& own = rows.own[grid.left_out[0]];
  std::size_t lacking = 0;
  while (lacking < own.size() && !calendar.earlier(rows.dates[lacking], own[lacking])) ++lacking;
  fail("The panel is unbalanced: ", Unit{grid.left_out[0]}, " has no row for ",
       Date{rows.dates[lacking]}, ", and ", grid.left_out.size(), " of ", rows.own.size(),
       " units lack some of the ", rows.dates.size(), " dates. ",
       grid.units.empty() ? "Keep only the dates that all units share." : kBalanceAdvice,
       kUnbalancedAdvice);
}

}  // namespace

PanelGrid lay_out(const Calendar& calendar, const VectorView& units, Missing missing,
                  bool unbalanced) {
  require(units.size() > 0, "The panel has no rows.");
  require(units.size() == calendar.size(), "Each row needs one unit and one date.");
  check_keys(units, "unit");
  check_keys(calendar.times, "date");
  require(units.minCoeff() >= 0 && units.maxCoeff() < static_cast<double>(units.size()),
          "The units' codes must count from 0.");
  require(calendar.scale != TimeScale::kLabels, "The dates, such as \"", Date{0},
          "\", cannot be put in order. Use numbers, dates, ordered categories, or text of one of "
          "the forms 1898, 1984Q1, 1985-09 or 1985-09-23.");
  const RowsByUnit rows = rows_by_unit(calendar, units);
  refuse_repeated_cells(calendar, units, rows);
  PanelGrid grid;
  for (Index unit = 0; unit < static_cast<Index>(rows.own.size()); ++unit) {
    (unbalanced || rows.own[unit].size() == rows.dates.size() ? grid.units : grid.left_out)
        .push_back(unit);
  }
  if (!grid.left_out.empty() && (missing == Missing::kRaise || grid.units.empty())) {
    fail_unbalanced(calendar, rows, grid);
  }
  const auto periods = static_cast<Index>(rows.dates.size());
  check_value_count(periods * static_cast<Index>(grid.units.size()));
  grid.rows.setConstant(periods, static_cast<Index>(grid.units.size()), -1);
  for (Index column = 0; column < grid.rows.cols(); ++column) {
    Index period = 0;
    for (const Index row : rows.own[grid.units[column]]) {
      while (calendar.earlier(rows.dates[period], row)) ++period;
      grid.rows(period, column) = static_cast<double>(row);
    }
  }
  for (Index period = 0; period < periods; ++period) {
    const double first = grid.rows(period, 0);
    grid.dates.push_back(first < 0 ? rows.dates[period] : static_cast<Index>(first));
  }
  return grid;
}

}  // namespace structbreak
