#pragma once
#include <optional>

#include "numeric/partition.hpp"

namespace structbreak {

/// In order, some dates among which are those of every best partition with 2 to `shape.breaks`
/// breaks. Nothing where trying every date is quicker. A column of `rows` holds an observation's
/// regressors, of order 1, and then its response.
std::optional<std::vector<Index>> possible_dates(const Matrix& rows, const PartitionShape& shape,
                                                 const Simulation& simulation);

}  // namespace structbreak
