#pragma once
#include "events/event_problem.hpp"

namespace structbreak {

/// The squared length of the filtered and weighted regressor of an event, for every start.
Vector candidate_lengths(EventKind kind, const NoiseFilter& filter, const Vector& weights);

}  // namespace structbreak
