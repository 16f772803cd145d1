#pragma once
// Dates of breaks in variance: those with the least sum, over the regimes, of the number of
// observations times the log of their mean size. Fat tails disturb that far less than mean squares.
#include "fitting/date_rounds.hpp"

namespace structbreak {

/// `sizes` are absolute values, and must outlive the search.
DateSearch spread_date_search(const Vector& sizes, Index min_size);

}  // namespace structbreak
