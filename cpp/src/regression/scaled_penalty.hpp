#pragma once
#include "fitting/penalised_dating.hpp"

namespace structbreak {

struct PenalisedFit {
  double penalty;
  Partition partition;
};

/// The fit under the penalty of the modified BIC (Zhang and Siegmund 2007), (q + 2) log T for q
/// breaking terms, times the long-run variance of the errors.
PenalisedFit modified_bic_fit(const Design& design, Index min_size, const Simulation& simulation);

}  // namespace structbreak
