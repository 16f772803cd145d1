#pragma once
// A monitor's step from one observation to the next.
#include "fitting/design.hpp"
#include "structbreak/monitor.hpp"

namespace structbreak {

inline constexpr double kMonitorWindow = 0.25;

std::string monitor_title(MonitorProcess process);

/// The MOSUM's window in observations. @throws InputError unless it is from 1 to `history`.
Index window_size(double window, Index history);

/// Adds to the state's record of the data, and to nothing else.
void append_rows(const VectorView& y, const Matrix& x, Monitor& state);

/// Sets the rule's fit from the history, and returns the sums before any new observation. The
/// rule's process, window and scale must be set.
MonitorSums fit_history(const VectorView& y, const Matrix& x, const Design& design,
                        MonitorRule& rule);

/// The shape of Page's boundary after `count` new observations, for a mean.
double page_weight(Index count, Index history);

/// The shape of the MOSUM's.
double mosum_weight(Index count, Index history);

struct MonitorSteps {
  Vector path;
  Vector boundary;
};

/// Adds observations to `sums`, which an error leaves as they were. Marks count from the history's
/// first observation.
MonitorSteps advance(const MonitorRule& rule, MonitorSums& sums, const VectorView& y,
                     const Matrix& x);

}  // namespace structbreak
