#pragma once
// The largest jobs that the core takes on. Each check runs before the memory or time is spent.
#include <string>
#include <string_view>

#include "structbreak/errors.hpp"

namespace structbreak {

inline constexpr Index kMostObservations = 20'000'000;
inline constexpr Index kMostRegressors = 500;
/// In all regimes, where they have a joint covariance.
inline constexpr Index kMostCoefficients = 10'000;
inline constexpr Index kMostUnits = 1'000'000;
/// In all the variables of a regression or a panel together.
inline constexpr Index kMostValues = 500'000'000;
/// The side of a matrix across a panel's units, which takes cubic time to factor.
inline constexpr Index kLargestUnitMatrix = 5000;

void check_length(Index nobs, std::string_view name);
void check_value_count(Index values);

/// A regression has one unit.
void check_size(Index nobs, Index units, Index regressors);

/// Refuses a `job` that would take over two hours on one core, or over 16 GB.
void check_time(double seconds, const std::string& job, std::string_view remedy);
void check_memory(double bytes, const std::string& job, std::string_view remedy);

}  // namespace structbreak
