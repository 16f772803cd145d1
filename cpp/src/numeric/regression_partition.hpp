#pragma once
#include "numeric/partition.hpp"

namespace structbreak {

/// `best_partitions` for a regression in which every coefficient breaks, in O(T^2 (q^2 + m)) time
/// for q regressors. These are of order 1, and may be rank-deficient within a regime.
std::vector<Partition> regression_partitions(const VectorView& y, const MatrixView& x, Index breaks,
                                             Index min_size, double negligible,
                                             const Simulation& simulation);

/// The rough time of that search on one core.
double regression_search_seconds(const PartitionShape& shape, Index regressors);

}  // namespace structbreak
