#pragma once

namespace structbreak {

/// P(|t| > x) for Student's t with `df` degrees of freedom.
double student_tails(double x, double df);

/// The x > 0 at which `student_tails` is `probability`.
double student_bound(double probability, double df);

/// The log of its density at 0.
double student_log_peak(double df);

}  // namespace structbreak
