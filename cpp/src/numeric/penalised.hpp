#pragma once
// The exact minimum of SSR + penalty x breaks, in one pass (Jackson and others 2005).
#include "numeric/partition.hpp"
#include "numeric/progress_meter.hpp"

namespace structbreak {

struct PenalisedCosts {
  /// Entry t is the minimum over the first t rows: infinite if no regime fits, and -penalty at 0.
  /// Entries past T mean nothing.
  Vector least;
  double rounding = 0;  ///< How far off an entry may be, beyond a relative 1e-12.

  [[nodiscard]] double tolerance(double cost) const { return 1e-12 * std::abs(cost) + rounding; }
};

/// For shifts in the mean of a scaled series, in about linear time unless it is a smooth curve.
PenalisedCosts mean_costs(const VectorView& y, double penalty, Index min_size,
                          const Simulation& simulation);

/// For a regression in which every coefficient breaks, by the pruning of Killick, Fearnhead and
/// Eckley (2012). The time is T times the length of a regime.
PenalisedCosts regression_costs(const VectorView& y, const MatrixView& x, double penalty,
                                Index min_size, const Simulation& simulation);

/// The dates that attain the minimum. Ties go as in `best_partitions`. No `x` stands for a mean.
Partition traced(const PenalisedCosts& costs, const VectorView& y, const MatrixView& x,
                 Index min_size);

/// Reports a pass's progress, and refuses one that would take hours.
class PenalisedMeter {
 public:
  PenalisedMeter(const Simulation& simulation, Index nobs, double seconds_a_candidate)
      : meter_(simulation, nobs), nobs_(nobs), seconds_(seconds_a_candidate) {}

  void pass(Index row, Index candidates) {
    work_ += candidates + 16;
    if (work_ > 1'000'000) report(row, candidates);
  }

 private:
  void report(Index row, Index candidates);

  ProgressMeter meter_;
  Index nobs_;
  double seconds_;
  Index work_ = 0;
  Index reported_ = 0;
};

}  // namespace structbreak
