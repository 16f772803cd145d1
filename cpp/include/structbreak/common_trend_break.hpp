#pragma once
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "structbreak/date_interval.hpp"
#include "structbreak/panel.hpp"
#include "structbreak/result.hpp"
#include "structbreak/simulation.hpp"
#include "structbreak/trend_model.hpp"

namespace structbreak {

/// Options of `common_trend_break`.
struct TrendBreakOptions {
  TrendModel model = TrendModel::kJoint;
  double trim = 0.15;  ///< Share of the sample at each end that cannot hold the break.
  Simulation simulation;
};

/// Unit i follows intercept + slope t + slope_change (t - k)+ + level_change 1(t > k), t = 1..T.
struct TrendBreakResult : Result {
  Index units = 0;
  Index break_index = 0;  ///< k: the periods in the first regime.
  double ssr = 0;         ///< Summed over units, at that date.
  Path path;              ///< The same at every candidate date.
  Vector intercepts;
  Vector slopes;
  Vector slope_changes;
  Vector level_changes;              ///< 0 in the joint model.
  std::string verdict;               ///< The date in one sentence.
  std::optional<TestResult> test{};  ///< Set by `test_common_trend_break`.
};

/// Dates a break in trend that all units share (Kim 2009), in O(N T) time and without copying y.
/// It assumes that there is a break, and does not test for one.
/// @throws InputError if y is not finite or too short, or every unit is a straight line.
TrendBreakResult common_trend_break(const PanelView& y, const TrendBreakOptions& options = {});

/// The same, with a bootstrap test that the trends break (ours). A panel that is too short for the
/// test is still dated, and gets no p-value.
TrendBreakResult test_common_trend_break(const PanelView& y, const TrendBreakOptions& options = {},
                                         double level = 0.05);

/// How the interval for the common date is found.
enum class IntervalMethod {
  kBootstrap,   ///< Ours: the dates whose excess SSR a sieve bootstrap finds unremarkable.
  kAsymptotic,  ///< Kim's Theorems 3 to 5. They under-cover unless the break is strong.
};
constexpr std::array<std::string_view, 2> choice_names(IntervalMethod /*tag*/) {
  return {"bootstrap", "asymptotic"};
}

/// Whether the errors are taken to have a unit root.
enum class TrendErrors { kAuto, kStationary, kIntegrated };
constexpr std::array<std::string_view, 3> choice_names(TrendErrors /*tag*/) {
  return {"auto", "stationary", "integrated"};
}

/// The options of the fit, and those of its interval.
struct TrendIntervalOptions : TrendBreakOptions {
  double confidence_level = 0.95;
  IntervalMethod method = IntervalMethod::kBootstrap;
  TrendErrors errors = TrendErrors::kAuto;
  bool factors = true;             ///< Asymptotic: allow for common factors in the errors.
  std::optional<Index> n_factors;  ///< Their number, where it matters. Unset: Bai and Ng's IC_p2.
};

/// A confidence interval for the common date.
struct TrendInterval : Result, DateInterval {
  Index break_index = 0;
  double ssr = 0;
  TrendErrors errors = TrendErrors::kStationary;  ///< The type that was used; never `kAuto`.
};

/// A confidence interval for the date that `common_trend_break` gives with the same options.
/// @throws InputError as that does, or if no unit's slope changes.
TrendInterval trend_break_interval(const PanelView& y, const TrendIntervalOptions& options = {});

/// What the method gives for one unit alone.
struct UnitDate {
  TrendInterval interval;
  double slope_change = 0;
  bool disagrees = false;  ///< Its interval shares no date with that of the common date.
};

/// What `unit_trend_breaks` returns.
struct UnitDatesResult : Result {
  TrendInterval common;
  std::vector<std::optional<UnitDate>> units;  ///< Unset, with a note, for one that has no date.
  std::string verdict;
};

/// Each unit's own date and interval, beside the common ones (Kim 2009, section 5).
/// @throws InputError as `trend_break_interval` does for the whole panel.
UnitDatesResult unit_trend_breaks(const PanelView& y, const TrendIntervalOptions& options = {});

}  // namespace structbreak
