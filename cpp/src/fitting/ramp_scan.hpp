#pragma once
// A gradual shift in a regression's constant, which a unit root can fit better than any step.
#include <vector>

#include "fitting/design.hpp"

namespace structbreak {

/// The level starts to move after `start` observations, and is at its new value from row
/// `start + width - 1` on.
struct Ramp {
  Index start = 0;
  Index width = 0;

  [[nodiscard]] Index middle() const { return start + width / 2; }
};

/// Finds the least-squares ramp of many series on the same regressors.
class RampScan {
 public:
  /// Tries widths from 4 to a third of the sample, with the middle `min_size` from either end.
  RampScan(const Design& design, Index min_size);

  [[nodiscard]] bool empty() const { return ramps_.empty(); }

  /// `residuals` are those of the fit with no break, and become those with the best ramp.
  Ramp remove_best(Vector& residuals) const;

 private:
  const Design& design_;
  std::vector<Ramp> ramps_;
  std::vector<double> lengths_;  // Squared, of what the regressors leave of each ramp.
};

}  // namespace structbreak
