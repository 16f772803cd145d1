#pragma once
#include <functional>

namespace structbreak {

using RealFunction = std::function<double(double)>;

/// The zero, to within `tolerance`, of a function that is positive to its left and negative to its
/// right. It is bracketed from `start` by steps that double, then refined (Chandrupatla 1997).
/// The function may be infinite, and may jump over zero.
double falling_root(const RealFunction& function, double start, double step, double tolerance);

/// The x > 0 at which a falling `tail` equals `probability`, to about 13 digits. The search begins
/// within a factor exp(`spread`) of `guess`.
double invert_tail(const RealFunction& tail, double probability, double guess, double spread);

}  // namespace structbreak
