#pragma once
#include "structbreak/simulation.hpp"
#include "structbreak/types.hpp"

namespace structbreak {

/// The p-value of our test for two to four shifts in the mean of y's differences. It sees turns
/// that undo each other, to which the test for one is blind.
double several_turns_pvalue(const VectorView& y, double trim, Index replications,
                            const Simulation& simulation);

}  // namespace structbreak
