#pragma once
// What a model pays for its terms, in units of the likelihood ratio.
#include <algorithm>
#include <cmath>

#include "events/event_problem.hpp"

namespace structbreak {

/// For the first event: about the Bonferroni bound over all dates.
inline double event_price(Index nobs, double level) {
  return 2 * std::log(static_cast<double>(nobs) / level);
}

/// Where there are many steps, one more is less of a surprise. The floor is well above what a step
/// earns by tracing a random walk.
inline double steps_price(double first_price, Index steps) {
  double sum = 0;
  for (Index j = 1; j <= steps; ++j) {
    const double discount = 10 * std::log(std::max(static_cast<double>(j) / 2, 1.0));
    sum += std::max(first_price - discount, std::min(first_price, 9.0));
  }
  return sum;
}

/// Turns grow dearer, since enough of them trace any smooth curve.
inline double turns_price(double first_price, Index turns) {
  const auto count = static_cast<double>(turns);
  return count * (first_price + 1.5 * (count - 1));
}

/// `terms` counts the trend, the season and the regressors, which pay as in BIC.
inline double model_price(const EventProblem& problem, bool trend, const NoiseFilter& filter,
                          const Onsets& onsets, Index terms) {
  std::array<Index, 3> counts{};
  for (const Onset onset : onsets) ++counts[static_cast<std::size_t>(onset.kind)];
  const auto [outliers, steps, turns] = counts;
  const auto others = static_cast<double>(terms + filter.parameters());
  const double term_price = std::log(static_cast<double>(problem.nobs()));
  // Many steps in persistent noise more likely trace a longer memory than the filter has.
  const bool traced = filter.unit_root || filter.persistence() > 0.4;
  double price =
      problem.price * static_cast<double>(outliers) +
      (traced ? problem.price * static_cast<double>(steps) : steps_price(problem.price, steps)) +
      turns_price(problem.price, turns) +
      term_price * (others - static_cast<double>(problem.x.cols()));
  if (problem.season.cols() > 0) price += problem.season_price;
  // A line in stationary noise, or a level that wanders, would swallow steps at BIC's price.
  if (trend && !filter.unit_root && turns == 0) price += term_price;
  if (filter.smoothing > 0 && filter.partials.empty()) price += 2.5;
  // A step in a walk must also stand out from the tail of the shocks, so it pays less here.
  if (filter.unit_root && steps > 0) price -= 2;
  // Likelihood ratios are too large when few degrees of freedom are left.
  const double spent = others + std::min(static_cast<double>(onsets.size()), 6.0);
  return price * problem.shocks / std::max(problem.shocks - spent, 1.0);
}

}  // namespace structbreak
