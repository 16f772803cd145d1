#pragma once
#include "regression/fluctuation_noise.hpp"

namespace structbreak {

/// Whether the draws keep the sample's variance at each date, or have a constant one.
enum class DrawnVariance { kAsObserved, kConstant };

double fluctuation_draw_seconds(const FluctuationNoise& noise);

/// The bootstrap's null law of `published`, the sample's statistic.
Law fluctuation_bootstrap_law(const FluctuationNoise& noise, const FluctuationOptions& options,
                              DrawnVariance variance, double published);

}  // namespace structbreak
