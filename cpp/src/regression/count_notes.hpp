#pragma once
// The warnings of `multiple_breaks` about its search, its regimes and its residuals.
#include "numeric/partition.hpp"
#include "regression/regime_covariance.hpp"

namespace structbreak {

void note_search(const Design& design, const PartitionShape& shape,
                 const MultipleBreaksOptions& options, MultipleBreaksResult& result);

void note_short_regimes(const RegimeModel& model, Index min_size, std::vector<std::string>& notes);

/// Errors near a unit root can stand in for a gradual shift, so no count is certain.
void doubt_persistent_fit(double level, MultipleBreaksResult& result);

/// For the rules that serial correlation misleads.
void note_dependence(const RegimeModel& model, std::vector<std::string>& notes);

}  // namespace structbreak
