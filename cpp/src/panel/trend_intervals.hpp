#pragma once
// The parts of `trend_break_interval`. The options are checked, some unit's slope changes, and some
// unit has noise. Each part adds what it chose to the result's settings and notes.
#include "fitting/trend_fit.hpp"
#include "structbreak/common_trend_break.hpp"

namespace structbreak {

/// The fewest periods for the bootstrap and for choosing the type of the errors.
inline constexpr Index kFewestTrendPeriods = 20;

/// Our rule for `TrendErrors::kAuto`, from Dickey-Fuller statistics of the residuals.
TrendErrors classify_errors(const TrendFit& fit, const Matrix& residuals, Settings& settings);

/// These two read `interval.errors`, and set `lower` and `upper`. The caller rounds and clips.
void bootstrap_interval(const TrendFit& fit, const Matrix& residuals,
                        const TrendIntervalOptions& options, TrendInterval& interval);
void asymptotic_interval(const TrendFit& fit, const Matrix& residuals,
                         const TrendIntervalOptions& options, TrendInterval& interval);

}  // namespace structbreak
