#pragma once
#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "structbreak/date_interval.hpp"
#include "structbreak/distributions.hpp"
#include "structbreak/long_run_variance.hpp"
#include "structbreak/regressors.hpp"

namespace structbreak {

/// The covariance estimator in the Wald statistic.
enum class WaldCovariance {
  kFixedB,  ///< One kernel bandwidth b T for all dates, with the fixed-b law.
  kHac,     ///< The traditional law, with Andrews' bandwidth at each date or else b T.
  kWhite,   ///< Robust to heteroskedasticity alone.
  kIid,
};
constexpr std::array<std::string_view, 4> choice_names(WaldCovariance /*tag*/) {
  return {"fixed-b", "hac", "white", "iid"};
}

/// Options of `regression_break`.
struct RegressionBreakOptions {
  /// R, with a column for each breaking term: the null is R (before - after) = 0. Unset: all.
  std::optional<Matrix> restrictions;
  Functional statistic = Functional::kMean;
  WaldCovariance covariance = WaldCovariance::kFixedB;
  Kernel kernel = Kernel::kQs;  ///< Bartlett, Parzen or QS.
  std::optional<double> b;      ///< Bandwidth over T. Unset: Cho and Vogelsang's b*.
  double trim = 0.2;            ///< Share of the sample at each end that cannot hold the break.
  std::optional<Index> break_index;  ///< A date known in advance.
  PValue pvalue = PValue::kAuto;
  Simulation simulation;
  double level = 0.05;  ///< At which the test concludes.
  /// In place of `break_index`: several dates known in advance, for one joint test.
  std::vector<Index> break_indices{};
};

/// What `regression_break` returns.
struct RegressionBreakResult : TestResult {
  Terms terms;
  Index break_index = 0;  ///< Observations in the first regime: as given, or by least squares.
  Index sup_index = 0;    ///< Where the path peaks, which can be far from `break_index`.
  Path path;
  std::vector<Regime> regimes;      ///< The breaking terms, then the fixed ones.
  Estimates differences;            ///< After less before, for the breaking terms.
  std::optional<DateLaw> date_law;  ///< Unset for a known date.
  Matrix correlations{};            ///< Of the regimes' coefficients, one regime after another.
  /// Two or more known dates, in order. `break_index` is the first, and `differences` has those of
  /// one break after another.
  std::vector<Index> break_indices{};
};

/// Wald tests for one break in the coefficients of a regression (Cho and Vogelsang 2017).
/// @throws InputError for collinear regressors, an exact fit, too short a regime or a bad option.
RegressionBreakResult regression_break(const VectorView& y, const Regressors& x = {},
                                       const RegressionBreakOptions& options = {});

}  // namespace structbreak
