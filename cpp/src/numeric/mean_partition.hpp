#pragma once
#include "numeric/penalised.hpp"

namespace structbreak {

/// `best_partitions` for shifts in the mean of a scaled series. Exact pruning makes the time about
/// T log T for each break, unless the series is a smooth curve.
std::vector<Partition> mean_partitions(const VectorView& y, Index breaks, Index min_size,
                                       double negligible, const Simulation& simulation);

/// The penalised costs by the same pruning. It loses no digits to a large shift, and its time does
/// not depend on `min_size`.
PenalisedCosts costs_by_envelope(const VectorView& y, double penalty, Index min_size,
                                 const Simulation& simulation);

}  // namespace structbreak
