#include "numeric/candidates.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/messages.hpp"

namespace structbreak {

Index trimmed_size(double trim, Index nobs) {
  return static_cast<Index>(std::floor(trim * static_cast<double>(nobs) + 1e-9));
}

void check_trim(double trim, bool zero_allowed) {
  require((trim > 0 || (zero_allowed && trim == 0)) && trim < 0.5, "trim = ", trim, " must be ",
          zero_allowed ? "at least" : "above",
          " 0 and below 0.5: it is the share of the sample at each end that cannot hold a break. "
          "trim = 0.15 is usual.");
}

void check_span(const SampleSpan& span) {
  require(span.from >= 0 && span.to <= 1 && span.to - span.from >= 0.01 - 1e-12, "span = (",
          span.from, ", ", span.to,
          ") must be two shares of the sample from 0 to 1, the second at least 0.01 above the "
          "first.");
}

Candidates dates_within(const SampleSpan& span, Index nobs) {
  const Candidates dates{std::max<Index>(nobs - trimmed_size(1 - span.from, nobs), 1),
                         trimmed_size(span.to, nobs)};
  require(dates.first <= std::min(dates.last, nobs - 1), "span = (", span.from, ", ", span.to,
          ") holds no possible break date of the ", nobs, " observations. Widen it.");
  return dates;
}

void check_breaks(const std::vector<Index>& breaks, Index nobs) {
  Index previous = 0;
  for (const Index index : breaks) {
    require(index > 0 && index < nobs, "The break ", index, " must be from 1 to ", nobs - 1,
            ": breaks count the observations before each shift, and are not dates.");
    require(index > previous, "breaks must increase, but ", index, " follows ", previous, ".");
    previous = index;
  }
}

double trim_for(Index min_size, Index nobs) {
  const double exact = static_cast<double>(min_size) / static_cast<double>(nobs);
  for (int digits = 2; digits < 12; ++digits) {
    const double grid = std::pow(10.0, digits);
    const double trim = std::ceil(exact * grid - 1e-9) / grid;
    if (trim < 0.5 && trim < 1.5 * exact) return trim;
  }
  return exact;
}

Candidates trimmed_candidates(double trim, Index nobs, Index min_size) {
  check_trim(trim);
  const Index size = trimmed_size(trim, nobs);
  if (size < min_size) {
    require(2 * min_size < nobs, "The sample is too short: each regime needs ", min_size,
            " observations, so the test needs at least ", 2 * min_size + 1, ", and there are ",
            nobs, ".");
    fail("trim = ", trim, " leaves ", size, " of ", nobs,
         " observations in the shortest regime, which needs ", min_size,
         ". Use trim = ", trim_for(min_size, nobs), " or more.");
  }
  return {size, nobs - size};
}

Index earliest_maximum(const double* values, Index count) {
  const double top = *std::max_element(values, values + count);
  const double bar = top * (top > 0 ? 1 - 1e-12 : 1 + 1e-12);
  const double* found =
      std::find_if(values, values + count, [bar](double value) { return value >= bar; });
  return (found - values) % count;
}

Index earliest_minimum(const double* values, Index count) {
  const double least = *std::min_element(values, values + count);
  const double bar = least * (least > 0 ? 1 + 1e-12 : 1 - 1e-12);
  const double* found =
      std::find_if(values, values + count, [bar](double value) { return value <= bar; });
  return (found - values) % count;
}

double log_average_exp(const double* values, Index count, double factor) {
  const double top = *std::max_element(values, values + count);
  double sum = 0;
  for (Index i = 0; i < count; ++i) sum += std::exp(factor * (values[i] - top));
  return factor * top + std::log(sum / static_cast<double>(count));
}

}  // namespace structbreak
