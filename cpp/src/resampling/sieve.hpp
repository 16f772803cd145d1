#pragma once
#include "numeric/random.hpp"
#include "structbreak/types.hpp"

namespace structbreak {

/// Start-up values that a simulated autoregression discards.
inline constexpr Index kBurnIn = 50;

/// The largest partial autocorrelation that a bootstrap model may have.
inline constexpr double kLargestPartial = 0.98;

/// Replaces innovations by the autoregression that they drive from zero.
void run_autoregression(const VectorView& phi, Eigen::Ref<Vector> values);

/// An autoregression with resampled errors, from which a bootstrap draws series with no break.
class Sieve {
 public:
  /// Fits the residuals about one estimated break: the order by AIC, and coefficients corrected
  /// for bias as far as they stay stationary.
  explicit Sieve(const VectorView& residuals);

  [[nodiscard]] Index order() const { return coefficients_.size(); }

  /// Draws a series of the residuals' length into `scratch`, and returns a view of it.
  VectorView draw(RandomStream& stream, Vector& scratch) const;

 private:
  Index nobs_;
  Vector coefficients_;
  Vector innovations_;
};

}  // namespace structbreak
