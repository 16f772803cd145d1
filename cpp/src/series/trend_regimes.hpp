#pragma once
// The growth in each regime of a broken trend, and the laws of its dates.
#include "fitting/trend_dates.hpp"
#include "numeric/scaling.hpp"
#include "structbreak/trend_break.hpp"

namespace structbreak {

/// Fills in the regimes, the intervals of growth, the steps and the fit, at `result.break_indices`.
void describe_growth(const ScaledSeries& y, const TrendShape& shape, const BrokenTrend& trend,
                     TrendTestResult& result);

/// By the likelihood ratio of the dating criterion, and its bootstrap.
std::vector<DateLaw> trend_date_laws(const Vector& y, const TrendShape& shape, const Dates& dates,
                                     const BrokenTrend& trend, const Simulation& simulation);

}  // namespace structbreak
