#pragma once
#include <optional>

#include "resampling/bootstrap.hpp"
#include "resampling/sieve.hpp"
#include "structbreak/mean_shift.hpp"

namespace structbreak {

/// Whether the statistic is a maximum over dates with the usual autoregressive variance, in a
/// sample for which `shift_draws_in_lanes` is the quicker.
bool has_draws_in_lanes(const MeanShiftOptions& options, Index nobs);

/// That statistic with one draw in each lane. Draws that are too nearly degenerate for it go to
/// `carefully`. If only its side of `compared` matters, a value may be another on the same side.
BatchStatistic shift_draws_in_lanes(const Sieve& sieve, const MeanShiftOptions& options,
                                    std::optional<double> compared, BatchStatistic carefully);

}  // namespace structbreak
