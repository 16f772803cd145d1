#pragma once
// Counting breaks by testing each regime as a series of its own (Kejriwal and Perron 2010).
#include <functional>
#include <optional>

#include "fitting/date_rounds.hpp"
#include "structbreak/date_interval.hpp"
#include "structbreak/distributions.hpp"
#include "structbreak/result.hpp"

namespace structbreak {

/// The options that `trend_break` and `variance_break` share.
struct CountOptions {
  std::optional<Index> n_breaks;
  Index max_breaks;
  double level;
  PValue pvalue;
};

/// The most breaks to date. @throws InputError if the options are invalid, or do not fit `room`.
Index checked_break_limit(const CountOptions& options, Index room);

void record_count_options(const CountOptions& options, Index most, Settings& settings);

using SegmentPValue = std::function<double(Index start, Index end)>;

struct SegmentRule {
  Index nobs;
  Index min_size;
  Index most;
  double level;
};

/// Adds dates while some regime that is long enough rejects, allowing for their number.
Dates count_by_segments(const DateSearch& search, Dates dates, const SegmentRule& rule,
                        const SegmentPValue& pvalue);

/// Sets the verdict of a result whose count was given.
void state_given_dates(const Dates& dates, TestResult& result);

/// Notes a count at its limit, and dates whose interval is cut.
void note_count_limits(const Dates& dates, bool at_limit, const std::vector<DateLaw>& laws,
                       Result& result);

}  // namespace structbreak
