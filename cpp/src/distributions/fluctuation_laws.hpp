#pragma once
#include "structbreak/distributions.hpp"

namespace structbreak {

/// The largest |W(t)| / (1 + 2t) of a Brownian motion on [0, 1].
Law linear_boundary_law();

/// The largest centred sum of `count` squared normals, over sqrt(count) times the squares' standard
/// deviation: that of the sample if `studentized`, otherwise sqrt(2) times their mean. Simulated.
Law cusum_squares_law(Index count, bool studentized, const Simulation& simulation);

/// The largest sum of `window` successive values among `count` standardised normals, over
/// sqrt(count). Simulated.
Law mosum_law(Index count, Index window, const Simulation& simulation);

}  // namespace structbreak
