#include "structbreak/regression_break.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/significance.hpp"
#include "distributions/simulated_law.hpp"
#include "fitting/rival.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "numeric/products.hpp"
#include "regression/break_estimates.hpp"
#include "regression/known_dates.hpp"
#include "regression/wald_bootstrap.hpp"
#include "regression/wald_path.hpp"
#include "variance/estimators.hpp"

namespace structbreak {
namespace {

void check_break_options(const RegressionBreakOptions& options) {
  const RegressionBreakOptions defaults;
  const std::string chosen = text("covariance = ", options.covariance);
  check_simulation(options.simulation);
  check_level(options.level);
  reject_ignored(options.b && !has_kernel(options.covariance), "b", chosen);
  reject_ignored(!has_kernel(options.covariance) && options.kernel != defaults.kernel, "kernel",
                 chosen);
  reject_ignored(options.break_index && options.trim != defaults.trim, "trim", "a known date");
  reject_ignored(options.break_index && options.statistic != defaults.statistic, "statistic",
                 "a known date");
  require(options.kernel != Kernel::kDaniell,
          R"(kernel must be one of "bartlett", "parzen", "qs" in a regression, not "daniell".)");
  const double b = options.b.value_or(1);
  require(b > 0 && b <= 1, "b = ", b,
          " must be above 0 and at most 1: it is the bandwidth over the sample size.");
}

Candidates break_candidates(const Design& design, const RegressionBreakOptions& options) {
  const Index nobs = design.nobs();
  const Index fewest = design.breaking() + 1;
  const Index parameters = design.size() + design.breaking();
  require(nobs > parameters && nobs >= 2 * fewest, "The sample is too short: two regimes have ",
          parameters, " coefficients, which need at least ", std::max(parameters + 1, 2 * fewest),
          " observations, and there are ", nobs, ".");
  if (const auto k = options.break_index) {
    require(*k >= fewest && *k <= nobs - fewest, "A break after ", *k, " of ", nobs,
            " observations leaves a regime too short for ", design.breaking(),
            " breaking coefficients. break_index must be from ", fewest, " to ", nobs - fewest,
            ".");
    if (!options.break_indices.empty()) check_known_regimes(design, options.break_indices);
    return {*k, *k};
  }
  check_trim(options.trim);
  try {
    return trimmed_candidates(options.trim, nobs, fewest);
  } catch (const InputError& error) {
    fail("With ", design.breaking(), " breaking coefficients: ", error.what());
  }
}

/// The restrictions as orthogonal functions of the parameters of a `SplitFit`, one to a column.
Matrix contrasts_of(const Design& design, const std::optional<Matrix>& restrictions, Index breaks) {
  const Index breaking = design.breaking();
  Matrix tested = Matrix::Identity(breaking, breaking);
  if (restrictions) {
    require(restrictions->cols() == breaking && restrictions->rows() > 0, "restrictions is ",
            restrictions->rows(), " x ", restrictions->cols(),
            ", but needs at least one row, and a column for each of the ", breaking,
            " breaking coefficients, the constant first.");
    require(restrictions->allFinite(), "restrictions holds a value that is not finite.");
    Matrix rows = restrictions->transpose();
    for (Index term = 0; term < breaking; ++term) rows.row(term) /= design.column_scale(term);
    for (Index j = 0; j < rows.cols(); ++j) {
      if (const double top = rows.col(j).cwiseAbs().maxCoeff(); top > 0) rows.col(j) /= top;
    }
    const OrthogonalBasis given(rows);
    require(!given.collinear, "restrictions is rank-deficient: row ",
            given.collinear.value_or(0) + 1,
            " is zero or a combination of the rows above it. Leave it out.");
    if (rows.cols() < breaking) {
      const OrthogonalBasis moved(
          cross_product(design.to_columns().topLeftCorner(breaking, breaking), given.basis));
      require(!moved.collinear,
              "These data cannot tell the restrictions apart, because the regressors are nearly "
              "collinear. Centre the regressors, or test fewer restrictions.");
      tested = moved.basis;
    }
  }
  Matrix contrasts = Matrix::Zero(design.size() + breaks * breaking, breaks * tested.cols());
  for (Index j = 0; j < breaks; ++j) {
    auto own = contrasts.middleCols(j * tested.cols(), tested.cols());
    own.middleRows(j * breaking, breaking) = tested;
    own.middleRows((j + 1) * breaking, breaking) = -tested;
  }
  return contrasts;
}

Index count_dates(const RegressionBreakOptions& options) {
  return std::max<Index>(static_cast<Index>(options.break_indices.size()), 1);
}

SplitFit least_squares_split(const Design& design, const Candidates& dates,
                             const RegressionBreakOptions& options) {
  std::vector<Index> breaks = options.break_indices;
  if (breaks.empty()) {
    const Vector ssr = split_ssr(design, dates, options.simulation);
    breaks = {dates.first + earliest_minimum(ssr.data(), ssr.size())};
  }
  SplitFit fit(design, count_dates(options));
  fit.solve(breaks);
  require(!design.is_exact(fit.ssr()), "With a break after ", Observation{breaks[0] - 1},
          breaks.size() > 1 ? " and at the later dates" : "",
          " the regressors fit y exactly. No test is needed, and none can be computed.");
  return fit;
}

Law wald_law(const RegressionBreakOptions& options, Index df, Index nobs) {
  const Simulation& simulation = options.simulation;
  const bool fixed_b = options.covariance == WaldCovariance::kFixedB;
  if (fixed_b && count_dates(options) > 1)
    return joint_fixed_b_law(options, df / count_dates(options), nobs);
  if (fixed_b && options.break_index) {
    const double fraction = static_cast<double>(*options.break_index) / static_cast<double>(nobs);
    return distributions::fixed_b_at(fraction, df, options.b.value(), options.kernel, simulation);
  }
  if (fixed_b) {
    return distributions::fixed_b(options.statistic, df, options.b.value(), options.kernel,
                                  options.trim, simulation);
  }
  if (options.break_index) return distributions::chi_square(df);
  if (options.statistic == Functional::kSup) return distributions::sup_wald(df, options.trim, nobs);
  if (options.statistic == Functional::kMean)
    return distributions::mean_wald(df, options.trim, nobs);
  return distributions::exp_wald(df, options.trim, nobs, simulation);
}

void introduce(const Design& design, const RegressionBreakOptions& options, Index df,
               RegressionBreakResult& result) {
  constexpr std::array<const char*, 3> kNames{"Sup-Wald", "Mean-Wald", "Exp-Wald"};
  const bool known = options.break_index.has_value();
  const Index dates = count_dates(options);
  result.method = text(options.covariance == WaldCovariance::kFixedB ? "Fixed-b " : "",
                       known ? "Wald" : kNames[static_cast<std::size_t>(options.statistic)],
                       " test for ", dates > 1 ? "breaks" : "a break", " in a regression");
  result.nobs = design.nobs();
  result.terms = design.terms();
  const char* tested = df < dates * design.breaking() ? "The tested combinations of coefficients"
                       : design.fixed() > 0           ? "The coefficients that may break"
                                                      : "The coefficients";
  result.null_hypothesis = text(tested, " are constant.");
  result.alternative = text("They change at ", dates > 1 ? "one or more of the given dates."
                                               : known   ? "the given date."
                                                         : "an unknown date.");
  result.settings.emplace_back("statistic", known ? "wald" : name_of(options.statistic));
  if (design.is_weighted()) result.settings.emplace_back("weighted", true);
  result.settings.emplace_back("covariance", name_of(options.covariance));
  result.settings.emplace_back("restrictions", df);
  if (!known) result.settings.emplace_back("trim", options.trim);
  if (has_kernel(options.covariance))
    result.settings.emplace_back("kernel", name_of(options.kernel));
  if (options.b) {
    result.settings.emplace_back("b", *options.b);
    result.settings.emplace_back("bandwidth", *options.b * static_cast<double>(design.nobs()));
  }
}

void conclude_break(const Design& design, const Candidates& dates,
                    const RegressionBreakOptions& options, RegressionBreakResult& result) {
  constexpr double kImplausibleCriticalValue = 1e6;
  conclude(result, options.level,
           count_dates(options) > 1
               ? text("the coefficients changed after at least one of ",
                      dates_in_words(options.break_indices))
               : text("the coefficients changed after ", Observation{result.break_index - 1}),
           "there is no evidence that the coefficients changed");
  // A known date or some restrictions ask a narrower question than whether anything broke.
  if (result.conclusion == Conclusion::kNoChange && !options.break_index && !options.restrictions) {
    doubt_blind_test(result, options.level, evident_breaks(design));
  }
  if (result.significance && result.significance->critical_values[1] > kImplausibleCriticalValue) {
    result.notes.emplace_back(
        "The 5% critical value is above a million: with this kernel, b and number of restrictions "
        "the covariance is nearly singular, and the test has little power. Use a smaller b or "
        "kernel = \"bartlett\".");
  }
  if (dates.count() > 1) note_trimming_limit(result, result.break_index, dates);
}

RegressionBreakResult test_for_break(const VectorView& y, const Regressors& x,
                                     const RegressionBreakOptions& options) {
  check_break_options(options);
  const Design design(y, x);
  const Candidates dates = break_candidates(design, options);
  const Matrix contrasts = contrasts_of(design, options.restrictions, count_dates(options));
  const SplitFit fit = least_squares_split(design, dates, options);
  const Vector residuals = fit.residuals();
  const double bandwidth =
      has_kernel(options.covariance) ? plug_in_bandwidth(design, residuals, options.kernel) : 0;
  RegressionBreakOptions chosen = options;
  if (options.covariance == WaldCovariance::kFixedB && !options.b) {
    chosen.b = rounded_share(bandwidth, design.nobs());
  }

  RegressionBreakResult result;
  introduce(design, chosen, contrasts.cols(), result);
  if (has_kernel(options.covariance)) result.settings.emplace_back("plug_in_bandwidth", bandwidth);
  result.break_indices = options.break_indices;
  result.path = {dates.first,
                 count_dates(options) > 1
                     ? Vector::Constant(1, joint_wald(design, contrasts, chosen)).eval()
                     : wald_path(design, contrasts, dates, chosen)};
  const Vector& path = result.path.values;
  result.statistic = summarize(options.statistic, path);
  result.break_index = fit.break_index();
  result.sup_index = dates.first + earliest_maximum(path.data(), path.size());
  describe_break(design, fit, std::min(bandwidth, static_cast<double>(design.nobs())), chosen,
                 result);
  const WaldProblem problem{design, contrasts, dates, options, residuals, bandwidth};
  if (bootstraps_wald(problem, result)) {
    assess(result, *wald_bootstrap_law(problem, result), "bootstrap", options.simulation);
  } else {
    if (options.pvalue != PValue::kNone) {
      assess(result, *wald_law(chosen, contrasts.cols(), design.nobs()),
             options.covariance == WaldCovariance::kFixedB ? "fixed-b" : "asymptotic",
             options.simulation);
    }
    design.note_trends(result.notes);
  }
  conclude_break(design, dates, options, result);
  return result;
}

}  // namespace

RegressionBreakResult regression_break(const VectorView& y, const Regressors& x,
                                       const RegressionBreakOptions& options) {
  return test_for_break(y, x, with_ordered_dates(options));
}

}  // namespace structbreak
