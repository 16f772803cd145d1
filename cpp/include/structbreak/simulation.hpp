#pragma once
#include <cstdint>
#include <functional>
#include <optional>

#include "structbreak/errors.hpp"

namespace structbreak {

/// Polled on the calling thread during long loops. Return false to stop with `Cancelled`.
using Progress = std::function<bool(Index done, Index total)>;

/// How to simulate. Replication i draws from its own stream, keyed by (seed, i), so no result
/// depends on `threads`.
struct Simulation {
  std::optional<Index> replications;  ///< Unset: the method's own default.
  std::uint64_t seed = 0;
  std::optional<Index> threads;  ///< Unset: every core that the process may use.
  Progress progress;
};

}  // namespace structbreak
