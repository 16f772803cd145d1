#include "structbreak/fluctuation.hpp"

#include <cmath>
#include <utility>

#include "distributions/fluctuation_laws.hpp"
#include "distributions/significance.hpp"
#include "numeric/constants.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "regression/fluctuation_paths.hpp"
#include "variance/estimators.hpp"

namespace structbreak {
namespace {

using Process = FluctuationProcess;

void check_fluctuation_options(const FluctuationOptions& options, const Regressors& x) {
  const std::string process = text("process = ", options.process);
  check_simulation(options.simulation);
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
  require(options.process != Process::kOlsCusum && options.process != Process::kOlsMosum,
          "The null law of process = ", options.process,
          R"( needs a constant in the regression. Add one, or use "recursive-cusum" or "nyblom".)");
  require(
      options.process != Process::kRecursiveCusum || options.variance == FluctuationVariance::kIid,
      "The recursive CUSUM can use a long-run variance only with a constant in the regression. "
      R"(Add one, or use process = "nyblom".)");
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

/// What the test finds constant or not.
const char* tested_by(Process process) {
  const bool variance_too = process == Process::kCusumSquares || process == Process::kNyblom;
  return variance_too ? "coefficients or the error variance" : "coefficients";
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
  if (options.process == Process::kOlsMosum) {
    result.settings.emplace_back("window", options.window);
    result.settings.emplace_back("window_size", mosum_window(options.window, design.nobs()));
  }
  if (options.variance == FluctuationVariance::kGaussian) {
    result.notes.emplace_back(
        "The p-value assumes normal errors, and is too small if their tails are heavier. "
        "variance = \"iid\" estimates their kurtosis.");
  }
}

/// Ends the verdict of a test that rejects by crossing.
std::string first_crossing(const FluctuationResult& result) {
  for (Index i = 0; result.boundary && i < result.boundary->size(); ++i) {
    if (std::abs(result.path.values[i]) > (*result.boundary)[i]) {
      return text("; the path first crosses its boundary at ",
                  Observation{result.path.first - 1 + i}, ", which does not date the change");
    }
  }
  return "";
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
  auto [path, shape] = fluctuation_path(design, options, result);
  const bool averaged = options.process == Process::kNyblom;
  result.statistic =
      averaged ? path.values.mean() : path.values.cwiseAbs().cwiseQuotient(shape).maxCoeff();
  result.path = std::move(path);
  if (options.pvalue != PValue::kNone) {
    const Law law = fluctuation_law(design, options);
    assess(result, *law, law->replications() > 0 ? "simulated" : "asymptotic", options.simulation);
    result.boundary = shape * result.significance->critical_values[1];
  }
  // Sums of squares have the same law whatever the regressors do.
  if (options.process != Process::kCusumSquares) design.note_trends(result.notes);
  const char* tested = tested_by(options.process);
  conclude(result, text("the ", tested, " changed", averaged ? "" : first_crossing(result)),
           text("there is no evidence that the ", tested, " changed"));
  return result;
}

}  // namespace structbreak
