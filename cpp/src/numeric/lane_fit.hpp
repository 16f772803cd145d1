#pragma once
// Least squares in each lane, a row at a time, by Gentleman's (1973) rotations, which need no
// square root. The fit is in `held`: row by row, a squared pivot and then that row of a unit
// triangle, with the response last.
#include "numeric/lanes.hpp"
#include "numeric/recursive_fit.hpp"

namespace structbreak {

constexpr Index sweep_memory(Index regressors) { return (regressors + 1) * (regressors + 2) / 2; }

STRUCTBREAK_INLINE void clear_fit_in_lanes(Index size, Lanes* held) {
  // A vanishing ridge stands in for the test for a new direction, so the lanes never branch.
  for (Index i = 0, at = 0; i < size; ++i) {
    held[at++] = square(RecursiveFit::kNegligible);
    for (Index j = i + 1; j <= size; ++j) held[at++] = 0.0;
  }
}

/// Returns what the row adds to the SSR.
STRUCTBREAK_INLINE Lanes add_row_in_lanes(Index size, const double* values, Lanes weight,
                                          Lanes* STRUCTBREAK_RESTRICT row,
                                          Lanes* STRUCTBREAK_RESTRICT held) {
  for (Index j = 0; j <= size; ++j) row[j] = values[j];
  for (Index i = 0; i < size; ++i) {
    Lanes& pivot = *held++;
    const Lanes weighted = weight * row[i];
    const Lanes grown = pivot + weighted * row[i];
    const Lanes inverse = 1 / grown;
    const Lanes cosine = pivot * inverse;
    const Lanes sine = weighted * inverse;
    pivot = grown;
    weight *= cosine;
    for (Index j = i + 1; j <= size; ++j, ++held) {
      const Lanes entry = row[j];
      row[j] = entry - row[i] * *held;
      *held = cosine * *held + sine * entry;
    }
  }
  return weight * row[size] * row[size];
}

}  // namespace structbreak
