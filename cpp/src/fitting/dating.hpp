#pragma once
// Least-squares dates for several breaks in a regression. Sums of squares are in the units of
// `Design::residuals`.
#include "fitting/design.hpp"
#include "numeric/partition.hpp"

namespace structbreak {

/// The dates for 0, 1, ..., `breaks` breaks; (breaks + 1) min_size <= T. They are the global
/// minimum, except with fixed terms and two or more breaks, where they come from a local search.
/// @throws InputError if the search would take hours.
std::vector<Partition> date_breaks(const Design& design, Index breaks, Index min_size,
                                   const Simulation& simulation);

/// The least-squares break in the rows [start, end) of a fit's `residuals`, dated in the whole
/// sample. The fixed coefficients are held. Needs 2 min_size rows.
Index split_regime(const Design& design, const Vector& residuals, Index start, Index end,
                   Index min_size);

}  // namespace structbreak
