#include "inputs/date_text.hpp"

#include <array>
#include <cstdint>

namespace structbreak {
namespace {

class DateCursor {
 public:
  explicit DateCursor(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }

  /// Passes the next character if it is one of `characters`.
  bool skip(std::string_view characters) {
    if (done() || characters.find(rest_[0]) == std::string_view::npos) return false;
    rest_.remove_prefix(1);
    return true;
  }

  /// Reads up to `most` digits into `value`, and returns how many.
  int digits(int most, std::int64_t& value) {
    int count = 0;
    for (value = 0; count < most && !done() && rest_[0] >= '0' && rest_[0] <= '9'; ++count) {
      value = 10 * value + (rest_[0] - '0');
      rest_.remove_prefix(1);
    }
    return count;
  }

  /// Hours, then perhaps minutes and seconds, as seconds.
  std::optional<std::int64_t> clock() {
    std::int64_t seconds = 0;
    std::int64_t part = 0;
    for (std::int64_t unit = 3600; unit > 0; unit /= 60) {
      const bool promised = unit == 3600 || skip(":");
      const int count = digits(2, part);
      if (count == 0 && !promised) break;
      if (count != 2 || part >= (unit == 3600 ? 24 : 60)) return std::nullopt;
      seconds += part * unit;
    }
    return seconds;
  }

 private:
  std::string_view rest_;
};

std::optional<std::int64_t> days_since_1970(std::int64_t year, std::int64_t month,
                                            std::int64_t day) {
  constexpr std::array<int, 12> kLengths{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  if (day < 1 || day > kLengths[month - 1] + (leap && month == 2 ? 1 : 0)) return std::nullopt;
  const auto leap_days_before = [](std::int64_t y) {
    return (y + 3) / 4 - (y + 99) / 100 + (y + 399) / 400;
  };
  std::int64_t days = 365 * (year - 1970) + leap_days_before(year) - leap_days_before(1970);
  for (std::int64_t m = 1; m < month; ++m) days += kLengths[m - 1];
  return days + (leap && month > 2 ? 1 : 0) + day - 1;
}

std::optional<TextDate> read_whole(DateCursor cursor) {
  const bool negative = cursor.skip("-");
  std::int64_t whole = 0;
  if (cursor.digits(18, whole) == 0 || !cursor.done()) return std::nullopt;
  if (negative) whole = -whole;
  const auto time = static_cast<double>(whole);
  return TextDate{DateForm::kWhole, time,
                  static_cast<double>(whole - static_cast<std::int64_t>(time))};
}

std::optional<TextDate> with_time_of_day(std::int64_t days, DateCursor cursor) {
  TextDate date{DateForm::kDay, 86400 * static_cast<double>(days)};
  if (cursor.done()) return date;
  const auto time = cursor.skip(" T") ? cursor.clock() : std::nullopt;
  if (!time) return std::nullopt;
  date.time += static_cast<double>(*time);
  if (cursor.skip(".")) {
    std::int64_t fraction = 0;
    for (int count = cursor.digits(9, fraction); count < 9; ++count) fraction *= 10;
    date.tie = static_cast<double>(fraction);
  }
  cursor.skip(" ");
  if (const bool east = cursor.skip("+"); east || cursor.skip("-")) {
    const auto offset = cursor.clock();
    if (!offset) return std::nullopt;
    date.time += static_cast<double>(east ? -*offset : *offset);
  } else {
    cursor.skip("Z");
  }
  return cursor.done() ? std::optional(date) : std::nullopt;
}

}  // namespace

std::optional<TextDate> read_date(std::string_view text) {
  DateCursor cursor(text);
  if (const auto whole = read_whole(cursor)) return whole;
  std::int64_t year = 0;
  std::int64_t part = 0;
  if (cursor.digits(4, year) != 4) return std::nullopt;
  const bool dashed = cursor.skip("-");
  if (!dashed) cursor.skip(" ");
  if (cursor.skip("Qq")) {
    if (cursor.digits(1, part) != 1 || part < 1 || part > 4 || !cursor.done()) return std::nullopt;
    return TextDate{DateForm::kQuarter, static_cast<double>(4 * year + part - 1)};
  }
  if (!dashed || cursor.digits(2, part) != 2 || part < 1 || part > 12) return std::nullopt;
  if (cursor.done()) return TextDate{DateForm::kMonth, static_cast<double>(12 * year + part - 1)};
  std::int64_t day = 0;
  if (!cursor.skip("-") || cursor.digits(2, day) != 2) return std::nullopt;
  const auto days = days_since_1970(year, part, day);
  return days ? with_time_of_day(*days, cursor) : std::nullopt;
}

}  // namespace structbreak
