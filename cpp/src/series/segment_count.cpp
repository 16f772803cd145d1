#include "series/segment_count.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "distributions/significance.hpp"
#include "distributions/simulated_law.hpp"
#include "numeric/messages.hpp"
#include "variance/estimators.hpp"

namespace structbreak {

Index checked_break_limit(const CountOptions& options, Index room) {
  constexpr Index kUsualBreaks = 5;
  constexpr Index kMostMovedBreaks = 50;
  const bool given = options.n_breaks.has_value();
  check_level(options.level);
  reject_ignored(given && options.max_breaks != kUsualBreaks, "max_breaks", "n_breaks");
  reject_ignored(given && options.level != kLevels[1], "level", "n_breaks");
  const Index most = std::min(room, kMostMovedBreaks);
  const Index asked = options.n_breaks.value_or(options.max_breaks);
  if (!given && asked == kUsualBreaks) return std::min(asked, most);
  const char* name = given ? "n_breaks" : "max_breaks";
  const Index fewest = given ? 0 : 1;
  require(asked >= fewest && asked <= most, name, " = ", asked, " must be from ", fewest, " to ",
          most,
          most < kMostMovedBreaks && asked > most ? ": no more regimes fit the sample." : ".");
  return asked;
}

void record_count_options(const CountOptions& options, Index most, Settings& settings) {
  settings.emplace_back(options.n_breaks ? "n_breaks" : "max_breaks", most);
}

Dates count_by_segments(const DateSearch& search, Dates dates, const SegmentRule& rule,
                        const SegmentPValue& pvalue) {
  const Index shortest = std::max<Index>(30, 2 * rule.min_size);
  while (static_cast<Index>(dates.size()) < rule.most) {
    const Dates edges = edges_of(dates, rule.nobs);
    double least = 1;
    double tested = 0;
    for (std::size_t i = 1; i < edges.size(); ++i) {
      if (edges[i] - edges[i - 1] < shortest) continue;
      least = std::min(least, pvalue(edges[i - 1], edges[i]));
      ++tested;
    }
    if (tested == 0 || 1 - std::pow(1 - least, tested) > rule.level + 1e-12) break;
    dates = with_one_more(search, dates);
  }
  return dates;
}

void state_given_dates(const Dates& dates, TestResult& result) {
  result.statistic = std::numeric_limits<double>::quiet_NaN();
  const std::string found =
      dates.empty() ? "no break"
                    : text(counted(dates.size(), "break"), ", after ", dates_in_words(dates));
  result.verdict = text("As asked, the fit has ", found, ". No test was run.");
}

void note_count_limits(const Dates& dates, bool at_limit, const std::vector<DateLaw>& laws,
                       Result& result) {
  if (at_limit) {
    result.notes.push_back(text("The count is the largest allowed, ", dates.size(),
                                ", so there may be more breaks. Raise max_breaks, with a smaller "
                                "trim if need be."));
  }
  Dates cut;
  for (const DateLaw& law : laws) {
    if (confidence_interval(law).clipped) cut.push_back(law.break_index);
  }
  if (cut.empty()) return;
  result.notes.push_back(text("The 95% interval reaches the trimming limit for the break after ",
                              dates_in_words(cut),
                              ": the data do not bound that date on both sides."));
}

}  // namespace structbreak
