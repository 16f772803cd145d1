#pragma once
// The standard deviation in each regime of a variance, and the laws of its dates.
#include "fitting/date_rounds.hpp"
#include "structbreak/variance_break.hpp"

namespace structbreak {

/// `scale` turns the residuals into the user's units.
std::vector<Regime> deviation_regimes(const Vector& residuals, const Dates& dates, double scale);

/// `dates` count the `sizes`, which start after `skipped` observations.
std::vector<DateLaw> spread_date_laws(const Vector& sizes, const Dates& dates, Index min_size,
                                      Index skipped, const Simulation& simulation);

}  // namespace structbreak
