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

/// Where there are many breaks, one more is less of a surprise. The floor is well above what a
/// break earns by tracing a random walk.
inline double breaks_price(double first_price, Index breaks) {
  double sum = 0;
  for (Index j = 1; j <= breaks; ++j) {
    const double discount = 4 * std::log(std::max(static_cast<double>(j) / 2, 1.0));
    sum += std::max(first_price - discount, std::min(first_price, 9.0));
  }
  return sum;
}

/// Other terms pay as in BIC. A trend in stationary noise pays twice, or it would swallow steps.
inline double model_price(const EventProblem& problem, const Onsets& onsets, Index other_terms,
                          bool plain_trend) {
  const Index breaks = count_breaks(onsets);
  const auto events = static_cast<double>(onsets.size());
  const auto others = static_cast<double>(other_terms);
  const double events_price =
      breaks_price(problem.price, breaks) + problem.price * (events - static_cast<double>(breaks));
  // Likelihood ratios are too large when few degrees of freedom are left.
  const double inflation =
      problem.shocks / std::max(problem.shocks - others - std::min(events, 6.0), 1.0);
  const double own_terms = others - static_cast<double>(problem.x.cols()) + (plain_trend ? 1 : 0);
  return inflation * (events_price + own_terms * std::log(static_cast<double>(problem.nobs())));
}

}  // namespace structbreak
