#pragma once
#include "numeric/partition.hpp"

namespace structbreak {

/// `best_partitions` for shifts in the mean of a scaled series. Exact pruning makes the time about
/// T log T for each break, unless the series is a smooth curve.
std::vector<Partition> mean_partitions(const VectorView& y, Index breaks, Index min_size,
                                       double negligible, const Simulation& simulation);

}  // namespace structbreak
