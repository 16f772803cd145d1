#include "inputs/spacing.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "numeric/scaling.hpp"

namespace structbreak {
namespace {

constexpr double kHour = 3600;
constexpr double kDay = 24 * kHour;
constexpr double kLongestHoliday = 7.5 * kDay;  // With its weekend.

Vector steps_of(const Vector& times) {
  return times.tail(times.size() - 1) - times.head(times.size() - 1);
}

template <class IsEven>
std::optional<Index> first_other(const Vector& steps, IsEven is_even) {
  for (Index i = 0; i < steps.size(); ++i) {
    if (!is_even(i)) return i;
  }
  return {};
}

/// 0 is a Sunday.
double weekday_of(double seconds) {
  const double days = std::floor(seconds / kDay) + 4;
  return days - 7 * std::floor(days / 7);
}

/// Whether some day of the week occurs seldom or never. Days are counted from the first stamp,
/// which needs no time zone.
bool skips_weekends(const Vector& seconds) {
  std::array<Index, 7> counts{};
  for (Index t = 0; t < seconds.size(); ++t) {
    const double days = std::abs(std::round((seconds[t] - seconds[0]) / kDay));
    if (std::isfinite(days)) ++counts.at(static_cast<std::size_t>(std::fmod(days, 7)));
  }
  const auto [fewest, most] = std::minmax_element(counts.begin(), counts.end());
  return 4 * *fewest < *most;
}

}  // namespace

std::optional<Index> first_skip(const Vector& periods) {
  const Vector steps = steps_of(periods);
  const double shortest = steps.minCoeff();
  const bool whole = (periods.array() == periods.array().round()).all();
  // Decimal years are rounded, and their weeks do not fill a year.
  const double longest = whole ? shortest : 1.6 * median_of(steps);
  return first_other(steps, [&](Index i) { return steps[i] <= longest; });
}

std::optional<Index> first_uneven_stamp(const Vector& seconds) {
  const Vector steps = steps_of(seconds);
  const double usual = median_of(steps);
  if (usual < 2) return {};  // The fractions of a second are not here.
  const bool business = std::abs(usual - kDay) <= kHour && skips_weekends(seconds);
  const double slack = usual > 6 * kDay ? std::min(0.45 * usual, 10 * kDay) : usual / 4;
  return first_other(steps, [&](Index i) {
    const bool clock_change = steps[i] == usual + kHour && weekday_of(seconds[i + 1]) == 0;
    const bool holiday = business && steps[i] > usual && steps[i] < kLongestHoliday;
    return std::abs(steps[i] - usual) <= slack || clock_change || holiday;
  });
}

}  // namespace structbreak
