#pragma once
#include <cstdint>
#include <vector>

#include "numeric/lanes.hpp"

namespace structbreak {

/// Draws supF(1), ..., supF(breaks) of Bai and Perron (1998) from `steps` normal vectors, for four
/// replications at once. A segment gains |its sum|^2 / its length, and has at least `min_size`
/// steps. Needs (breaks + 1) min_size <= steps. No value depends on `breaks`.
class PartitionGains {
 public:
  PartitionGains(Index df, Index steps, Index min_size, Index breaks);

  /// Element k - 1 is supF(k) of the replications first..first+3. Valid until the next draw.
  const Lanes* draw(std::uint64_t seed, Index first);

 private:
  void draw_sums(std::uint64_t seed, Index first);
  template <int Df>
  void maximize();

  Index df_;
  Index steps_;
  Index min_size_;
  Index breaks_;
  std::vector<double> reciprocals_;  // Of falling lengths, so that they run the way the starts do.
  std::vector<Lanes> sums_;          // The partial sums, step by step.
  std::vector<Lanes> gains_;         // A row for each of a few ends, by start.
  std::vector<Lanes> best_;          // Row k: the largest gain up to each step with k breaks.
  std::vector<Lanes> statistics_;
};

}  // namespace structbreak
