#pragma once
#include <vector>

#include "structbreak/errors.hpp"

namespace structbreak {

/// The limit law of a least-squares break date (Bai 1997). With d the change in the coefficients,
/// and Q and Omega the regressors' moments and the scores' long-run variance in the regimes before
/// (1) and after (2):
struct DateLaw {
  Index break_index = 0;
  Index nobs = 0;
  double scale = 0;  ///< d'Omega1 d / (d'Q1 d)^2: 0 for an exact fit, infinite if d = 0.
  double xi = 1;     ///< d'Q2 d / d'Q1 d.
  double phi = 1;    ///< d'Omega2 d / d'Omega1 d.

  /// If not empty, the interval holds those of `dates` whose likelihood ratio is small enough, and
  /// the three figures above play no part.
  std::vector<Index> dates{};
  std::vector<double> ratios{};
  std::vector<double> draws{};  ///< The ratio of the true date in a bootstrap, in rising order.
};

/// A confidence interval for a break index.
struct DateInterval {
  Index low = 0;         ///< Rounded down and clipped to 1..T-1.
  Index high = 0;        ///< Rounded up and clipped to 1..T-1.
  double lower = 0;      ///< Before rounding and clipping.
  double upper = 0;      ///< Before rounding and clipping.
  bool clipped = false;  ///< The data do not bound the date on at least one side.
};

/// @throws InputError unless 0 < confidence_level < 1.
DateInterval confidence_interval(const DateLaw& law, double confidence_level = 0.95);

}  // namespace structbreak
