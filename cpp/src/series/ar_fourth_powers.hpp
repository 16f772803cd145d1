#pragma once
// Sums of the fourth powers of the autoregression's errors, which the bias correction needs.
#include "series/ar_rows.hpp"
#include "structbreak/simulation.hpp"

namespace structbreak {

/// At date i alone, in O(T p) time. `scratch` saves allocations.
double fourth_powers_at(const ArRows& rows, const ArFits& fits, Index i, Vector& scratch);

/// At every date, padded like the fits, in O(T) time for a bounded order.
Vector fourth_powers(const ArRows& rows, const ArFits& fits, const Simulation& simulation);

}  // namespace structbreak
