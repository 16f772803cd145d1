#pragma once
#include <vector>

#include "fitting/break_search.hpp"
#include "structbreak/date_interval.hpp"
#include "structbreak/simulation.hpp"

namespace structbreak {

/// The breaks that are too weak for the limit laws of their dates.
std::vector<Index> faint_breaks(const SearchSpace& space, const LikelihoodFit& fit);

/// For each break of `fit`, the likelihood ratios of other dates and their bootstrap law.
std::vector<DateLaw> ratio_date_laws(const SearchSpace& space, const LikelihoodFit& fit,
                                     const Simulation& simulation);

}  // namespace structbreak
