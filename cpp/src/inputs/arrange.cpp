#include "inputs/arrange.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numeric/messages.hpp"

namespace structbreak {
namespace {

void refuse_repeated_dates(const Calendar& calendar, const std::vector<Index>& sorted) {
  std::optional<Index> repeat;
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    if (calendar.earlier(sorted[i - 1], sorted[i])) continue;
    repeat = std::min(repeat.value_or(sorted[i]), sorted[i]);
  }
  if (!repeat) return;
  const auto count = std::count_if(sorted.begin(), sorted.end(), [&](Index row) {
    return !calendar.earlier(row, *repeat) && !calendar.earlier(*repeat, row);
  });
  fail("The date ", Observation{*repeat}, " is a duplicate: it occurs ", count,
       " times. Keep one row per date.");
}

bool is_incomplete(const std::vector<PanelView>& variables, Index row, Index unit) {
  return std::any_of(variables.begin(), variables.end(),
                     [=](const PanelView& values) { return std::isnan(values(row, unit)); });
}

/// Moves the places that are `absent` out of `places`, and returns them.
template <class Absent>
std::vector<Index> take_out(std::vector<Index>& places, const Absent& absent) {
  std::vector<Index> kept;
  std::vector<Index> taken;
  for (const Index place : places) (absent(place) ? taken : kept).push_back(place);
  places = std::move(kept);
  return taken;
}

}  // namespace

Arrangement order_rows(const Calendar& calendar) {
  check_keys(calendar.times, "date");
  Arrangement arrangement{calendar.sorted_rows(), {}, {}, {}};
  std::vector<Index>& rows = arrangement.rows;
  refuse_repeated_dates(calendar, rows);
  const bool moved = !std::is_sorted(rows.begin(), rows.end());
  if (calendar.holds_dates()) {
    if (moved)
      arrangement.notes.emplace_back("The dates were not in order, so the data were sorted.");
    note_gaps(calendar, rows, arrangement.notes);
    return arrangement;
  }
  if (moved && calendar.scale == TimeScale::kNumbers) {
    arrangement.notes.emplace_back(
        "The index does not increase; the rows were used in the order given.");
  }
  std::iota(rows.begin(), rows.end(), 0);
  return arrangement;
}

void drop_incomplete_rows(const std::vector<PanelView>& variables, Arrangement& arrangement) {
  const auto dropped =
      take_out(arrangement.rows, [&](Index row) { return is_incomplete(variables, row, 0); });
  const Index count = arrangement.dropped.emplace(dropped.size());
  if (count == 0) return;
  const bool alone = variables.size() == 1;
  require(!arrangement.rows.empty(), "All ", count,
          alone ? " values of y are missing." : " rows have a missing value.");
  arrangement.notes.push_back(
      text(count, alone ? " missing value" : " incomplete row",
           count == 1 ? " was dropped, at " : "s were dropped, the first at ",
           Observation{dropped[0]}, "."));
}

void drop_empty_dates(const std::vector<PanelView>& variables, Arrangement& arrangement) {
  std::vector<Index> rows = arrangement.rows;
  const std::vector<Index>& units = arrangement.units;
  const auto empty = take_out(rows, [&](Index row) {
    return std::all_of(units.begin(), units.end(),
                       [&](Index unit) { return is_incomplete(variables, row, unit); });
  });
  if (rows.empty() || empty.empty()) return;
  arrangement.rows = std::move(rows);
  arrangement.notes.push_back(text("Dropped ", counted(empty.size(), "date"),
                                   " that no unit has in full, starting at ", Observation{empty[0]},
                                   "."));
}

void drop_incomplete_units(const std::vector<PanelView>& variables, std::vector<std::string> absent,
                           Arrangement& arrangement) {
  std::vector<Index>& rows = arrangement.rows;
  std::vector<Index>& units = arrangement.units;
  const std::size_t count = units.size();
  drop_empty_dates(variables, arrangement);
  const auto gapped = take_out(units, [&](Index unit) {
    return std::any_of(rows.begin(), rows.end(),
                       [&](Index row) { return is_incomplete(variables, row, unit); });
  });
  require(!rows.empty() && !units.empty(), "All ", count,
          " units have a missing value, so none would be left. Fill the gaps, or keep only the "
          "dates that all units share.");
  for (const Index unit : gapped) absent.push_back(text(UnitName{unit}));
  if (arrangement.dropped.emplace(absent.size()) == 0) return;
  arrangement.notes.push_back(text(counted(absent.size(), "incomplete unit"),
                                   absent.size() == 1 ? " was" : " were",
                                   " dropped: ", joined(absent), "."));
}

}  // namespace structbreak
