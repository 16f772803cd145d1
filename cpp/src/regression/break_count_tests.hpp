#pragma once
#include <vector>

#include "fitting/design.hpp"
#include "numeric/partition.hpp"
#include "structbreak/multiple_breaks.hpp"

namespace structbreak {

/// Runs supF(k), UDmax, WDmax and supF(l+1|l) on the best partitions with 0, 1, ... breaks, none
/// of which fits exactly. With p-values it also adds the sequential rule's count to `selected`.
void test_break_counts(const Design& design, const std::vector<Partition>& partitions,
                       Index min_size, const MultipleBreaksOptions& options,
                       MultipleBreaksResult& result);

/// The settings that `test_break_counts` would add, without its work.
void record_count_laws(const PartitionShape& shape, const MultipleBreaksOptions& options,
                       Result& result);

}  // namespace structbreak
