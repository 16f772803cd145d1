#pragma once
#include <string>
#include <vector>

#include "fitting/design.hpp"
#include "numeric/partition.hpp"
#include "structbreak/multiple_breaks.hpp"

namespace structbreak {

/// "no break", "1 break" and so on.
std::string counted_breaks(Index count);

/// @throws InputError for an option that is out of range, or would be ignored.
void check_count_options(const MultipleBreaksOptions& options);

/// The most breaks and the shortest regime. @throws InputError if they do not fit the sample.
PartitionShape search_shape(const Design& design, const MultipleBreaksOptions& options,
                            std::vector<std::string>& notes);

}  // namespace structbreak
