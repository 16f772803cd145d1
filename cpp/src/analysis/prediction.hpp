#pragma once
// The best linear prediction in a regression whose noise is autocorrelated (Goldberger 1962).
#include <optional>

#include "structbreak/forecast.hpp"

namespace structbreak {

struct PredictionProblem {
  Vector y;
  Matrix columns;  ///< A row for each observation, and then one for each step.
  Index last_break = 0;
  bool unit_root = false;
  std::optional<Index> drift_lag{};  ///< Of a season in the noise. Unset: from the residuals.
};

/// The residuals of least squares.
Vector plain_residuals(const PredictionProblem& problem);

/// @throws InputError if a step needs a coefficient that the sample does not identify.
Forecast predict(PredictionProblem problem, double confidence_level);

}  // namespace structbreak
