#include "inputs/calendar.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "inputs/date_text.hpp"
#include "inputs/spacing.hpp"
#include "numeric/messages.hpp"

namespace structbreak {

bool Calendar::holds_dates() const {
  constexpr double kFirstYear = 1000;
  constexpr double kLastYear = 2999;
  if (scale != TimeScale::kNumbers) return scale > TimeScale::kNumbers;
  return (times.array() >= kFirstYear && times.array() <= kLastYear).all();
}

std::vector<Index> Calendar::sorted_rows() const {
  std::vector<Index> rows(size());
  std::iota(rows.begin(), rows.end(), 0);
  const auto before = [this](Index row, Index other) { return earlier(row, other); };
  if (!std::is_sorted(rows.begin(), rows.end(), before)) {
    std::stable_sort(rows.begin(), rows.end(), before);
  }
  return rows;
}

Calendar calendar_of_texts(const std::vector<std::string>& texts, const VectorView& codes) {
  Calendar calendar{TimeScale::kLabels, codes, {}};
  std::vector<TextDate> dates;
  for (const std::string& label : texts) {
    const auto date = read_date(label);
    if (!date || (!dates.empty() && date->form != dates[0].form)) return calendar;
    dates.push_back(*date);
  }
  if (dates.empty()) return calendar;
  const DateForm form = dates[0].form;
  calendar.scale = form == DateForm::kWhole ? TimeScale::kNumbers
                   : form == DateForm::kDay ? TimeScale::kSeconds
                                            : TimeScale::kPeriods;
  calendar.per_year = form == DateForm::kQuarter ? 4 : form == DateForm::kMonth ? 12 : 0;
  calendar.ties.setZero(codes.size());
  for (Index row = 0; row < codes.size(); ++row) {
    if (std::isnan(codes[row])) continue;
    require(codes[row] >= 0 && codes[row] < static_cast<double>(dates.size()),
            "A code of the calendar has no text.");
    const TextDate& date = dates[static_cast<std::size_t>(codes[row])];
    calendar.times[row] = date.time;
    calendar.ties[row] = date.tie;
  }
  return calendar;
}

void check_keys(const VectorView& keys, std::string_view kind) {
  for (Index row = 0; row < keys.size(); ++row) {
    if (!std::isnan(keys[row])) continue;
    fail("Row ", InputRow{row}, " has no ", kind, ". Give it one, or remove it.");
  }
}

void note_gaps(const Calendar& calendar, const std::vector<Index>& rows,
               std::vector<std::string>& notes) {
  if (!calendar.holds_dates() || rows.size() < 3) return;
  Vector times(static_cast<Index>(rows.size()));
  for (Index i = 0; i < times.size(); ++i) times[i] = calendar.times[rows[i]];
  const auto gap =
      calendar.scale == TimeScale::kSeconds ? first_uneven_stamp(times) : first_skip(times);
  if (!gap) return;
  notes.push_back(text("The dates have gaps, the first after ", Date{rows[*gap]},
                       "; the observations were treated as evenly spaced."));
}

}  // namespace structbreak
