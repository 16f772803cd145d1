#pragma once
#include "numeric/scaling.hpp"
#include "series/shift_profile.hpp"
#include "structbreak/mean_shift.hpp"

namespace structbreak {

/// Fills in the date, its law, and the regime means with their standard errors.
void describe_shift(const ScaledSeries& y, const ShiftProfile& profile,
                    const MeanShiftOptions& options, MeanShiftResult& result);

}  // namespace structbreak
