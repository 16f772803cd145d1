#pragma once
#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "structbreak/distributions.hpp"
#include "structbreak/long_run_variance.hpp"
#include "structbreak/regressors.hpp"

namespace structbreak {

/// What `recursive_residuals` returns.
struct RecursiveResiduals {
  Vector values;
  std::vector<Index> skipped;  ///< The rows without one, counted from 0: each raised the rank.
};

/// Standardised errors of predicting each observation from those before it (Brown, Durbin and
/// Evans 1975). @throws InputError for collinear regressors, a constant y or too few observations.
RecursiveResiduals recursive_residuals(const VectorView& y, const Regressors& x = {});

/// The process whose fluctuation is tested.
enum class FluctuationProcess {
  kRecursiveCusum,  ///< Brown, Durbin and Evans (1975).
  kOlsCusum,        ///< Ploberger and Kraemer (1992).
  kCusumSquares,    ///< Brown, Durbin and Evans (1975); Deng and Perron (2008).
  kOlsMosum,        ///< Chu, Hornik and Kuan (1995).
  kNyblom,          ///< Nyblom (1989); Hansen (1992).
};
constexpr std::array<std::string_view, 5> choice_names(FluctuationProcess /*tag*/) {
  return {"recursive-cusum", "ols-cusum", "cusum-squares", "ols-mosum", "nyblom"};
}

/// The variance of the terms that a process sums.
enum class FluctuationVariance {
  kIid,       ///< Their sample variance.
  kKernel,    ///< A kernel estimate of their long-run variance.
  kAr,        ///< An autoregressive one. Not for the Nyblom test.
  kGaussian,  ///< That of squared normals. Only for the CUSUM of squares.
};
constexpr std::array<std::string_view, 4> choice_names(FluctuationVariance /*tag*/) {
  return {"iid", "kernel", "ar", "gaussian"};
}

/// Options of `fluctuation`.
struct FluctuationOptions : VarianceTuning {
  FluctuationProcess process = FluctuationProcess::kRecursiveCusum;
  FluctuationVariance variance = FluctuationVariance::kIid;
  double window = 0.15;  ///< The MOSUM's window, as a share of the sample.
  PValue pvalue = PValue::kAuto;
  Simulation simulation;
  double level = 0.05;  ///< At which the test concludes.
};

/// What `fluctuation` returns.
struct FluctuationResult : TestResult {
  Path path;
  /// At the test's level, for each date of the path; unset without a p-value. The test rejects when
  /// the absolute path crosses it or, for the Nyblom test, when the path's average does.
  std::optional<Vector> boundary;
  std::optional<Index>
      break_index{};  ///< For the CUSUM of squares: the best date for a change in variance.
};

/// Tests that a regression is stable, against no particular kind of change.
/// @throws InputError for collinear regressors, an exact fit, fixed terms or a bad option.
FluctuationResult fluctuation(const VectorView& y, const Regressors& x = {},
                              const FluctuationOptions& options = {});

}  // namespace structbreak
