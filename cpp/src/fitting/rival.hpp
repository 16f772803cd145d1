#pragma once
// The rival of "no change": the number of breaks that BIC prefers, once the errors may be
// autoregressive. Its residuals show the noise even when the series has large breaks.
#include <vector>

#include "fitting/break_search.hpp"

namespace structbreak {

/// Up to five breaks, in regimes of a tenth of the sample or more. Short samples get fewer, or
/// none.
SearchLimits rival_limits(const Design& design);

/// What BIC charges for a break: its coefficients and its date.
double break_penalty(const Design& design);

/// The best fit with one break or more. It is the rival if its margin is positive.
template <class V>
struct RivalChoice {
  V breaks = 0.0;
  V margin = 0.0;  ///< By which its BIC is below that of no break.
};

/// Searches the response of each lane, and writes the rival's residuals.
template <class V>
RivalChoice<V> choose_rival(BreakSearch<V>& search, V* residuals);

struct Rival {
  std::vector<Index> breaks;
  double margin = 0;
  Vector residuals;
  Vector broken_residuals;  ///< With one break at least, since a faint one passes for memory.
};

/// That of the sample, in a space with `rival_limits`.
Rival rival_of(const SearchSpace& space);

/// The dates of a rival that is far ahead of no break; otherwise none. A test that accepts such a
/// sample has been blinded.
std::vector<Index> evident_breaks(const Rival& rival);
std::vector<Index> evident_breaks(const Design& design);

/// Whether breaks that lead by `margin` could be the swings of a stable series with a long memory.
bool could_be_long_memory(const Design& design, double margin);

}  // namespace structbreak
