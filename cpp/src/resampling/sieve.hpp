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

/// How a sieve is fitted.
struct SieveForm {
  /// AIC drops weak later lags in just the samples whose statistic they have inflated.
  Index lowest_order = 3;
  /// Searching over dates biases the coefficients about as much as three known breaks would.
  Index breaks = 3;
};

/// An autoregression with resampled errors, from which a bootstrap draws series with no break.
class Sieve {
 public:
  /// Fits the residuals about one estimated break: the order by AIC, and coefficients corrected
  /// for bias as far as they stay stationary. Draws have their length, unless another is given.
  explicit Sieve(const VectorView& residuals, SieveForm form = {}, Index length = 0);

  [[nodiscard]] Index order() const { return coefficients_.size(); }

  [[nodiscard]] const Vector& coefficients() const { return coefficients_; }

  [[nodiscard]] Index length() const { return nobs_; }

  /// Writes the errors of a draw, start-up first, to every `stride`-th place. Returns the stream
  /// that is left.
  RandomStream draw_errors(RandomStream stream, double* errors, Index stride = 1) const;

  /// Draws a series into `scratch`, and returns a view of it.
  VectorView draw(RandomStream& stream, Vector& scratch) const;

 private:
  Index nobs_;
  Vector coefficients_;
  Vector innovations_;
};

}  // namespace structbreak
