#include "structbreak/fluctuation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "distributions/fluctuation_laws.hpp"
#include "distributions/significance.hpp"
#include "distributions/simulated_law.hpp"
#include "fitting/spread_dates.hpp"
#include "numeric/constants.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "regression/fluctuation_bootstrap.hpp"
#include "regression/fluctuation_paths.hpp"
#include "resampling/bootstrap.hpp"
#include "variance/estimators.hpp"
#include "variance/noise_checks.hpp"

namespace structbreak {
namespace {

using Process = FluctuationProcess;

void check_fluctuation_options(const FluctuationOptions& options, const Regressors& x) {
  const std::string process = text("process = ", options.process);
  check_simulation(options.simulation);
  check_level(options.level);
  check_tuning(options, estimator_of(options.variance), text("variance = ", options.variance));
  reject_ignored(
      options.process != Process::kOlsMosum && options.window != FluctuationOptions().window,
      "window", process);
  require(options.variance != FluctuationVariance::kGaussian ||
              options.process == Process::kCusumSquares,
          R"(variance = "gaussian" is for process = "cusum-squares". With )", process,
          R"(, use "iid".)");
  require(options.variance != FluctuationVariance::kAr || options.process != Process::kNyblom,
          R"(variance = "ar" is for one series, but )", process,
          R"( sums several. Use variance = "kernel".)");
  require(x.fixed.cols() == 0 && x.intercept != Intercept::kFixed,
          "A fluctuation test holds no coefficient fixed. Use intercept = \"breaking\" or "
          "\"none\", or test for a partial change with regression_break.");
}

/// Also true for a full set of dummies.
bool spans_constant(const Design& design) {
  double share = 0;
  for (Index j = 0; j < design.size(); ++j) share += square(design.basis().col(j).mean());
  return share > 1 - 1e-10;
}

void check_fluctuation_design(const Design& design, const FluctuationOptions& options) {
  constexpr Index kFewestResiduals = 4;
  require(design.nobs() >= design.size() + kFewestResiduals, "The sample is too short: with ",
          design.size(), " coefficients the test needs ", design.size() + kFewestResiduals,
          " observations, and there are ", design.nobs(), ".");
  if (spans_constant(design)) return;
  const char* lacking = design.is_weighted() ? "Weights leave none, so" : "Add one, or";
  require(options.process != Process::kOlsCusum && options.process != Process::kOlsMosum,
          "The null law of process = ", options.process, " needs a constant in the regression. ",
          lacking, R"( use "recursive-cusum" or "nyblom".)");
  require(
      options.process != Process::kRecursiveCusum || options.variance == FluctuationVariance::kIid,
      "The recursive CUSUM can use a long-run variance only with a constant in the regression. ",
      lacking, R"( use process = "nyblom".)");
}

Law fluctuation_law(const Design& design, const FluctuationOptions& options) {
  switch (options.process) {
    case Process::kRecursiveCusum:
      return linear_boundary_law();
    case Process::kOlsCusum:
      return distributions::cusum();
    case Process::kCusumSquares:
      return cusum_squares_law(design.nobs() - design.size(),
                               options.variance != FluctuationVariance::kGaussian,
                               options.simulation);
    case Process::kOlsMosum:
      return mosum_law(design.nobs(), mosum_window(options.window, design.nobs()),
                       options.simulation);
    default:
      return distributions::cramer_von_mises(design.size() + 1);
  }
}

bool tests_variance(Process process) {
  return process == Process::kCusumSquares || process == Process::kNyblom;
}

/// What the test finds constant or not.
const char* tested_by(Process process) {
  return tests_variance(process) ? "coefficients or the error variance" : "coefficients";
}

void introduce_fluctuation(const Design& design, const FluctuationOptions& options,
                           FluctuationResult& result) {
  constexpr std::array<const char*, 5> kTitles{"Recursive CUSUM", "OLS CUSUM", "CUSUM of squares",
                                               "OLS MOSUM", "Nyblom-Hansen"};
  result.method = text(kTitles[static_cast<std::size_t>(options.process)], " test of stability");
  result.nobs = design.nobs();
  result.null_hypothesis = text("There is no change in the ", tested_by(options.process), ".");
  result.alternative = "They change, at one or more unknown dates.";
  result.settings.emplace_back("process", name_of(options.process));
  result.settings.emplace_back("variance", name_of(options.variance));
  if (design.is_weighted()) result.settings.emplace_back("weighted", true);
  if (options.process == Process::kOlsMosum) {
    result.settings.emplace_back("window", options.window);
    result.settings.emplace_back("window_size", mosum_window(options.window, design.nobs()));
  }
}

/// Ends the verdict of a test that rejects by crossing.
std::string first_crossing(const FluctuationResult& result) {
  if (const auto date = result.break_index)
    return text("; the best date for a change in variance is after ", Observation{*date - 1});
  for (Index i = 0; result.boundary && i < result.boundary->size(); ++i) {
    if (std::abs(result.path.values[i]) > (*result.boundary)[i]) {
      return text("; the path first crosses its boundary at ",
                  Observation{result.path.first - 1 + i}, ", which does not date the change");
    }
  }
  return "";
}

bool bootstraps_fluctuation(const FluctuationNoise& noise, const FluctuationOptions& options,
                            Result& result) {
  if (options.pvalue == PValue::kBootstrap) return true;
  if (noise.misfit.empty()) return false;
  const bool automatic = options.pvalue == PValue::kAuto;
  const bool bootstraps = automatic && is_affordable(fluctuation_draw_seconds(noise));
  const char* advice =
      bootstraps  ? "so the p-value and the boundary are a bootstrap's"
      : automatic ? "so the published p-value may be too small. The sample is too "
                    "large for a bootstrap by default; pvalue = \"bootstrap\" insists"
                  : "so the published p-value may be wrong. pvalue = \"auto\" allows for that";
  result.notes.push_back(text("The residuals ", noise.misfit, ", ", advice, "."));
  return bootstraps;
}

/// Returns the law behind the p-value.
Law assess_fluctuation(const FluctuationNoise& noise, const FluctuationOptions& options,
                       FluctuationResult& result) {
  const Design& design = noise.space.design();
  if (bootstraps_fluctuation(noise, options, result)) {
    const auto variance =
        tests_variance(options.process) ? DrawnVariance::kConstant : DrawnVariance::kAsObserved;
    Law law = fluctuation_bootstrap_law(noise, options, variance, result.statistic);
    result.settings.emplace_back("bootstrap_lags", noise.order);
    assess(result, *law, "bootstrap", options.simulation);
    return law;
  }
  Law law = fluctuation_law(design, options);
  assess(result, *law, law->replications() > 0 ? "simulated" : "asymptotic", options.simulation);
  if (options.variance == FluctuationVariance::kGaussian) {
    result.notes.emplace_back(
        "The p-value assumes normal errors, and is too small if their tails are heavier. "
        "variance = \"iid\" estimates their kurtosis.");
  }
  // Sums of squares have the same law whatever the regressors do.
  if (options.process != Process::kCusumSquares) design.note_trends(result.notes);
  return law;
}

/// A break in variance and a long spell of clustering look alike, and so may a break in variance
/// and one in the coefficients. Where the data cannot tell, the conclusion says so.
void weigh_variance(const FluctuationNoise& noise, const FluctuationOptions& options,
                    FluctuationResult& result) {
  if (options.pvalue == PValue::kAsymptotic || !is_affordable(fluctuation_draw_seconds(noise)))
    return;
  const auto rejected = [&](const Law& law) {
    return law->pvalue(result.statistic) <= options.level;
  };
  const std::string level = level_words(options.level);
  if (result.conclusion == Conclusion::kNoChange && noise.clusters &&
      rejected(fluctuation_law(noise.space.design(), options))) {
    result.conclusion = Conclusion::kInconclusive;
    result.verdict = text("Inconclusive: the variance differs over time, but at ", level,
                          " volatility clustering could produce as much.");
  }
  if (result.conclusion == Conclusion::kChange && noise.might_cluster) {
    result.notes.emplace_back(
        "Volatility clustering fits about as well as a break in variance, and in a sample of this "
        "length the test can take one for the other.");
  }
  // A lower bound than usual, since the test itself has rejected.
  constexpr double kSuspectSpread = 1.2;
  if (result.conclusion == Conclusion::kChange && options.process == Process::kNyblom &&
      bridge_extent(noise.innovations.cwiseAbs2()) > kSuspectSpread &&
      !rejected(fluctuation_bootstrap_law(noise, options, DrawnVariance::kAsObserved,
                                          result.statistic))) {
    result.conclusion = Conclusion::kInconclusive;
    result.verdict =
        text("Inconclusive about the coefficients: the test rejects at ", level,
             ", but the error variance changed, and that alone could produce as much.");
  }
}

}  // namespace

RecursiveResiduals recursive_residuals(const VectorView& y, const Regressors& x) {
  const Design design(y, x, /*exact_allowed=*/true);
  RecursiveResiduals residuals = scaled_recursive_residuals(design);
  residuals.values *= design.residual_scale();
  return residuals;
}

FluctuationResult fluctuation(const VectorView& y, const Regressors& x,
                              const FluctuationOptions& options) {
  check_fluctuation_options(options, x);
  const Design design(y, x);
  check_fluctuation_design(design, options);

  FluctuationResult result;
  introduce_fluctuation(design, options, result);
  FluctuationPath found = fluctuation_path(design, options, result);
  result.statistic = fluctuation_statistic(found, options.process);
  result.path = std::move(found.path);
  if (options.process == Process::kCusumSquares) {
    const Vector sizes = design.residuals().cwiseAbs();
    result.break_index =
        best_dates(spread_date_search(sizes, std::max<Index>(sizes.size() / 10, 2)), 1)[0];
  }
  if (options.pvalue == PValue::kNone) {
    conclude(result, options.level, "", "");
    return result;
  }
  const FluctuationNoise noise(design, options);
  result.boundary =
      found.shape * assess_fluctuation(noise, options, result)->critical_value(options.level);
  const char* tested = tested_by(options.process);
  const bool averaged = options.process == Process::kNyblom;
  conclude(result, options.level,
           text("the ", tested, " changed", averaged ? "" : first_crossing(result)),
           text("there is no evidence that the ", tested, " changed"));
  weigh_variance(noise, options, result);
  doubt_blind_test(result, options.level, evident_breaks(noise.rival));
  if (could_be_long_memory(design, noise.rival.margin)) note_long_memory(result);
  return result;
}

}  // namespace structbreak
