#pragma once
// The errors of a panel regression: whether the published laws fit them, and draws like them.
#include <string>
#include <vector>

#include "panel/scaled_panel.hpp"
#include "resampling/wild_sieve.hpp"

namespace structbreak {

/// Completes "The residuals ..."; empty if they look independent over time, with a constant
/// variance, once any unit's evident break is taken out. A `robust` covariance allows the variance
/// to depend on the regressors.
std::string panel_misfit(const ScaledPanel& panel, bool robust);

/// A wild sieve for each common factor and for what it leaves of each unit. All take the same
/// signs, which keeps the correlation across units.
class PanelSieve {
 public:
  PanelSieve(const UnitFits& fits, const Simulation& simulation);

  [[nodiscard]] Index order() const { return sieves_[0].order(); }

  /// Periods x units, with no unit's mean.
  [[nodiscard]] Matrix draw(RandomStream& stream) const;

 private:
  /// The factors, and then the units' remainders.
  [[nodiscard]] Matrix components(Matrix residuals) const;

  Vector scales_;
  Matrix loadings_;
  std::vector<WildSieve> sieves_;
};

}  // namespace structbreak
