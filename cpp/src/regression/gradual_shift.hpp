#pragma once
#include <optional>

#include "fitting/break_search.hpp"
#include "fitting/ramp_scan.hpp"
#include "structbreak/multiple_breaks.hpp"

namespace structbreak {

struct GradualShift {
  Ramp ramp;
  BreakTest test;
  double margin = 0;  ///< By which its BIC is below that of no break.
};

/// Tests the fit with no break against one ramp in the constant, by the likelihood ratio and its
/// bootstrap (ours). Nothing if the constant may not break or no ramp fits the sample.
std::optional<GradualShift> test_gradual_shift(const SearchSpace& space,
                                               const LikelihoodFit& unbroken, Index replications,
                                               const Simulation& simulation);

/// A law whose intervals span the ramp.
DateLaw ramp_date_law(const Ramp& ramp, Index nobs);

}  // namespace structbreak
