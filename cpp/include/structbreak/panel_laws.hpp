#pragma once
// Tuning and local power of the tests of parameter constancy in panels (Yamazaki 2016, chapter 2).
#include "structbreak/types.hpp"

namespace structbreak::distributions {

/// The c_bar of the qLL test with `df` coefficients: Yamazaki's surface (2.21) for the value that
/// maximises integrated 5% power, continued beyond df = 500 by a power law of ours.
double default_c_bar(Index df);

}  // namespace structbreak::distributions
