#pragma once
#include "regression/regime_covariance.hpp"

namespace structbreak {

/// Fills in the regimes and the dates' laws, with notes on what limits them. Likelihood ratios
/// that the laws already hold are kept.
void describe_regimes(const RegimeModel& model, MultipleBreaksResult& result);

}  // namespace structbreak
