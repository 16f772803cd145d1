#include "inputs/rhythm.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "inputs/continuation.hpp"
#include "numeric/messages.hpp"
#include "numeric/scaling.hpp"

namespace structbreak {
namespace {

constexpr Index kMostHarmonics = 84;

Cycle cycle_of(std::string name, double period, const Vector& positions, double length) {
  const Vector turns = positions / length;
  const auto harmonics = static_cast<Index>(std::min<double>(period / 2 + 1e-6, kMostHarmonics));
  return {std::move(name), period, turns.array() - turns.array().floor(), harmonics,
          std::abs(period - std::round(period)) < 0.2};
}

/// By the weekdays that occur, so that a holiday does not put a business week out of step.
Cycle weekday_cycle(const Vector& dates, double per_day) {
  const Vector weekdays = dates.array() - 7 * (dates.array() / 7).floor();
  std::array<double, 8> rank{};
  for (Index t = 0; t < dates.size(); ++t) rank[static_cast<std::size_t>(weekdays[t]) % 7 + 1] = 1;
  for (std::size_t i = 1; i < rank.size(); ++i) rank[i] += rank[i - 1];
  const Vector slots =
      weekdays.unaryExpr([&](double day) { return rank[static_cast<std::size_t>(day) % 7]; });
  Cycle week = cycle_of("weekly", rank[7], slots, rank[7]);
  week.period *= per_day;
  return week;
}

/// A payday may be counted from the start of the month or from its end.
void add_month_cycles(const Vector& dates, double period, std::vector<Cycle>& cycles) {
  const Vector since = dates.unaryExpr(&day_of_month);
  Vector until(dates.size());
  for (Index t = 0; t < dates.size(); ++t) {
    const double next = dates[t] - since[t] + 32;
    until[t] = next - day_of_month(next) - dates[t];
  }
  for (const Vector& slots : {since, until}) {
    cycles.push_back(cycle_of("monthly", 31, slots, 31));
    cycles.back().period = period;
    cycles.back().regular = false;
  }
}

/// The hours of a weekend have a pattern of their own. `cycles` holds the day and the week.
void add_weekend_cycle(const Vector& dates, std::vector<Cycle>& cycles) {
  const Eigen::ArrayXd since_saturday = dates.array() - 2 - 7 * ((dates.array() - 2) / 7).floor();
  Cycle weekend = cycles.front();
  weekend.name = cycles.back().name;
  weekend.period = cycles.back().period;
  weekend.mask = (since_saturday < 2).cast<double>();
  if (weekend.mask.sum() > 0) cycles.push_back(weekend);
}

void add_short_cycles(const Vector& days, double step, Rhythm& rhythm) {
  const Index nobs = days.size();
  const Vector dates = (days.array() + 1e-7).floor();
  const auto changes = (dates.tail(nobs - 1).array() != dates.head(nobs - 1).array()).count();
  const double per_day = std::round(static_cast<double>(nobs) / static_cast<double>(changes + 1));
  if (step < 0.9) {
    const bool all_day = per_day * step > 0.6;
    rhythm.cycles.push_back(cycle_of("daily", std::round(1 / step), days, 1));
    if (!all_day) rhythm.cycles.back().period = per_day;
  }
  if (step < 1.5) {
    const double rows = step < 0.9 ? rhythm.cycles.back().period : 1;
    rhythm.cycles.push_back(weekday_cycle(dates, rows));
    rhythm.per_year = rhythm.cycles.back().period * kYear / 7;
    if (step < 0.9) add_weekend_cycle(dates, rhythm.cycles);
    if (step >= 0.9) add_month_cycles(dates, rhythm.per_year / 12, rhythm.cycles);
  }
  rhythm.cycles.push_back(cycle_of("yearly", rhythm.per_year, days, kYear));
  if (step < 5)
    rhythm.cycles.back().harmonics = std::min<Index>(rhythm.cycles.back().harmonics, 12);
}

Rhythm dated_rhythm(const Vector& days) {
  const Index nobs = days.size();
  const Vector steps = days.tail(nobs - 1) - days.head(nobs - 1);
  const double step = median_of(steps);
  // A local clock goes back an hour in the autumn.
  if (!(steps.minCoeff() >= -0.1 && step > 1e-9 && days.cwiseAbs().maxCoeff() < 1e9)) return {};
  Rhythm rhythm{true, kYear / step, {}};
  if (step < 25) {
    add_short_cycles(days, step, rhythm);
    return rhythm;
  }
  const double months = std::round(step / kMonth);
  rhythm.per_year = 12 / months;
  const Vector counts = ((days.array() - days[0]) / kMonth).round();
  rhythm.cycles.push_back(cycle_of("yearly", rhythm.per_year, counts, 12));
  return rhythm;
}

}  // namespace

Timeline timeline_of(const Calendar& calendar, std::optional<double> frequency) {
  const bool years = calendar.scale == TimeScale::kNumbers && calendar.holds_dates();
  // The times of 260 business days to a year say nothing about the day of the week.
  if (frequency && *frequency > 1 && (!years || *frequency > 53)) return {{}, frequency};
  if (years) return {(calendar.times.array() - 1970) * kYear, {}};
  if (calendar.scale == TimeScale::kSeconds) return {calendar.times / 86400, {}};
  if (calendar.per_year > 0) return {calendar.times * (kYear / calendar.per_year), {}};
  return {};
}

Cycle counted_cycle(double period, Index nobs) {
  return cycle_of("", period, Vector::LinSpaced(nobs, 0, static_cast<double>(nobs - 1)), period);
}

Rhythm rhythm_of(const Timeline& timeline, Index nobs) {
  Rhythm rhythm;
  if (timeline.days.size() > 0) {
    require(timeline.days.size() == nobs, "There are ", timeline.days.size(), " dates for ", nobs,
            " observations.");
    check_finite(timeline.days, "The date");
    rhythm = dated_rhythm(timeline.days);
  } else if (timeline.frequency) {
    require(*timeline.frequency > 0 && std::isfinite(*timeline.frequency),
            "The frequency must be a positive number, not ", *timeline.frequency, ".");
    rhythm = {true, 0, {counted_cycle(*timeline.frequency, nobs)}};
  }
  const auto unfit = [nobs](const Cycle& cycle) {
    return cycle.harmonics < 1 || 1.95 * cycle.period > static_cast<double>(nobs);
  };
  rhythm.cycles.erase(std::remove_if(rhythm.cycles.begin(), rhythm.cycles.end(), unfit),
                      rhythm.cycles.end());
  return rhythm;
}

}  // namespace structbreak
