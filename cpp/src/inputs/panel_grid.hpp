#pragma once
#include <string>
#include <vector>

#include "inputs/arrange.hpp"

namespace structbreak {

/// The rows of a long frame, laid out by date and unit.
struct PanelGrid {
  Matrix rows;                  ///< T x N rows of the frame, or -1 where a unit lacks a date.
  std::vector<Index> dates;     ///< A row for each date.
  std::vector<Index> units;     ///< The code of each column.
  std::vector<Index> left_out;  ///< The codes of the units that lack a row.
};

/// `units` holds a code for each row, from 0 in the order that the columns are to have.
/// @throws InputError if a row has no unit or date, the dates have no order, a unit has a date
/// twice, or it lacks one and may be neither dropped nor `unbalanced`.
PanelGrid lay_out(const Calendar& calendar, const VectorView& units, Missing missing,
                  bool unbalanced);

}  // namespace structbreak
