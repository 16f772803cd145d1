#pragma once
// Draws of the estimated minus the true date when level and slope both break (Kim 2009).
#include "fitting/trend_fit.hpp"

namespace structbreak {

/// Theorem 3(iii), with the residuals as the errors: one draw for each rotation of the periods.
Vector rotated_date_errors(const TrendFit& fit, const Matrix& residuals,
                           const Simulation& simulation);

/// Theorem 4: errors that are independent across units and over time.
Vector independent_date_errors(const TrendFit& fit, Index replications,
                               const Simulation& simulation);

/// The parts of Theorem 5(iii), from the differenced residuals.
struct IntegratedDateLaw {
  Matrix factor_covariance;  ///< Long-run.
  Vector factor_slopes;      ///< The slope changes in the directions of the factors.
  double own_variance = 0;   ///< The units' long-run variances net of the factors, summed.
};

Vector integrated_date_errors(const TrendFit& fit, const IntegratedDateLaw& law, Index replications,
                              const Simulation& simulation);

}  // namespace structbreak
