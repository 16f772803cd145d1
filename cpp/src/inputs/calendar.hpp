#pragma once
// The dates of the rows, as numbers. A wrapper knows its own types, and the rules are here.
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "structbreak/types.hpp"

namespace structbreak {

/// What the numbers of a calendar stand for.
enum class TimeScale {
  kLabels,   ///< Codes of labels that have no order.
  kRanks,    ///< Codes of ordered categories.
  kNumbers,  ///< The labels themselves.
  kPeriods,  ///< Counts of quarters, months or other periods.
  kSeconds,  ///< Since 1970.
};
constexpr std::array<std::string_view, 5> choice_names(TimeScale /*tag*/) {
  return {"labels", "ranks", "numbers", "periods", "seconds"};
}

struct Calendar {
  TimeScale scale = TimeScale::kLabels;
  Vector times;  ///< NaN for a row with no date.
  Vector ties;   ///< What a double cannot hold of each time, such as nanoseconds. May be empty.
  double per_year = 0;  ///< Of periods, if it is known.

  [[nodiscard]] Index size() const { return times.size(); }

  [[nodiscard]] bool earlier(Index row, Index other) const {
    return times[row] < times[other] ||
           (times[row] == times[other] && ties.size() > 0 && ties[row] < ties[other]);
  }

  /// Numbers count as dates only if they could be years. Others are often the row numbers of a
  /// frame that was sorted by a date column, and sorting by them would undo that.
  [[nodiscard]] bool holds_dates() const;

  /// The rows in time order. Those of one date keep their own order.
  [[nodiscard]] std::vector<Index> sorted_rows() const;
};

/// Row i has the label `texts[codes[i]]`. The labels are dates if all are whole numbers, or all
/// have one of the forms 1984Q1, 1985-09 and 1985-09-23 (which may go on with a time and a zone).
Calendar calendar_of_texts(const std::vector<std::string>& texts, const VectorView& codes);

/// @throws InputError at the first NaN, which is a row with no `kind`, such as "date".
void check_keys(const VectorView& keys, std::string_view kind);

/// Notes skipped periods or uneven stamps among `rows`, which are distinct dates in order.
void note_gaps(const Calendar& calendar, const std::vector<Index>& rows,
               std::vector<std::string>& notes);

}  // namespace structbreak
