#pragma once
#include "fitting/break_search.hpp"
#include "numeric/partition.hpp"
#include "structbreak/multiple_breaks.hpp"

namespace structbreak {

SearchLimits count_limits(const PartitionShape& shape);

/// Whether the bootstrap can count in minutes.
bool can_count_by_bootstrap(const Design& design, const PartitionShape& shape);

struct CountDoubts {
  bool persistent = false;  ///< The chosen fit's errors look integrated.
  bool long_memory = false;
};

/// Our rule. Sets the dates, their laws, and the statistic with its significance, and adds to the
/// tests, the settings and the notes.
CountDoubts count_by_bootstrap(const Design& design, const PartitionShape& shape,
                               const MultipleBreaksOptions& options, MultipleBreaksResult& result);

/// For the least-squares dates of a given count: sets their laws, unless Bai's (1997) serve.
void assess_given_dates(const Design& design, const PartitionShape& shape,
                        const MultipleBreaksOptions& options, MultipleBreaksResult& result);

}  // namespace structbreak
