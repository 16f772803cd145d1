#pragma once
#include <functional>

#include "structbreak/simulation.hpp"

namespace structbreak {

using Task = std::function<void(Index item)>;

/// Runs items 0..count-1 on `simulation.threads` threads. `make_task` is called once on each thread
/// that takes part, so a task can own its scratch memory.
///
/// The calling thread works too, and polls `simulation.progress` between items: keep an item well
/// under a second. Short loops start no thread. If items throw, the exception of the lowest one is
/// rethrown, so errors do not depend on the thread count either.
void parallel_for(Index count, const Simulation& simulation,
                  const std::function<Task()>& make_task);

/// @throws InputError if `threads` or `replications` is out of range.
void check_simulation(const Simulation& simulation);

/// The caller's number of replications, checked, or `fallback`.
Index replications_or(const Simulation& simulation, Index fallback);

/// The settings for work inside an item of a parallel loop: one thread, no progress.
Simulation nested(const Simulation& simulation);

}  // namespace structbreak
