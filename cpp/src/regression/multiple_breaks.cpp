#include "structbreak/multiple_breaks.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "distributions/significance.hpp"
#include "fitting/dating.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "regression/break_count_tests.hpp"
#include "regression/regime_estimates.hpp"
#include "variance/estimators.hpp"
#include "variance/kernels.hpp"
#include "variance/prewhitened_covariance.hpp"

namespace structbreak {
namespace {

std::string counted_breaks(Index count) {
  return count == 0 ? "no break" : text(count, count == 1 ? " break" : " breaks");
}

std::string counted_coefficients(Index count, const char* kind = "") {
  return text(count, " ", kind, count == 1 ? "coefficient" : "coefficients");
}

const char* rule_name(Selection rule) {
  constexpr std::array<const char*, 3> kRules{"sequential testing at 5%", "BIC", "LWZ"};
  return kRules[static_cast<std::size_t>(rule)];
}

void check_count_options(const MultipleBreaksOptions& options) {
  const MultipleBreaksOptions defaults;
  const bool given = options.n_breaks.has_value();
  check_simulation(options.simulation);
  reject_ignored(given && options.max_breaks != defaults.max_breaks, "max_breaks", "n_breaks");
  reject_ignored(given && options.select != defaults.select, "select", "n_breaks");
  reject_ignored(options.min_size && options.trim != defaults.trim, "trim", "min_size");
  reject_ignored(!options.prewhiten && options.covariance != RegimeCovariance::kHac, "prewhiten",
                 text("covariance = ", options.covariance));
  require(options.n_breaks.value_or(0) >= 0, "n_breaks = ", options.n_breaks.value_or(0),
          " must be 0 or more.");
  require(options.max_breaks >= 1, "max_breaks = ", options.max_breaks,
          " must be 1 or more. For the fit with no break, use n_breaks = 0.");
  require(given || options.pvalue != PValue::kNone || options.select != Selection::kSequential,
          R"(select = "sequential" needs p-values. With pvalue = "none", use select = "bic" or )"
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

void introduce_search(const Design& design, const PartitionShape& shape,
                      const MultipleBreaksOptions& options, MultipleBreaksResult& result) {
  const bool mean = design.size() == 1 && design.constant();
  result.method = text("Bai-Perron analysis of breaks in ", mean ? "the mean" : "a regression");
  result.nobs = design.nobs();
  result.terms = design.terms();
  result.statistic = std::numeric_limits<double>::quiet_NaN();
  result.null_hypothesis = "There is no break.";
  result.alternative = text("There is a break, or several up to ", shape.breaks, ".");
  result.settings.emplace_back(options.n_breaks ? "n_breaks" : "max_breaks", shape.breaks);
  if (!options.min_size) result.settings.emplace_back("trim", options.trim);
  result.settings.emplace_back("min_size", shape.min_size);
  if (!options.n_breaks) result.settings.emplace_back("select", name_of(options.select));
  result.settings.emplace_back("covariance", name_of(options.covariance));
  if (options.covariance == RegimeCovariance::kHac) {
    result.settings.emplace_back("prewhiten", options.prewhiten);
  }
}

/// Runs every rule, and returns the count of the one asked for.
Index select_count(const MultipleBreaksOptions& options, MultipleBreaksResult& result) {
  result.selected.push_back({Selection::kBic, least_by(result.fits, &BreakFit::bic)});
  result.selected.push_back({Selection::kLwz, least_by(result.fits, &BreakFit::lwz)});
  Index count = 0;
  bool agreed = true;
  std::string choices;
  for (const auto& [rule, n_breaks] : result.selected) {
    if (rule == options.select) count = n_breaks;
    agreed = agreed && n_breaks == result.selected[0].n_breaks;
    choices += text(choices.empty() ? "" : ", ", rule_name(rule), " gives ", n_breaks);
  }
  if (!agreed) {
    result.notes.push_back(text("The rules disagree on the number of breaks: ", choices,
                                ". BIC and LWZ assume uncorrelated errors."));
  }
  if (options.select == Selection::kSequential && count > 0 && result.significance &&
      !rejects(*result.significance)) {
    result.notes.emplace_back(
        "supF(1) rejects at 5% but UDmax does not: the evidence is marginal.");
  }
  if (count + 1 == static_cast<Index>(result.fits.size()) && !result.tests.empty()) {
    result.notes.push_back(text("The count is the largest allowed, ", count,
                                ", so there may be more breaks. Raise max_breaks, with a smaller "
                                "trim if need be."));
  }
  return count;
}

void state_verdict(const MultipleBreaksOptions& options, bool exact, MultipleBreaksResult& result) {
  const std::vector<Index>& breaks = result.break_indices;
  std::string found = counted_breaks(static_cast<Index>(breaks.size()));
  for (std::size_t i = 0; i < breaks.size(); ++i) {
    const char* joint = i + 1 == breaks.size() ? " and " : ", ";
    found += text(i == 0 ? ", after " : joint, Observation{breaks[i] - 1});
  }
  if (options.n_breaks) {
    result.verdict = text("As asked, the fit has ", found, ". No test was run.");
    return;
  }
  result.conclusion = breaks.empty() ? Conclusion::kNoChange : Conclusion::kChange;
  result.verdict = exact ? text("The fit is exact with ", found, ".")
                         : text("By ", rule_name(options.select),
                                breaks.size() > 1 ? ", there are " : ", there is ", found, ".");
}

void note_search(const Design& design, const PartitionShape& shape,
                 const MultipleBreaksOptions& options, MultipleBreaksResult& result) {
  if (design.fixed() > 0 && shape.breaks > 1) {
    result.notes.emplace_back(
        "With fixed terms, the dates of two or more breaks come from a local search, which can "
        "miss the least sum of squares.");
  }
  if (design.fixed() > 0 && !result.tests.empty()) {
    result.notes.emplace_back(
        "With fixed terms, the robust covariances and the tests of one more break are our "
        "extension of Bai and Perron's.");
  }
  if (options.covariance == RegimeCovariance::kHac && options.prewhiten &&
      shape.min_size < rows_to_prewhiten(design.size())) {
    result.notes.push_back(
        text("Any regime of under ", rows_to_prewhiten(design.size()),
             " observations is not prewhitened, and its variance is unreliable."));
  }
  std::string unbounded;
  for (const BreakTest& test : result.tests) {
    if (std::isinf(test.statistic)) unbounded += text(unbounded.empty() ? "" : ", ", test.name);
  }
  if (!unbounded.empty()) {
    result.notes.push_back(
        text("Infinite statistics: ", unbounded, ". Each compares regimes that have no noise."));
  }
  const BreakFit& unbroken = result.fits[0];
  if (std::isfinite(unbroken.bic) && !std::isnormal(unbroken.ssr)) {
    result.notes.emplace_back(
        "The sums of squares are outside the range of floating point in these units. Nothing else "
        "is affected; rescale y to see them.");
  }
}

void note_short_regimes(const RegimeModel& model, Index min_size, std::vector<std::string>& notes) {
  std::string dates;
  for (Index later = 1; later < model.regimes(); ++later) {
    if (std::min(model.rows(later - 1), model.rows(later)) > min_size) continue;
    dates += text(dates.empty() ? "" : ", ", Observation{model.start(later) - 1});
  }
  if (dates.empty()) return;
  notes.push_back(text("Dates on the trimming limit: ", dates, ". Each borders a regime of just ",
                       min_size,
                       " observations, so the break may lie beyond it. Try a smaller "
                       "trim or min_size."));
}

void note_dependence(const RegimeModel& model, std::vector<std::string>& notes) {
  constexpr double kPersistent = 0.6;
  constexpr double kCorrelated = 0.3;
  const double rho = first_autocorrelation(model.residuals());
  const std::string measured = text(" (first autocorrelation ", rounded(rho, 2), ")");
  if (rho > kPersistent) {
    notes.push_back(text("The residuals are very persistent", measured,
                         ". Every rule then finds too many breaks, and intervals are too short. "
                         "Consider lags of y as regressors, or differences."));
  } else if (rho > kCorrelated && model.covariance() != RegimeCovariance::kHac) {
    notes.push_back(text("The residuals are serially correlated", measured,
                         ", which covariance = ", model.covariance(), " ignores. Use \"hac\"."));
  }
}

}  // namespace

MultipleBreaksResult multiple_breaks(const VectorView& y, const Regressors& x,
                                     const MultipleBreaksOptions& options) {
  check_count_options(options);
  const Design design(y, x, /*exact_allowed=*/true);
  MultipleBreaksResult result;
  const PartitionShape shape = search_shape(design, options, result.notes);
  introduce_search(design, shape, options, result);
  const auto partitions = date_breaks(design, shape.breaks, shape.min_size, options.simulation);
  for (const Partition& partition : partitions)
    result.fits.push_back(scored_fit(design, partition));

  const Index best = least_by(result.fits, &BreakFit::bic);
  const bool exact = design.is_exact(partitions[best].ssr);
  if (exact) {
    result.notes.push_back(text("The fit is exact with ", counted_breaks(best),
                                ", so there is no noise to test against, and any further date is "
                                "arbitrary."));
    if (!options.n_breaks && options.pvalue != PValue::kNone) {
      result.selected.push_back({Selection::kSequential, best});
    }
  } else if (!options.n_breaks) {
    test_break_counts(design, partitions, shape.min_size, options, result);
    design.note_trends(result.notes);
  }
  const Index count = options.n_breaks ? *options.n_breaks : select_count(options, result);
  result.break_indices = partitions[count].breaks;
  state_verdict(options, exact, result);

  const RegimeModel model(design, result.break_indices, options);
  describe_regimes(model, result);
  if (!exact) note_short_regimes(model, shape.min_size, result.notes);
  note_dependence(model, result.notes);
  note_search(design, shape, options, result);
  return result;
}

}  // namespace structbreak
