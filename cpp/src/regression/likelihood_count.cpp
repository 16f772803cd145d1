// Counts breaks by likelihood ratios. Each step tests l breaks against any larger number, so breaks
// that mask each other are seen. Its null law is the bootstrap of the whole search from the fit
// with l breaks. The count is the first l that is not rejected.
#include "regression/likelihood_count.hpp"

#include <algorithm>
#include <memory>

#include "distributions/significance.hpp"
#include "fitting/rival.hpp"
#include "numeric/messages.hpp"
#include "regression/break_contest.hpp"
#include "regression/date_ratios.hpp"
#include "regression/gradual_shift.hpp"
#include "variance/noise_checks.hpp"

namespace structbreak {
namespace {

constexpr Index kCountDraws = 499;

/// Returns the margin of a gradual shift, if one is found. This second chance has a fifth of the
/// level.
std::optional<double> take_gradual_shift(const SearchSpace& space, const LikelihoodFit& unbroken,
                                         Index replications, const MultipleBreaksOptions& options,
                                         MultipleBreaksResult& result) {
  const auto found = test_gradual_shift(space, unbroken, replications, options.simulation);
  if (!found) return std::nullopt;
  const auto& [ramp, test, margin] = *found;
  if (!rejects(test.significance.value(), options.level / 5 + 1e-12)) return std::nullopt;
  result.tests.push_back(test);
  result.statistic = test.statistic;
  result.significance = test.significance;
  result.break_indices = {ramp.middle()};
  result.date_laws = {ramp_date_law(ramp, space.design().nobs())};
  result.notes.push_back(text("The shift is gradual: it runs from about ", Observation{ramp.start},
                              " to ", Observation{ramp.start + ramp.width - 1},
                              ". The date is its middle, and the interval spans it."));
  return margin;
}

}  // namespace

SearchLimits count_limits(const PartitionShape& shape) {
  return {shape.breaks, shape.min_size, std::min(kUsualHighestOrder, shape.min_size)};
}

bool can_count_by_bootstrap(const Design& design, const PartitionShape& shape) {
  return is_affordable(break_search_seconds(design, count_limits(shape)) *
                       static_cast<double>(shape.breaks));
}

CountDoubts count_by_bootstrap(const Design& design, const PartitionShape& shape,
                               const MultipleBreaksOptions& options, MultipleBreaksResult& result) {
  SearchLimits limits = count_limits(shape);
  auto space = std::make_unique<SearchSpace>(design, limits);
  std::vector<LikelihoodFit> fits = likelihood_fits(*space);
  const Index season = seasonal_lag(fits[contest_of(fits, 0).rival].residuals);
  if (season > 0 && season <= shape.min_size) {
    limits.highest_order = std::min(season + 1, shape.min_size);
    space = std::make_unique<SearchSpace>(design, limits);
    fits = likelihood_fits(*space);
  }
  const Index most = space->limits().breaks;
  const Index replications = bootstrap_replications(
      options.simulation, options.level, break_search_seconds(design, limits), kCountDraws);
  Index count = 0;
  for (; count < most; ++count) {
    const auto [statistic, rival] = contest_of(fits, count);
    const Index order = std::max(cautious_order(fits[rival].residuals), season + 1);
    const LikelihoodDraws draws(*space, fits[count], fits[rival].residuals, order, count,
                                options.simulation);
    const Law law =
        bootstrap_law(contest_bootstrap(draws, count), replications, options.simulation);
    Significance significance = significance_of(statistic, *law);
    // More breaks that fit no better are no evidence, however the draws fall.
    if (statistic <= 0) significance = {1, false, significance.critical_values};
    for (double& value : significance.critical_values) value = std::max(value, 0.0);
    result.tests.push_back({text("maxLR(", count + 1, "+|", count, ")"), statistic, significance});
    if (count == 0) {
      result.statistic = statistic;
      result.significance = significance;
    }
    if (!rejects(significance, options.level)) break;
  }
  const LikelihoodFit& chosen = fits[count];
  result.break_indices = chosen.breaks;
  result.date_laws = ratio_date_laws(*space, chosen, options.simulation);
  record_bootstrap(replications, options.simulation, result);
  result.settings.emplace_back("lags", chosen.errors.highest);
  const bool persistent = 1 - chosen.errors.at_one() >= kDoubtfulPersistence;
  if (count == 0 && persistent) {
    const auto margin = take_gradual_shift(*space, chosen, replications, options, result);
    if (margin) return {false, could_be_long_memory(design, *margin)};
  }
  const double margin =
      fits[0].criterion - chosen.criterion - static_cast<double>(count) * break_penalty(design);
  return {persistent, could_be_long_memory(design, margin)};
}

void assess_given_dates(const Design& design, const PartitionShape& shape,
                        const MultipleBreaksOptions& options, MultipleBreaksResult& result) {
  // Dating is fast, and a default should keep it so.
  constexpr double kSlowestDraw = 3e-4;
  const std::vector<Index>& breaks = result.break_indices;
  const SearchLimits limits = count_limits(shape);
  const bool asked = options.select == Selection::kBootstrap;
  const bool slow = break_search_seconds(design, limits) > kSlowestDraw;
  if (breaks.empty() || options.pvalue == PValue::kNone || (slow && !asked)) return;
  const SearchSpace space(design, limits);
  if (space.limits().breaks < shape.breaks) return;
  const LikelihoodFit fit = likelihood_fit_at(space, breaks);
  const std::vector<Index> faint = faint_breaks(space, fit);
  if (asked || is_serially_correlated(fit.residuals) || faint.size() == breaks.size()) {
    result.date_laws = ratio_date_laws(space, fit, options.simulation);
  } else if (!faint.empty()) {
    result.notes.push_back(text("Bai's interval can be too narrow for a faint break, as after ",
                                dates_in_words(faint),
                                ". select = \"bootstrap\" gives intervals that allow for that."));
  }
}

}  // namespace structbreak
