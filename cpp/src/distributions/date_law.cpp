#include "distributions/date_law.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "numeric/constants.hpp"
#include "numeric/messages.hpp"
#include "numeric/roots.hpp"
#include "numeric/special_functions.hpp"
#include "structbreak/date_interval.hpp"

namespace structbreak {
namespace {

/// The two sides of the law mirror each other.
struct DateSides {
  double odds;     ///< Of an early estimate against a late one.
  double stretch;  ///< The unit of late errors over that of early ones.
};

DateSides date_sides(double xi, double phi) {
  // A noiseless regime gives 0 or infinity. The law has reached its limit well inside these bounds.
  xi = std::clamp(xi, 1e-90, 1e90);
  phi = std::clamp(phi, 1e-90, 1e90);
  return {xi / phi, phi / square(xi)};
}

/// P(error < -distance). Bai's formula, with exp(-distance / 8) taken out so that nothing
/// overflows, and its terms in 1 / odds joined into a difference quotient.
double early_tail(double distance, double odds) {
  if (distance > 6000) return 0;
  const double root = std::sqrt(distance);
  const double gap = odds * root;
  const double inner = scaled_normal_tail(root / 2);
  const double outer = scaled_normal_tail(root / 2 + gap);
  const double middle = (root + gap) / 2;
  const double quotient = gap > 1e-5
                              ? (inner - outer) / odds
                              : root * (normal_density(0) - middle * scaled_normal_tail(middle));
  const double scaled =
      (distance / 2 + 2) * inner - root * normal_density(0) + (quotient - 2 * outer) / (1 + odds);
  return std::exp(-distance / 8) * std::max(scaled, 0.0);
}

double early_distance(double probability, double odds) {
  if (probability >= early_tail(0, odds)) return 0;
  return invert_tail([odds](double distance) { return early_tail(distance, odds); }, probability,
                     10, 0.5);
}

/// Takes both tail probabilities, as 1 - below would lose the digits of a small one.
double date_quantile_between(double below, double above, const DateSides& sides) {
  if (below < above * sides.odds) return -early_distance(below, sides.odds);
  return sides.stretch * early_distance(above, 1 / sides.odds);
}

/// The limit law serves beyond the reach of the draws.
double critical_ratio(const std::vector<double>& draws, double confidence_level) {
  const auto count = static_cast<double>(draws.size());
  const double rank = std::clamp(std::ceil(confidence_level * (count + 1) - 1e-9), 1.0, count);
  return std::max(draws[static_cast<std::size_t>(rank) - 1], limit_ratio(confidence_level));
}

DateInterval ratio_interval(const DateLaw& law, double confidence_level) {
  require(law.dates.size() == law.ratios.size() && !law.draws.empty(),
          "A date's law needs a ratio for each of its dates, and at least one draw.");
  const double bound = critical_ratio(law.draws, confidence_level);
  DateInterval interval{law.break_index, law.break_index};
  for (std::size_t i = 0; i < law.dates.size(); ++i) {
    if (!(law.ratios[i] <= bound)) continue;
    // Far from the estimate not every date is tried. Those next to an accepted one count as inside.
    const bool first = i == 0;
    const bool last = i + 1 == law.dates.size();
    interval.low = std::min(interval.low, first ? law.dates[i] : law.dates[i - 1] + 1);
    interval.high = std::max(interval.high, last ? law.dates[i] : law.dates[i + 1] - 1);
    interval.clipped = interval.clipped || first || last;
  }
  interval.lower = static_cast<double>(interval.low);
  interval.upper = static_cast<double>(interval.high);
  return interval;
}

}  // namespace

DateLaw date_law_of(Index break_index, Index nobs, ChangeMoments before, ChangeMoments after) {
  constexpr double kNegligibleShare = 1e-20;
  if (!(before.signal > 0 && after.signal > 0)) return {break_index, nobs, kInfinity, 1, 1};
  const double xi = after.signal / before.signal;
  if (before.noise * xi <= kNegligibleShare * after.noise) before.noise = after.noise / xi;
  if (after.noise <= kNegligibleShare * before.noise * xi) after.noise = before.noise * xi;
  const double phi = before.noise > 0 ? after.noise / before.noise : 1;
  return {break_index, nobs, before.noise / before.signal / before.signal, xi, phi};
}

double limit_ratio(double probability) { return -2 * std::log1p(-std::sqrt(probability)); }

double faint_widening(double strength) { return 1 + std::clamp(2 * (1 - strength), 0.0, 1.0); }

std::vector<double> floored_draws(const Vector& draws, double factor) {
  std::vector<double> sorted(draws.data(), draws.data() + draws.size());
  std::sort(sorted.begin(), sorted.end());
  for (Index i = 0; i < draws.size(); ++i) {
    const double share = static_cast<double>(i + 1) / static_cast<double>(draws.size() + 1);
    sorted[i] = std::max(sorted[i], factor * limit_ratio(share));
  }
  return sorted;
}

DateLaw ratio_law(Index break_index, Index nobs, const Path& ratios, const Vector& draws,
                  double factor) {
  DateLaw law{break_index, nobs};
  law.draws = floored_draws(draws, factor);
  const Index count = ratios.values.size();
  std::vector<bool> kept(count, false);
  kept.front() = kept.back() = true;
  for (const Index step : {1, -1}) {
    double least = std::max(law.draws.back(), limit_ratio(1 - 1e-15));
    for (Index i = step > 0 ? 0 : count - 1; i >= 0 && i < count; i += step) {
      if (!(ratios.values[i] <= least)) continue;
      least = ratios.values[i];
      kept[i] = kept[std::clamp<Index>(i - step, 0, count - 1)] = true;
    }
  }
  for (Index i = 0; i < count; ++i) {
    if (!kept[i]) continue;
    law.dates.push_back(ratios.first + i);
    law.ratios.push_back(std::min(ratios.values[i], std::numeric_limits<double>::max()));
  }
  return law;
}

double date_cdf(double x, double xi, double phi) {
  const DateSides sides = date_sides(xi, phi);
  return x <= 0 ? early_tail(-x, sides.odds) : 1 - early_tail(x / sides.stretch, 1 / sides.odds);
}

double date_quantile(double probability, double xi, double phi) {
  return date_quantile_between(probability, 1 - probability, date_sides(xi, phi));
}

DateInterval confidence_interval(const DateLaw& law, double confidence_level) {
  require(confidence_level > 0 && confidence_level < 1, "confidence_level = ", confidence_level,
          " must be between 0 and 1; 95% is 0.95.");
  require(law.break_index >= 1 && law.break_index < law.nobs, "break_index = ", law.break_index,
          " must be between 1 and nobs - 1, with nobs = ", law.nobs, ".");
  if (!law.dates.empty()) return ratio_interval(law, confidence_level);
  require(law.scale >= 0, "The scale of a date's law is ", law.scale, "; it must be 0 or more.");
  const auto date = static_cast<double>(law.break_index);
  DateInterval interval;
  interval.lower = date - law.scale;
  interval.upper = date + law.scale;
  if (law.scale > 0 && law.scale < kInfinity) {
    require(law.xi >= 0 && law.phi >= 0, "A date's law has xi = ", law.xi, " and phi = ", law.phi,
            "; both must be 0 or more.");
    const DateSides sides = date_sides(law.xi, law.phi);
    const double tail = (1 - confidence_level) / 2;
    interval.lower = date - law.scale * date_quantile_between(1 - tail, tail, sides);
    interval.upper = date - law.scale * date_quantile_between(tail, 1 - tail, sides);
  }
  // Under a very lopsided law both quantiles lie on one side; the estimate is kept inside.
  const auto last = static_cast<double>(law.nobs - 1);
  interval.low = static_cast<Index>(std::clamp(std::floor(interval.lower), 1.0, date));
  interval.high = static_cast<Index>(std::clamp(std::ceil(interval.upper), date, last));
  interval.clipped = interval.lower < 1 || interval.upper > last;
  return interval;
}

}  // namespace structbreak
