#pragma once
#include <optional>

#include "numeric/partition.hpp"

namespace structbreak {

/// The best partition of a scaled series into means with a number of `breaks` that no penalty
/// gives. `penalty` is the one at which the count jumps over it. Nothing if too many come close.
std::optional<Partition> near_best_partition(const VectorView& y, Index breaks, double penalty,
                                             Index min_size, const Simulation& simulation);

}  // namespace structbreak
