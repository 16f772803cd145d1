#pragma once
// One test of a single series over the columns of an array.
//
// A screen runs in rounds. A simulated p-value cannot fall below one over its draws, which may be
// too coarse to survive the adjustment; such columns are run again with ten times as many.
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "distributions/multiple_testing.hpp"
#include "inputs/arrange.hpp"
#include "structbreak/panel.hpp"
#include "structbreak/result.hpp"
#include "structbreak/simulation.hpp"

namespace structbreak {

inline constexpr double kAbsent = std::numeric_limits<double>::quiet_NaN();

struct ScreenRow {
  double statistic = kAbsent;
  double pvalue = kAbsent;
  double draws = kAbsent;
  std::optional<Index> break_index;
  double change = kAbsent;
  std::optional<Conclusion> conclusion;
};

/// Tests one series after another, for one thread.
using ColumnTest = std::function<ScreenRow(const VectorView& y)>;

struct ScreenTest {
  std::function<ColumnTest(const Simulation&)> make;
  Missing missing = Missing::kRaise;
  Simulation simulation;
  double level = 0.05;  ///< Of the adjusted p-values, and the one that `make` gives the test.
};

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
  Vector adjusted_pvalue;               ///< Set by `screen`.
  std::map<Index, std::string> errors;  ///< Their marks count the input's rows.
};

/// One round over all columns, on threads. A row depends on nothing but its column and `test`.
ScreenRows screen_once(const PanelView& y, const ScreenTest& test);

struct ScreenRound {
  Vector adjusted;
  Vector conclusion;
  std::vector<Index> pending;  ///< The columns to run again,
  Index replications = 0;      ///< and their draws.
};

/// `last` are the replications of the round just run, unless they were the test's own default.
ScreenRound weigh_round(const VectorView& pvalues, const VectorView& draws,
                        const VectorView& conclusions, Adjustment adjustment, double level,
                        std::optional<Index> last, bool fixed);

/// All the rounds. @throws InputError if every column fails for the same reason.
ScreenRows screen(const PanelView& y, ScreenTest test, Adjustment adjustment);

}  // namespace structbreak
