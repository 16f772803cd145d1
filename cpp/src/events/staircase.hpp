#pragma once
#include "events/event_problem.hpp"

namespace structbreak {

/// Steps and outliers that explain `values` if the noise is white, from merging neighbours in
/// O(T log T). It sees short regimes, whose edges gain little one at a time.
struct Staircase {
  Onsets onsets;
  double ssr = 0;
};
Staircase staircase(const EventProblem& problem, const Vector& values);

}  // namespace structbreak
