#pragma once
// The checks and choices that `mean_shift` and its batch form share.
#include "numeric/scaling.hpp"
#include "series/shift_profile.hpp"
#include "structbreak/mean_shift.hpp"

namespace structbreak {

void check_shift_options(const MeanShiftOptions& options);

Index fewest_observations(const MeanShiftOptions& options);

/// @throws InputError if the series is a step with no noise.
void check_noise(const ScaledSeries& y, const ShiftProfile& profile);

bool uses_bootstrap(const MeanShiftOptions& options, Index nobs);

/// Whether the residuals look like a unit root, as they do when one shift is the wrong model.
bool looks_integrated(const ShiftProfile& profile, const MeanShiftOptions& options);

}  // namespace structbreak
