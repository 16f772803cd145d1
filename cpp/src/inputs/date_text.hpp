#pragma once
#include <optional>
#include <string_view>

namespace structbreak {

enum class DateForm { kWhole, kQuarter, kMonth, kDay };

struct TextDate {
  DateForm form;
  double time;     ///< The number itself, a count of quarters or months, or seconds since 1970.
  double tie = 0;  ///< What `time` cannot hold.
};

/// Reads 1898, 1984Q1, 1985-09, 1985-09-23 or 1985-09-23 14:30:00.5+02:00.
std::optional<TextDate> read_date(std::string_view text);

}  // namespace structbreak
