// The input rules, which the wrappers call before a method. Rows and units are counted from 0.
#include <algorithm>
#include <numeric>

#include "bridge/catalogue.hpp"
#include "inputs/arrange.hpp"
#include "inputs/panel_checks.hpp"
#include "inputs/panel_grid.hpp"

namespace structbreak::bridge {
namespace {

std::vector<Index> counting(Index count) {
  std::vector<Index> places(count);
  std::iota(places.begin(), places.end(), 0);
  return places;
}

/// Null if they are all `count` in order, so that the wrapper need copy nothing.
Value places_value(const std::vector<Index>& places, Index count) {
  const auto size = static_cast<Index>(places.size());
  if (size == count && std::is_sorted(places.begin(), places.end())) return {};
  Vector numbers(size);
  std::copy(places.begin(), places.end(), numbers.data());
  return to_value(std::move(numbers));
}

/// `variables` are y and the regressors. Those of a panel have a column for each unit, and
/// `left_out` names the units that its grid did not take.
Job prepare_arrange(Arguments& arguments) {
  const Fields calendar = arguments.fields("calendar");
  const auto variables = arguments.panels("variables");
  const auto missing = arguments.value_or("missing", Missing::kRaise);
  const bool panel = arguments.value_or("panel", false);
  const bool unbalanced = arguments.value_or("unbalanced", false);
  const auto name = arguments.value_or<std::string>("name", "y");
  const auto left_out = arguments.value_or<std::vector<std::string>>("left_out", {});
  return [=] {
    Arrangement found;
    if (calendar.has("times")) {
      found = order_rows(calendar_from(calendar));
    } else if (!variables.empty()) {
      found.rows = counting(variables[0].periods);
    }
    const auto periods = static_cast<Index>(found.rows.size());
    const Index units = variables.empty() ? 0 : variables[0].units;
    found.units = counting(units);
    for (Index j = 0; j < static_cast<Index>(variables.size()); ++j) {
      require(variables[j].periods == periods && variables[j].units == units && units > 0,
              "Each variable needs a row for each date and a column for each unit.");
      if (!panel || unbalanced || missing == Missing::kDrop) continue;
      checked_magnitude(variables[j], j == 0 ? name : text(Regressor{j - 1}));
    }
    if (unbalanced) drop_empty_dates(variables, found);
    if (missing == Missing::kDrop && panel && !unbalanced)
      drop_incomplete_units(variables, left_out, found);
    if (missing == Missing::kDrop && !panel) drop_incomplete_rows(variables, found);
    return Record{{"rows", places_value(found.rows, periods)},
                  {"units", places_value(found.units, units)},
                  {"notes", to_value(found.notes)},
                  {"dropped", to_value(found.dropped)}};
  };
}

Job prepare_lay_out(Arguments& arguments) {
  const Fields calendar = arguments.fields("calendar");
  const auto units = arguments.series("units");
  const bool unbalanced = arguments.value_or("unbalanced", false);
  return [=, missing = arguments.value_or("missing", Missing::kRaise)] {
    PanelGrid grid = lay_out(calendar_from(calendar), units, missing, unbalanced);
    return Record{{"rows", to_value(std::move(grid.rows))},
                  {"dates", to_value(grid.dates)},
                  {"units", to_value(grid.units)},
                  {"left_out", to_value(grid.left_out)}};
  };
}

Job prepare_holds_dates(Arguments& arguments) {
  return [calendar = arguments.fields("calendar")] {
    return Record{{"holds_dates", calendar_from(calendar).holds_dates()}};
  };
}

}  // namespace

void add_inputs(Catalogue& entries) {
  entries.push_back({"arrange", prepare_arrange});
  entries.push_back({"lay_out", prepare_lay_out});
  entries.push_back({"holds_dates", prepare_holds_dates});
}

}  // namespace structbreak::bridge
