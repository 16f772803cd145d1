#include "structbreak/multiple_breaks.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "distributions/significance.hpp"
#include "distributions/simulated_law.hpp"
#include "fitting/dating.hpp"
#include "numeric/figures.hpp"
#include "numeric/messages.hpp"
#include "regression/break_count_tests.hpp"
#include "regression/count_notes.hpp"
#include "regression/count_options.hpp"
#include "regression/likelihood_count.hpp"
#include "regression/regime_estimates.hpp"
#include "regression/scaled_penalty.hpp"

namespace structbreak {
namespace {

std::string rule_name(Selection rule, double level) {
  if (rule == Selection::kBic) return "BIC";
  if (rule == Selection::kLwz) return "LWZ";
  return text(rule == Selection::kSequential ? "sequential testing" : "bootstrap tests", " at ",
              percent(level));
}

/// In logs, so that a sum of squares that overflows the user's units still has its criteria.
BreakFit scored_fit(const Design& design, const Partition& partition, Index count) {
  const auto nobs = static_cast<double>(design.nobs());
  const auto parameters = static_cast<double>(design.size() + count * (design.breaking() + 1));
  const double ssr = design.is_exact(partition.ssr) ? 0 : partition.ssr;
  const double scale = design.residual_scale();
  const double log_ssr = std::log(ssr) + 2 * std::log(scale);
  const double log_nobs = std::log(nobs);
  return {partition.breaks, ssr * scale * scale, log_ssr - log_nobs + parameters * log_nobs / nobs,
          log_ssr - std::log(std::max(nobs - parameters, 1.0)) +
              parameters * 0.299 * std::pow(log_nobs, 2.1) / nobs};
}

BreakFit scored_fit(const Design& design, const Partition& partition) {
  return scored_fit(design, partition, static_cast<Index>(partition.breaks.size()));
}

Index least_by(const std::vector<BreakFit>& fits, double BreakFit::*criterion) {
  const auto less = [=](const BreakFit& a, const BreakFit& b) {
    return a.*criterion < b.*criterion;
  };
  return std::min_element(fits.begin(), fits.end(), less) - fits.begin();
}

/// The options with a rule in place of "auto".
MultipleBreaksOptions with_rule(const Design& design, const PartitionShape& shape,
                                MultipleBreaksOptions options, std::vector<std::string>& notes) {
  if (options.select != Selection::kAuto || options.penalty) return options;
  options.select = Selection::kSequential;
  if (!allows_correlation(options.covariance) || !options.prewhiten) return options;
  if (options.n_breaks || can_count_by_bootstrap(design, shape)) {
    options.select = Selection::kBootstrap;
  } else {
    notes.emplace_back(
        "The search is too large to bootstrap by default, so Bai and Perron's tests count the "
        "breaks. They can find too many. select = \"bootstrap\" insists.");
  }
  return options;
}

void introduce_search(const Design& design, const PartitionShape& shape,
                      const MultipleBreaksOptions& options, MultipleBreaksResult& result) {
  const bool ours = options.select == Selection::kBootstrap && !options.n_breaks;
  result.method = text(options.penalty ? "Penalised dating"
                       : ours          ? "Analysis"
                                       : "Bai-Perron analysis",
                       " of breaks in ", design.is_mean() ? "the mean" : "a regression");
  result.nobs = design.nobs();
  result.terms = design.terms();
  result.statistic = std::numeric_limits<double>::quiet_NaN();
  result.null_hypothesis = "There is no break.";
  result.alternative = text("There is a break, or several up to ", shape.breaks, ".");
  if (!options.penalty)
    result.settings.emplace_back(options.n_breaks ? "n_breaks" : "max_breaks", shape.breaks);
  if (!options.min_size && !options.penalty) result.settings.emplace_back("trim", options.trim);
  result.settings.emplace_back("min_size", shape.min_size);
  if (!options.n_breaks && !options.penalty) {
    result.settings.emplace_back("select", name_of(options.select));
    result.settings.emplace_back("level", options.level);
  }
  if (design.is_weighted()) result.settings.emplace_back("weighted", true);
  result.settings.emplace_back("covariance", name_of(options.covariance));
  if (options.covariance == RegimeCovariance::kHac) {
    result.settings.emplace_back("prewhiten", options.prewhiten);
  }
}

/// The count of the published rule that was asked for.
Index published_count(const MultipleBreaksOptions& options, MultipleBreaksResult& result) {
  Index count = 0;
  bool agreed = true;
  std::vector<std::string> choices;
  for (const auto& [rule, n_breaks] : result.selected) {
    if (rule == options.select) count = n_breaks;
    agreed = agreed && n_breaks == result.selected[0].n_breaks;
    choices.push_back(text(rule_name(rule, options.level), " gives ", n_breaks));
  }
  if (!agreed) {
    result.notes.push_back(text("The rules disagree on the number of breaks: ", joined(choices),
                                ". BIC and LWZ assume uncorrelated errors."));
  }
  if (options.select == Selection::kSequential && count > 0 && result.significance &&
      !rejects(*result.significance, options.level)) {
    result.notes.push_back(text("supF(1) rejects at ", percent(options.level),
                                " but UDmax does not: the evidence is marginal."));
  }
  return count;
}

void note_largest_count(const PartitionShape& shape, MultipleBreaksResult& result) {
  if (static_cast<Index>(result.break_indices.size()) < shape.breaks) return;
  result.notes.push_back(text("The count is the largest allowed, ", shape.breaks,
                              ", so there may be more breaks. Raise max_breaks, with a smaller "
                              "trim if need be."));
}

void state_verdict(const MultipleBreaksOptions& options, bool exact, MultipleBreaksResult& result) {
  const std::vector<Index>& breaks = result.break_indices;
  std::string found = counted_breaks(static_cast<Index>(breaks.size()));
  constexpr std::size_t kMostListed = 20;
  if (breaks.size() > kMostListed) {
    found += text(", the first after ", Observation{breaks.front() - 1}, " and the last after ",
                  Observation{breaks.back() - 1});
  } else if (!breaks.empty()) {
    found += ", after " + dates_in_words(breaks);
  }
  if (options.n_breaks) {
    result.verdict = text("As asked, the fit has ", found, ". No test was run.");
    return;
  }
  result.conclusion = breaks.empty() ? Conclusion::kNoChange : Conclusion::kChange;
  if (options.penalty) {
    result.verdict = text("Under this penalty the best fit has ", found, ". No test was run.");
    return;
  }
  result.verdict = exact ? text("The fit is exact with ", found, ".")
                         : text("By ", rule_name(options.select, options.level),
                                breaks.size() > 1 ? ", there are " : ", there is ", found, ".");
  if (breaks.empty() && result.significance)
    doubt_few_draws(result, *result.significance, options.level);
}

/// Runs every rule, and takes the dates of the one asked for.
void count_breaks(const Design& design, const PartitionShape& shape,
                  const std::vector<Partition>& partitions, bool exact,
                  const MultipleBreaksOptions& options, MultipleBreaksResult& result) {
  const Index best = least_by(result.fits, &BreakFit::bic);
  if (!exact) {
    test_break_counts(design, partitions, shape.min_size, options, result);
  } else if (options.pvalue != PValue::kNone) {
    result.selected.push_back({Selection::kSequential, best});
  }
  result.selected.push_back({Selection::kBic, best});
  result.selected.push_back({Selection::kLwz, least_by(result.fits, &BreakFit::lwz)});
  const bool ours = options.select == Selection::kBootstrap;
  CountDoubts doubts;
  if (ours && !exact) {
    doubts = count_by_bootstrap(design, shape, options, result);
  } else {
    if (!exact) design.note_trends(result.notes);
    result.break_indices = partitions[ours ? best : published_count(options, result)].breaks;
  }
  if (ours)
    result.selected.push_back({options.select, static_cast<Index>(result.break_indices.size())});
  if (!exact) note_largest_count(shape, result);
  state_verdict(options, exact, result);
  if (doubts.persistent) doubt_persistent_fit(options.level, result);
  if (doubts.long_memory) note_long_memory(result);
}

/// Dates every count, and takes the one that was given or is chosen. Returns whether a fit is
/// exact.
bool date_every_count(const Design& design, const PartitionShape& shape,
                      const MultipleBreaksOptions& options, const MultipleBreaksOptions& chosen,
                      MultipleBreaksResult& result) {
  const auto partitions = date_breaks(design, shape.breaks, shape.min_size, options.simulation);
  for (const Partition& partition : partitions)
    result.fits.push_back(scored_fit(design, partition));

  const Index best = least_by(result.fits, &BreakFit::bic);
  const bool exact = design.is_exact(partitions[best].ssr);
  if (exact) {
    result.notes.push_back(text("The fit is exact with ", counted_breaks(best),
                                ", so there is no noise to test against, and any further date is "
                                "arbitrary."));
  }
  const bool ours = chosen.select == Selection::kBootstrap;
  if (options.n_breaks) {
    result.break_indices = partitions[*options.n_breaks].breaks;
    state_verdict(chosen, exact, result);
    if (ours && !exact) assess_given_dates(design, shape, options, result);
  } else {
    count_breaks(design, shape, partitions, exact, chosen, result);
  }
  return exact;
}

bool date_by_penalty(const Design& design, const PartitionShape& shape,
                     const MultipleBreaksOptions& options, MultipleBreaksResult& result) {
  const double scale = design.residual_scale();
  const std::optional<double> given = options.penalty.value().size;
  const auto [penalty, partition] =
      given ? PenalisedFit{0, penalised_partition(design, *given / scale / scale, shape.min_size,
                                                  options.simulation)}
            : modified_bic_fit(design, shape.min_size, options.simulation);
  if (!given) result.settings.emplace_back("penalty_rule", text("mbic"));
  result.settings.emplace_back(
      "penalty",
      given.value_or(std::min(penalty * scale * scale, std::numeric_limits<double>::max())));
  result.break_indices = partition.breaks;
  result.fits = {scored_fit(design, {{}, design.ssr()})};
  if (!partition.breaks.empty()) result.fits.push_back(scored_fit(design, partition));
  const bool exact = design.is_exact(partition.ssr);
  if (exact)
    result.notes.emplace_back("The fit is exact, so there is no noise to measure it against.");
  state_verdict(options, exact, result);
  return exact;
}

/// Dates only the count that was given, or that BIC or LWZ chooses, if the caller needs no more and
/// the rest would be slow. False if it has not.
bool date_one_count(const Design& design, const PartitionShape& shape,
                    const MultipleBreaksOptions& options, const MultipleBreaksOptions& chosen,
                    MultipleBreaksResult& result) {
  constexpr Index kLongSample = 5000;
  const bool is_many = design.fixed() == 0 && shape.nobs * shape.breaks >= 4 * kLongSample &&
                       shape.breaks >= (design.is_mean() ? 4 : 12);
  const bool has_slow_tests =
      shape.nobs >= kLongSample || shape.breaks > MultipleBreaksOptions().max_breaks;
  const bool by_criterion = options.select == Selection::kBic || options.select == Selection::kLwz;
  // With few draws, or at a small level, the tests have a say in the conclusion.
  const bool is_decided =
      by_criterion && !options.simulation.replications && options.level >= 0.001;
  if (options.detail == Detail::kAll ||
      !(options.n_breaks ? is_many
                         : is_decided && (has_slow_tests || options.detail == Detail::kDates)))
    return false;
  const auto criterion = options.select == Selection::kBic ? &BreakFit::bic : &BreakFit::lwz;
  const auto score = [&](Index count, double ssr) {
    return scored_fit(design, {{}, ssr}, count).*criterion;
  };
  std::optional<Partition> found;
  if (is_many) {
    PenaltySearch search(design, shape.min_size, options.simulation);
    found =
        options.n_breaks ? search.with_count(shape.breaks) : search.best_by(score, shape.breaks);
  }
  if (!found && !options.n_breaks) {
    for (Partition& next : date_breaks(design, shape.breaks, shape.min_size, options.simulation)) {
      if (!found || scored_fit(design, next).*criterion < scored_fit(design, *found).*criterion)
        found = std::move(next);
    }
  }
  if (!found || design.is_exact(found->ssr)) return false;
  result.detail = options.n_breaks || has_slow_tests ? Detail::kAnswer : Detail::kDates;
  result.break_indices = found->breaks;
  result.fits = {scored_fit(design, {{}, design.ssr()})};
  state_verdict(chosen, false, result);
  if (options.n_breaks) {
    if (chosen.select == Selection::kBootstrap) assess_given_dates(design, shape, options, result);
  } else {
    record_count_laws(shape, options, result);
    design.note_trends(result.notes);
    note_largest_count(shape, result);
  }
  return true;
}

}  // namespace

MultipleBreaksResult multiple_breaks(const VectorView& y, const Regressors& x,
                                     const MultipleBreaksOptions& options) {
  check_count_options(options);
  const Design design(y, x, /*exact_allowed=*/true);
  require(
      design.is_mean() || options.covariance != RegimeCovariance::kBiasCorrected,
      R"(covariance = "bias-corrected" is for a mean, with no regressors or weights. Use covariance = "hac".)");
  MultipleBreaksResult result;
  const PartitionShape shape = search_shape(design, options, result.notes);
  const MultipleBreaksOptions chosen = with_rule(design, shape, options, result.notes);
  introduce_search(design, shape, chosen, result);
  bool exact = false;
  if (options.penalty) {
    exact = date_by_penalty(design, shape, options, result);
  } else if (!date_one_count(design, shape, options, chosen, result)) {
    exact = date_every_count(design, shape, options, chosen, result);
  }
  // The regimes' covariances can take longer than the dates of a mean.
  constexpr Index kQuicklyDescribed = 2000;
  if (options.detail == Detail::kDates && design.is_mean() && shape.nobs > kQuicklyDescribed &&
      (options.penalty || result.detail == Detail::kAnswer))
    result.detail = Detail::kDates;
  if (result.detail == Detail::kDates) return result;

  const RegimeModel model(design, result.break_indices, chosen);
  describe_regimes(model, result);
  if (!exact && shape.min_size > design.breaking() + (options.penalty ? 1 : 0))
    note_short_regimes(model, shape.min_size, result.notes);
  if (chosen.select != Selection::kBootstrap || options.n_breaks)
    note_dependence(model, result.notes);
  note_search(design, shape, chosen, result);
  return result;
}

}  // namespace structbreak
