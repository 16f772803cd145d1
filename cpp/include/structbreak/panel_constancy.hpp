#pragma once
// Tests that the slopes of a panel regression are constant over time (Yamazaki 2016, chapter 2).
#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "structbreak/distributions.hpp"
#include "structbreak/panel.hpp"
#include "structbreak/result.hpp"

namespace structbreak {

/// The test of constant slopes.
enum class PanelStatistic { kQll, kLm, kSup };
constexpr std::array<std::string_view, 3> choice_names(PanelStatistic /*tag*/) {
  return {"qll", "lm", "sup"};
}

/// One slope vector for each unit, one for all, or the second test and, if it rejects, the first.
enum class PanelSlopes { kHeterogeneous, kHomogeneous, kSequential };
constexpr std::array<std::string_view, 3> choice_names(PanelSlopes /*tag*/) {
  return {"heterogeneous", "homogeneous", "sequential"};
}

/// The score form is ours. The Wald form is the paper's, and over-rejects unless N / T is small.
enum class SupForm { kScore, kWald };
constexpr std::array<std::string_view, 2> choice_names(SupForm /*tag*/) {
  return {"score", "wald"};
}

/// Whether the covariance allows for serial correlation.
enum class PanelCovariance { kClassical, kHac };
constexpr std::array<std::string_view, 2> choice_names(PanelCovariance /*tag*/) {
  return {"classical", "hac"};
}

/// What the tests conclude about the slopes.
enum class SlopesVerdict { kConstant, kHeterogeneous, kTimeVarying, kInconclusive };
constexpr std::array<std::string_view, 4> choice_names(SlopesVerdict /*tag*/) {
  return {"constant", "heterogeneous", "time-varying", "inconclusive"};
}

/// Setting an option that the chosen test would ignore is an error.
struct PanelConstancyOptions {
  PanelStatistic statistic = PanelStatistic::kQll;
  PanelSlopes slopes = PanelSlopes::kHeterogeneous;
  std::optional<SupForm> sup_form;  ///< For sup; the score form if unset.
  std::optional<double> trim;       ///< For sup; 0.15 if unset.
  PanelCovariance covariance = PanelCovariance::kClassical;
  std::optional<double> bandwidth;  ///< For HAC; Andrews' (1991) rule if unset.
  bool diagonal = false;            ///< Take the errors as uncorrelated across units.
  bool pooled_residuals = false;    ///< Homogeneous slopes: covariance from the pooled fit.
  bool center = false;              ///< Subtract each unit's time mean from x.
  std::optional<double> c_bar;      ///< For qLL; `distributions::default_c_bar` if unset.
  PValue pvalue = PValue::kAuto;
  Progress progress;  ///< Polled over the draws, the dates of the Wald form, and the units.
  Simulation
      simulation{};     ///< Of the bootstrap. Its own `progress` serves if the one above is unset.
  double level = 0.05;  ///< At which the test concludes.
};

/// What `panel_constancy` returns.
struct PanelConstancyResult : TestResult {
  Index n_units = 0;
  /// For sup, the statistic at each candidate date. Otherwise |S_t|^2 / T for t = 1..T, with S_t
  /// the sum of the standardised scores; its average is the LM statistic.
  Path path;
  std::optional<Index> break_index;  ///< For sup.
  /// Sequential only: the homogeneous test and, if it rejects, the heterogeneous one. The result
  /// itself repeats the last of them.
  std::vector<PanelConstancyResult> steps;
  std::optional<SlopesVerdict> slopes_verdict;  ///< Sequential only.
};

/// The same statistic on each unit's own least-squares scores (our extension).
struct PanelUnits {
  Vector statistics;
  std::optional<Vector> pvalues;
  /// Over the units: Holm's (1979), or Romano and Wolf's (2005) with a bootstrap.
  std::optional<Vector> adjusted_pvalues;
  std::vector<Index> break_indices;  ///< For sup; else empty.
  Matrix paths;                      ///< A column for each unit, as `PanelConstancyResult::path`.
  Index first = 1;                   ///< The break index of the first row of `paths`.
};

/// Tests the slopes on `x`; those on `fixed` and the units' intercepts are fitted but not tested.
/// Messages count regressors through `x` and then `fixed`. qLL is negative, and small values
/// reject.
PanelConstancyResult panel_constancy(const PanelView& y, const std::vector<PanelView>& x,
                                     const std::vector<PanelView>& fixed = {},
                                     const PanelConstancyOptions& options = {});

/// Which units moved. Each is tested on its own data alone, so that it is never blamed for a
/// correlated neighbour's break; `slopes`, `diagonal` and `pooled_residuals` play no part.
PanelUnits panel_units(const PanelView& y, const std::vector<PanelView>& x,
                       const std::vector<PanelView>& fixed = {},
                       const PanelConstancyOptions& options = {});

}  // namespace structbreak
