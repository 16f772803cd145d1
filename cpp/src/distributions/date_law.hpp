#pragma once
// The limit law of (estimated date - true date) / scale (Bai 1997); see `DateLaw` for xi and phi.
#include "structbreak/date_interval.hpp"
#include "structbreak/result.hpp"

namespace structbreak {

/// With d the change in the coefficients, in one regime: d'Q d, the mean square of x_t'd, and
/// d'Omega d, the long-run variance of x_t'd u_t.
struct ChangeMoments {
  double signal;
  double noise;
};

/// The law of a break between two regimes. A regime that shows no noise borrows the other's.
DateLaw date_law_of(Index break_index, Index nobs, ChangeMoments before, ChangeMoments after);

double date_cdf(double x, double xi, double phi);

/// The inverse of `date_cdf`, for 0 < probability < 1.
double date_quantile(double probability, double xi, double phi);

/// A quantile of the likelihood ratio of the true date, in the limit (Eo and Morley 2015).
double limit_ratio(double probability);

/// The likelihood ratio from which a break in so many terms is beyond doubt.
inline double strong_ratio(Index terms) { return 18 + 8 * static_cast<double>(terms); }

/// A break that is only just found has been helped by the noise, which also moves its date. This is
/// by what its critical ratio is raised. `strength` is its likelihood ratio over `strong_ratio`.
double faint_widening(double strength);

/// A bootstrap's ratios in rising order. They alone cover too rarely, so `factor` times the limit
/// law is their floor.
std::vector<double> floored_draws(const Vector& draws, double factor);

/// From the ratio of every date. It keeps only the dates that can end an interval.
DateLaw ratio_law(Index break_index, Index nobs, const Path& ratios, const Vector& draws,
                  double factor);

}  // namespace structbreak
