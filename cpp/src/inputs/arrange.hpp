#pragma once
// Which rows of the input a method uses, and in what order. Marks count the rows as they were
// given.
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "inputs/calendar.hpp"
#include "structbreak/panel.hpp"

namespace structbreak {

enum class Missing { kRaise, kDrop };
constexpr std::array<std::string_view, 2> choice_names(Missing /*tag*/) {
  return {"raise", "drop"};
}

struct Arrangement {
  std::vector<Index> rows;
  std::vector<Index> units;  ///< Of a panel.
  std::vector<std::string> notes;
  std::optional<Index> dropped;  ///< Rows or, of a panel, units. Set if dropping was asked for.
};

/// The rows in time order. @throws InputError for a row with no date, or a date that is repeated.
Arrangement order_rows(const Calendar& calendar);

/// Leaves out the rows in which a variable is missing. Each variable has one column.
/// @throws InputError if none is left.
void drop_incomplete_rows(const std::vector<PanelView>& variables, Arrangement& arrangement);

/// Leaves out the dates that no unit has in full, as after a lag, unless that is all of them.
void drop_empty_dates(const std::vector<PanelView>& variables, Arrangement& arrangement);

/// Leaves out those dates, and then the units that have a gap.
/// `absent` names the units that were left out before. @throws InputError if none is left.
void drop_incomplete_units(const std::vector<PanelView>& variables, std::vector<std::string> absent,
                           Arrangement& arrangement);

}  // namespace structbreak
