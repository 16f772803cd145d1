#include "inputs/continuation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "numeric/messages.hpp"
#include "numeric/scaling.hpp"

namespace structbreak {
namespace {

constexpr double kSecondsADay = 86400;
constexpr double kShortestMonth = 25;

Vector gaps_of(const Vector& times) {
  return times.tail(times.size() - 1) - times.head(times.size() - 1);
}

double date_of(double day) { return std::floor(day + 1e-7); }
double month_start(double day) { return date_of(day) - day_of_month(date_of(day)); }
double month_number(double day) { return std::round(month_start(day) / kMonth); }
double first_of_month(double number) { return month_start(number * kMonth + 15); }

/// From 0 on Monday.
std::size_t day_of_week(double day) {
  const double since = date_of(day) + 3;
  return static_cast<std::size_t>(since - 7 * std::floor(since / 7)) % 7;
}

double clock_of(double day) { return std::round((day - date_of(day)) * kSecondsADay); }

Vector later_months(const Vector& days, double months, Index steps) {
  const double last = days[days.size() - 1];
  const Vector places = days.unaryExpr([](double day) { return day_of_month(date_of(day)); });
  const bool moves = places.minCoeff() < places.maxCoeff();
  const bool at_end = moves && places.minCoeff() >= kShortestMonth - 2;
  bool working = moves && days.size() >= 12;
  for (Index t = 0; t < days.size(); ++t) working = working && day_of_week(days[t]) < 5;
  const double place = at_end ? 30 : working ? places.minCoeff() : places[days.size() - 1];
  Vector later(steps);
  for (Index h = 0; h < steps; ++h) {
    const double number = month_number(last) + months * static_cast<double>(h + 1);
    double day = std::min(first_of_month(number) + place, first_of_month(number + 1) - 1);
    while (working && day_of_week(day) >= 5) day += at_end ? -1 : 1;
    later[h] = day + clock_of(last) / kSecondsADay;
  }
  return later;
}

/// Twelfths and quarters of a year are often rounded.
std::optional<Vector> later_numbers(const Vector& times, Index steps) {
  const Index count = times.size();
  const double span = times[count - 1] - times[0];
  const Vector gaps = gaps_of(times);
  double step = median_of(gaps);
  if (!(gaps.minCoeff() > 0 && span < 1.5 * step * static_cast<double>(count))) return std::nullopt;
  double last = times[count - 1];
  for (const double parts : {4.0, 12.0}) {
    if (std::abs(step * parts - 1) > 0.1 ||
        std::abs(last * parts - std::round(last * parts)) > 0.07)
      continue;
    step = 1 / parts;
    last = std::round(last * parts) / parts;
  }
  Vector later(steps);
  for (Index h = 0; h < steps; ++h) later[h] = last + step * static_cast<double>(h + 1);
  return later;
}

/// Years and periods fall a little into their first month.
std::optional<Vector> days_of(const Calendar& calendar) {
  if (calendar.scale == TimeScale::kSeconds) return calendar.times / kSecondsADay;
  if (calendar.scale == TimeScale::kNumbers && calendar.holds_dates())
    return (calendar.times.array() - 1970) * kYear + 10;
  if (calendar.per_year > 0)
    return (calendar.times.array() / calendar.per_year - 1970) * kYear + 10;
  return std::nullopt;
}

bool days_follow(const Vector& days, const Vector& later) {
  constexpr double kLongestHoliday = 5;
  const Vector gaps = gaps_of(days);
  const double step = median_of(gaps);
  const double months = std::round(step / kMonth);
  const double longest = step > 1.5   ? 1.5 * step
                         : step > 0.9 ? kLongestHoliday
                                      : gaps.maxCoeff() + step / 2;
  double before = days[days.size() - 1];
  for (Index h = 0; h < later.size(); before = later[h++]) {
    // One calendar may date a quarter by its start, and the other by its end.
    const double moved =
        std::floor(month_number(later[h]) / months) - std::floor(month_number(before) / months);
    if (step >= kShortestMonth ? moved != 1 : !(later[h] > before && later[h] - before <= longest))
      return false;
  }
  return true;
}

bool is_usable(const Vector& days) {
  return days.size() > 1 && days.allFinite() && days.cwiseAbs().maxCoeff() < 1e9;
}

}  // namespace

double day_of_month(double day) {
  // Years are counted from March, so that a leap day comes last.
  const double in_era = day + 719468 - 146097 * std::floor((day + 719468) / 146097);
  const double year = std::floor((in_era - std::floor(in_era / 1460) + std::floor(in_era / 36524) -
                                  std::floor(in_era / 146096)) /
                                 365);
  const double from_march = in_era - 365 * year - std::floor(year / 4) + std::floor(year / 100);
  return from_march - std::floor((153 * std::floor((5 * from_march + 2) / 153) + 2) / 5);
}

Vector later_days(const Vector& days, Index steps) {
  require(is_usable(days), "The dates cannot be continued.");
  const double step = median_of(gaps_of(days));
  if (step >= kShortestMonth) return later_months(days, std::round(step / kMonth), steps);
  const double span = days[days.size() - 1] - days[0];
  std::array<bool, 7> open{};
  std::set<double> hours;
  for (Index t = 0; t < days.size(); ++t) {
    open[day_of_week(days[t])] = true;
    hours.insert(clock_of(days[t]));
  }
  const bool by_weekday = step < 1.5 && span >= 13;
  const bool by_hour = step < 0.9 && step * kSecondsADay >= 1 && span >= 2 &&
                       2 * static_cast<Index>(hours.size()) <= days.size();
  Vector later(steps);
  double day = days[days.size() - 1];
  for (Index h = 0; h < steps; later[h++] = day) {
    const auto next = hours.upper_bound(clock_of(day));
    day = !by_hour ? day + step
                   : date_of(day) + (next == hours.end() ? kSecondsADay + *hours.begin() : *next) /
                                        kSecondsADay;
    while (by_weekday && !open[day_of_week(day)]) day += 1;
  }
  return later;
}

std::optional<Vector> later_times(const Calendar& calendar, Index steps) {
  if (calendar.scale == TimeScale::kLabels || calendar.scale == TimeScale::kRanks ||
      calendar.size() < 2)
    return std::nullopt;
  if (calendar.scale != TimeScale::kSeconds) return later_numbers(calendar.times, steps);
  const Vector days = calendar.times / kSecondsADay;
  if (!is_usable(days) || median_of(gaps_of(calendar.times)) < 1) return std::nullopt;
  return (later_days(days, steps) * kSecondsADay).array().round();
}

void check_follows(const Calendar& calendar, const Calendar& later) {
  const auto past = days_of(calendar);
  const auto ahead = days_of(later);
  if (!past || !ahead || !is_usable(*past)) return;
  const bool rough =
      calendar.scale != TimeScale::kSeconds && median_of(gaps_of(*past)) < kShortestMonth;
  require(rough || (ahead->allFinite() && days_follow(*past, *ahead)),
          "The future values must follow on from ", Observation{calendar.size() - 1},
          ", the last date used, in order of time and without a gap. Give a row for each step.");
}

}  // namespace structbreak
