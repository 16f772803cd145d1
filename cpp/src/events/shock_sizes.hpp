#pragma once
// How large a shock is for its time, and for its series.
#include <optional>
#include <vector>

#include "events/event_regression.hpp"

namespace structbreak {

/// The shocks, with those put back that a cluster of events took: it may be a burst of noise.
Vector shocks_with_clusters(const EventRegression& fit);

/// One over the local spread of `shocks`, or nothing if one spread serves for all.
std::optional<Vector> local_weights(const Vector& shocks, const std::vector<bool>& flat);

/// For each event, whether it is a break that rests on one or two shocks, of a size that the tail
/// of the other shocks makes unremarkable at `level`. Any large change looks like a step in a walk.
std::vector<bool> ordinary_shocks(const EventRegression& fit, const std::vector<bool>& flat,
                                  double level);

}  // namespace structbreak
