#pragma once
// The filter that turns a series' noise into independent shocks.
#include <vector>

#include "structbreak/types.hpp"

namespace structbreak {

/// A lower triangular matrix: a difference, a seasonal autoregression and a short one, in turn.
/// Each autoregression starts from its stationary law, so that the first values count too.
struct NoiseFilter {
  bool unit_root = false;
  double smoothing = 0;  ///< theta in (1 - L) / (1 - theta L): a random walk seen through noise.
  std::vector<double> partials{};  ///< Partial autocorrelations.
  Index season = 0;                ///< The lag of `seasonal`, or 0.
  double seasonal = 0;

  void apply(Vector& values) const;
  void apply_transposed(Vector& values) const;

  /// The rows from this one on all have the same coefficients.
  [[nodiscard]] Index head() const {
    return (unit_root ? 1 : 0) + season + static_cast<Index>(partials.size());
  }
  [[nodiscard]] Index parameters() const {
    return (smoothing > 0 ? 1 : 0) + (season > 0 ? 1 : 0) + static_cast<Index>(partials.size());
  }
  /// Of the noise's covariance, for shocks of variance 1.
  [[nodiscard]] double log_determinant() const;
  /// By how much it multiplies the variance of white noise.
  [[nodiscard]] double gain() const;
  /// The sum of the short autoregression's coefficients.
  [[nodiscard]] double persistence() const;
  /// Whether the growth of the series wanders, and not only its level.
  [[nodiscard]] bool is_smooth() const { return unit_root && persistence() > 0.75; }
};

/// The filter that BIC prefers for `noise`, whose shocks have spreads 1 / `weights`.
/// `season` is the lag at which a seasonal pattern may drift, or 0.
NoiseFilter fit_filter(const Vector& noise, const Vector& weights, bool unit_root, Index season);

}  // namespace structbreak
