#pragma once
// One single-series test, named as in `call`, over the columns of an array.
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "bridge/value.hpp"
#include "structbreak/panel.hpp"

namespace structbreak::bridge {

/// An entry for each column; NaN where the test has no such figure or the column failed.
struct ScreenRows {
  explicit ScreenRows(Index columns);

  Vector statistic;
  Vector pvalue;
  Vector draws;
  Vector break_index;
  Vector break_row;  ///< The input's row, from 0, of the last observation before the break.
  Vector change;
  Vector nobs;
  Vector conclusion;                    ///< A `Conclusion`.
  std::map<Index, std::string> errors;  ///< Their marks count the input's rows.
};

struct ScreenTest {
  std::string name;
  Record options;
  bool drop_missing = false;
  std::optional<double> level;  ///< Only the decision at this level is wanted.
  Simulation simulation;
};

/// Fills the rows of `columns`, on threads. A row depends on nothing but its column and `test`.
void screen_columns(const PanelView& y, const std::vector<Index>& columns, const ScreenTest& test,
                    ScreenRows& rows);

}  // namespace structbreak::bridge
