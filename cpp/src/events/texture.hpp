#pragma once
// What repeated values say about a series: that it is rounded, stuck or free of noise.
#include <vector>

#include "numeric/messages.hpp"
#include "structbreak/types.hpp"

namespace structbreak {

struct Texture {
  bool stepwise = false;  ///< It is constant but for a few moves.
  double grid = 0;        ///< The least gap between values, if it is rounded to few of them.
  bool coarse =
      false;  ///< Whether its usual move is a step or two of that grid, as in small counts.
  std::vector<Span> runs;  ///< Long stretches of one value, in a series that is not stepwise.
  std::vector<bool> flat;  ///< The rows of those that hold no shock.
  Index shocks = 0;
};

Texture texture_of(const VectorView& y);

}  // namespace structbreak
