#include "structbreak/multiple_breaks.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "distributions/significance.hpp"
#include "distributions/simulated_law.hpp"
#include "fitting/dating.hpp"
#include "numeric/figures.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "regression/break_count_tests.hpp"
#include "regression/count_notes.hpp"
#include "regression/likelihood_count.hpp"
#include "regression/regime_estimates.hpp"
#include "variance/estimators.hpp"

namespace structbreak {
namespace {

std::string counted_breaks(Index count) {
  return count == 0 ? "no break" : text(count, count == 1 ? " break" : " breaks");
}

std::string counted_coefficients(Index count, const char* kind = "") {
  return text(count, " ", kind, count == 1 ? "coefficient" : "coefficients");
}

std::string rule_name(Selection rule, double level) {
  if (rule == Selection::kBic) return "BIC";
  if (rule == Selection::kLwz) return "LWZ";
  return text(rule == Selection::kSequential ? "sequential testing" : "bootstrap tests", " at ",
              percent(level));
}

void check_count_options(const MultipleBreaksOptions& options) {
  const MultipleBreaksOptions defaults;
  const bool given = options.n_breaks.has_value();
  check_simulation(options.simulation);
  reject_ignored(given && options.max_breaks != defaults.max_breaks, "max_breaks", "n_breaks");
  check_level(options.level);
  const bool by_criterion = options.select == Selection::kBic || options.select == Selection::kLwz;
  reject_ignored(given && by_criterion, "select", "n_breaks");
  reject_ignored(given && options.level != defaults.level, "level", "n_breaks");
  require(options.pvalue == PValue::kAuto || options.pvalue == PValue::kNone,
          R"(pvalue must be "auto" or "none" here, not )", options.pvalue,
          R"(. select = "bootstrap" or "sequential" chooses the kind of p-value.)");
  reject_ignored(options.min_size && options.trim != defaults.trim, "trim", "min_size");
  reject_ignored(!options.prewhiten && options.covariance != RegimeCovariance::kHac, "prewhiten",
                 text("covariance = ", options.covariance));
  require(options.n_breaks.value_or(0) >= 0, "n_breaks = ", options.n_breaks.value_or(0),
          " must be 0 or more.");
  require(options.max_breaks >= 1, "max_breaks = ", options.max_breaks,
          " must be 1 or more. For the fit with no break, use n_breaks = 0.");
  require(given || options.pvalue != PValue::kNone || by_criterion, "select = ", options.select,
          R"( needs p-values. With pvalue = "none", use select = "bic" or )"
          R"("lwz", or give n_breaks.)");
  check_trim(options.trim);
}

/// The most breaks that leave a degree of freedom once each date counts as a parameter.
Index estimable_breaks(const Design& design) {
  return std::min((design.nobs() - design.size() - 1) / (design.breaking() + 1), kMostBreaks);
}

Index shortest_regime(const Design& design, const MultipleBreaksOptions& options) {
  const Index nobs = design.nobs();
  const Index fewest = design.breaking() + 1;
  const Index needed = 2 * fewest + std::max<Index>(design.fixed(), options.n_breaks ? 0 : 1);
  require(nobs >= needed, "The sample is too short: a break in ", design.breaking(), " of ",
          counted_coefficients(design.size()), " needs at least ", needed,
          " observations, and there are ", nobs, ".");
  // The null laws need more than one candidate date.
  const Index longest = (options.n_breaks ? nobs : nobs - 1) / 2;
  if (const auto size = options.min_size) {
    require(*size >= fewest && *size <= longest, "min_size = ", *size, " must be from ", fewest,
            " to ", longest, ": a regime needs more observations than its ",
            counted_coefficients(design.breaking(), "breaking "), ", and the sample has ", nobs,
            ".");
    return *size;
  }
  const Index size = std::min(trimmed_size(options.trim, nobs), longest);
  require(size >= fewest, "trim = ", options.trim, " leaves ", size, " of ", nobs,
          " observations in the shortest regime, which needs more than its ",
          counted_coefficients(design.breaking(), "breaking "), ". Use min_size = ", fewest,
          2 * fewest < nobs ? text(" or trim = ", trim_for(fewest, nobs)) : "", ", or more.");
  return size;
}

PartitionShape search_shape(const Design& design, const MultipleBreaksOptions& options,
                            std::vector<std::string>& notes) {
  const Index nobs = design.nobs();
  const Index size = shortest_regime(design, options);
  const Index asked = options.n_breaks.value_or(options.max_breaks);
  const Index most = std::min(nobs / size - 1, estimable_breaks(design));
  if (asked <= most) return {nobs, asked, size};
  const char* name = options.n_breaks ? "n_breaks" : "max_breaks";
  const std::string room =
      most == kMostBreaks
          ? text("the search takes at most ", most, " breaks")
          : text(nobs, " observations in regimes of at least ", size, ", with ",
                 counted_coefficients(design.size()), " each, hold at most ", counted_breaks(most));
  if (!options.n_breaks && asked == MultipleBreaksOptions().max_breaks) {
    notes.push_back(text("max_breaks was reduced from ", asked, " to ", most, ": ", room, "."));
    return {nobs, most, size};
  }
  fail(name, " = ", asked, " does not fit: ", room, ". Use ", name, " = ", most,
       asked <= estimable_breaks(design) ? text(", or min_size = ", nobs / (asked + 1),
                                                options.min_size ? "" : " in place of trim")
                                         : "",
       ".");
}

/// In logs, so that a sum of squares that overflows the user's units still has its criteria.
BreakFit scored_fit(const Design& design, const Partition& partition) {
  const auto count = static_cast<Index>(partition.breaks.size());
  const auto nobs = static_cast<double>(design.nobs());
  const auto parameters = static_cast<double>(design.size() + count * (design.breaking() + 1));
  const double ssr = design.is_exact(partition.ssr) ? 0 : partition.ssr;
  const double scale = design.residual_scale();
  const double log_ssr = std::log(ssr) + 2 * std::log(scale);
  const double log_nobs = std::log(nobs);
  return {
      partition.breaks, ssr * scale * scale, log_ssr - log_nobs + parameters * log_nobs / nobs,
      log_ssr - std::log(nobs - parameters) + parameters * 0.299 * std::pow(log_nobs, 2.1) / nobs};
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
  if (options.select != Selection::kAuto) return options;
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
  result.method = text(ours ? "Analysis" : "Bai-Perron analysis", " of breaks in ",
                       design.is_mean() ? "the mean" : "a regression");
  result.nobs = design.nobs();
  result.terms = design.terms();
  result.statistic = std::numeric_limits<double>::quiet_NaN();
  result.null_hypothesis = "There is no break.";
  result.alternative = text("There is a break, or several up to ", shape.breaks, ".");
  result.settings.emplace_back(options.n_breaks ? "n_breaks" : "max_breaks", shape.breaks);
  if (!options.min_size) result.settings.emplace_back("trim", options.trim);
  result.settings.emplace_back("min_size", shape.min_size);
  if (!options.n_breaks) {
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
  if (static_cast<Index>(result.break_indices.size()) < shape.breaks || result.tests.empty())
    return;
  result.notes.push_back(text("The count is the largest allowed, ", shape.breaks,
                              ", so there may be more breaks. Raise max_breaks, with a smaller "
                              "trim if need be."));
}

void state_verdict(const MultipleBreaksOptions& options, bool exact, MultipleBreaksResult& result) {
  const std::vector<Index>& breaks = result.break_indices;
  std::string found = counted_breaks(static_cast<Index>(breaks.size()));
  if (!breaks.empty()) found += ", after " + dates_in_words(breaks);
  if (options.n_breaks) {
    result.verdict = text("As asked, the fit has ", found, ". No test was run.");
    return;
  }
  result.conclusion = breaks.empty() ? Conclusion::kNoChange : Conclusion::kChange;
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
  note_largest_count(shape, result);
  state_verdict(options, exact, result);
  if (doubts.persistent) doubt_persistent_fit(options.level, result);
  if (doubts.long_memory) note_long_memory(result);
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

  const RegimeModel model(design, result.break_indices, chosen);
  describe_regimes(model, result);
  if (!exact) note_short_regimes(model, shape.min_size, result.notes);
  if (!ours || options.n_breaks) note_dependence(model, result.notes);
  note_search(design, shape, chosen, result);
  return result;
}

}  // namespace structbreak
