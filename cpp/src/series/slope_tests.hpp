#pragma once
// The p-values behind `trend_break`'s test and count.
#include "fitting/slope_statistic.hpp"
#include "resampling/bootstrap.hpp"
#include "resampling/difference_sieve.hpp"
#include "structbreak/trend_break.hpp"

namespace structbreak {

inline constexpr Index kSlopeDraws = 1999;

/// Two means and a chosen date take about this many times the memory that one mean does.
inline constexpr double kBiasOfOneTurn = 2;

double slope_draw_seconds(Index nobs);

/// Valid while both arguments live.
Bootstrap slope_bootstrap(const SlopeStatistic& statistic, const DifferenceSieve& sieve,
                          Index nobs);

/// The share of the level that the count gives to the test for several breaks. It is small because
/// that test's p-value is a few times too low where the differences are autocorrelated.
inline constexpr double kSeveralTurnsShare = 0.06;

/// That test's p-value, from enough draws to reach its share.
double test_several_turns(const VectorView& y, const TrendTestOptions& options);

/// Both tests on a regime, as one p-value. Turns closer than `min_size` could not be dated, so the
/// test for several does not look for them.
double regime_slope_pvalue(const VectorView& y, Index min_size, const TrendTestOptions& options);

}  // namespace structbreak
