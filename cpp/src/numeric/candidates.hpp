#pragma once
// The candidate break dates, and the rules that turn a path over them into one number.
#include <vector>

#include "structbreak/errors.hpp"
#include "structbreak/types.hpp"

namespace structbreak {

/// The break indices first..last, both included.
struct Candidates {
  Index first;
  Index last;
  [[nodiscard]] Index count() const { return last - first + 1; }
};

/// h = floor(trim T), safe against products such as 0.35 * 180 that round to just under 63.
Index trimmed_size(double trim, Index nobs);

/// @throws InputError unless 0 < trim < 0.5, or 0 <= trim < 0.5 with `zero_allowed`.
void check_trim(double trim, bool zero_allowed = false);

/// @throws InputError unless the span lies within the sample and covers a hundredth of it.
void check_span(const SampleSpan& span);

/// The observations t, counted from 1, with t / T in the span. @throws InputError if only T is.
Candidates dates_within(const SampleSpan& span, Index nobs);

/// @throws InputError unless they rise from 1 to `nobs` - 1.
void check_breaks(const std::vector<Index>& breaks, Index nobs);

/// The smallest trim of few digits that leaves `min_size` observations in a regime.
double trim_for(Index min_size, Index nobs);

/// The dates h..T-h. @throws InputError, with a trim or a length that works, if h < min_size.
Candidates trimmed_candidates(double trim, Index nobs, Index min_size);

/// The position of the earliest value within a relative 1e-12 of the largest.
/// Values that are all NaN give 0, so that the answer is always a place among them.
Index earliest_maximum(const double* values, Index count);
Index earliest_minimum(const double* values, Index count);

/// log of the average of exp(factor * value), without overflow.
double log_average_exp(const double* values, Index count, double factor);

}  // namespace structbreak
