#pragma once
// Harvey, Leybourne and Taylor's (2013) least GLS Dickey-Fuller statistic over the dates of breaks.
#include "persistence/root_design.hpp"

namespace structbreak {

/// The statistic is NaN if the trend at some dates fits exactly.
RootMinimum minimum_gls(const RootDesign& design, const Vector& y, const Simulation& simulation);

/// The same for each column, of which there is a whole number of lanes. Many share the work on
/// dates.
Vector minimum_gls_of_each(const RootDesign& design, const Matrix& series);

}  // namespace structbreak
