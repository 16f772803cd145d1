#pragma once
#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "structbreak/date_interval.hpp"
#include "structbreak/distributions.hpp"
#include "structbreak/result.hpp"
#include "structbreak/trend_model.hpp"

namespace structbreak {

/// The law of the shocks against which a step in level is judged.
enum class ShockTails { kEstimated, kNormal };
constexpr std::array<std::string_view, 2> choice_names(ShockTails /*tag*/) {
  return {"estimated", "normal"};
}

/// Options of `trend_break`.
struct TrendTestOptions {
  TrendModel model = TrendModel::kJoint;
  double trim = 0.1;  ///< The shortest regime, as a share of the sample. Not for `kLevel`.
  Index max_breaks = 5;
  std::optional<Index> n_breaks;  ///< If set: date this many breaks, and run no tests.
  ShockTails tails = ShockTails::kEstimated;
  PValue pvalue = PValue::kAuto;  ///< Or `kNone`; or for a slope `kBootstrap`, which is the same.
  double level = 0.05;
  Simulation simulation;
};

/// What `trend_break` returns. `statistic` is NaN if `n_breaks` was given.
struct TrendTestResult : TestResult {
  Index break_index = 0;  ///< The best date for one break, whether or not there is one.
  std::vector<Index> break_indices;
  std::vector<DateLaw> date_laws;
  std::optional<Path> path;
  std::vector<Regime> regimes;  ///< The one coefficient is the growth in a period.
  Vector growth_low;            ///< Its 95% interval, by regime.
  Vector growth_high;
  Vector steps;  ///< The jump in level at the start of each regime; 0 for the first.
  Vector fitted;
};

/// Tests for breaks in a linear trend, whether or not the noise has a unit root (Harvey, Leybourne
/// and Taylor 2009), and counts and dates them.
/// @throws InputError if y is too short, not finite or noiseless, or an option is invalid.
TrendTestResult trend_break(const VectorView& y, const TrendTestOptions& options = {});

}  // namespace structbreak
