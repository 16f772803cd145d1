#pragma once
// The limit law of (estimated date - true date) / scale (Bai 1997); see `DateLaw` for xi and phi.

namespace structbreak {

double date_cdf(double x, double xi, double phi);

/// The inverse of `date_cdf`, for 0 < probability < 1.
double date_quantile(double probability, double xi, double phi);

}  // namespace structbreak
