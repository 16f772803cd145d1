#pragma once
// How a calendar goes on after its last date. Days count from 1970, by the local clock.
#include <optional>

#include "inputs/calendar.hpp"

namespace structbreak {

inline constexpr double kYear = 365.2425;
inline constexpr double kMonth = kYear / 12;

/// From 0.
double day_of_month(double day);

/// Months keep their day or their end. Weekdays and hours that never occur are skipped.
Vector later_days(const Vector& days, Index steps);

/// On the calendar's own scale. Nothing for labels, or for numbers with no steady step.
std::optional<Vector> later_times(const Calendar& calendar, Index steps);

/// @throws InputError if `later` are dates of a comparable kind, and do not follow on in order and
/// without a gap. Holidays are no gaps.
void check_follows(const Calendar& calendar, const Calendar& later);

}  // namespace structbreak
