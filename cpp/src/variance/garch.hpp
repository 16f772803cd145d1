#pragma once
// Volatility that clusters, and how to tell it from volatility that breaks.
#include "structbreak/types.hpp"

namespace structbreak {

/// h_1 = 1 and h_(t+1) = 1 - alpha - beta + alpha e_t^2 + beta h_t, for e of mean square 1.
struct Garch {
  double alpha = 0;
  double beta = 0;
  double gain = 0;  ///< Twice its log likelihood over that of a constant variance.

  [[nodiscard]] double next(double variance, double error) const {
    return 1 - alpha - beta + alpha * error * error + beta * variance;
  }
};

/// A series divided by its root mean square.
Vector unit_mean_square(const Vector& errors);

/// The likeliest point of a grid, which needs no optimiser. `errors` have mean square 1.
Garch fit_garch(const Vector& errors);

/// What is left in innovations once their variance may break up to three times.
struct SpreadChecks {
  bool clusters = false;
  double lead = 0;  ///< The gain of the breaks over that of clustering.
  bool fat_tails = false;
};
SpreadChecks check_spread(const Vector& innovations);

}  // namespace structbreak
