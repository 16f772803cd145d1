#pragma once

namespace structbreak {

/// The probability that a stationary squared Ornstein-Uhlenbeck radius, chi-square(df) at each
/// moment and with correlation exp(-t) at lag t, exceeds `bound` > 0 within `duration` > 0.
/// The Wald path is that process in the time log(r / (1 - r)).
double passage_probability(double df, double bound, double duration);

}  // namespace structbreak
