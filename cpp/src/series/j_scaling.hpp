#pragma once
// The fixed-b sup-Wald test scaled by a unit-root statistic J, in the manner of Sayginsoy and
// Vogelsang (2011). It rejects when W exp(-c J) passes the fixed-b critical value, where c is just
// large enough to hold the level under a unit root and roots near it.
#include "series/shift_profile.hpp"
#include "structbreak/distributions.hpp"
#include "structbreak/mean_shift.hpp"

namespace structbreak {

/// Park and Choi's variable-addition statistic, least over the dates: the relative fall in the
/// residual sum of squares when t, ..., t^9 join the step.
class PolynomialRatio {
 public:
  static constexpr Index kFewestObservations = 12;

  explicit PolynomialRatio(Index nobs);

  /// `profile` is fitted to y. @throws InputError if the polynomials fit exactly.
  [[nodiscard]] double least(const VectorView& y, const ShiftProfile& profile) const;

 private:
  [[nodiscard]] Vector detrended(const VectorView& y) const;

  Matrix basis_;       // Orthonormal polynomials of degrees 0..9.
  Vector step_norms_;  // Squared length of the step at k, once detrended.
};

/// Our rule for b: the nearer the residuals are to a unit root, the wider.
double fixed_b_share(const VectorView& residuals);

/// The options that compute W: the largest Wald statistic with Daniell's kernel at bandwidth b T.
MeanShiftOptions fixed_b_options(Index nobs, double b, double trim, const Simulation& simulation);

/// The law of W given J, whose critical values are cv exp(c J).
Law j_scaled_law(double j, double b, double trim, const Simulation& simulation);

}  // namespace structbreak
