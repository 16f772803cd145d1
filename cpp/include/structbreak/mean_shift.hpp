#pragma once
#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "structbreak/date_interval.hpp"
#include "structbreak/long_run_variance.hpp"
#include "structbreak/simulation.hpp"

namespace structbreak {

/// How the evidence at all dates is reduced to one number.
enum class ShiftStatistic { kCusum, kSup, kMean, kExp, kLm, kQll };
constexpr std::array<std::string_view, 6> choice_names(ShiftStatistic /*tag*/) {
  return {"cusum", "sup", "mean", "exp", "lm", "qll"};
}

/// The first four and `kIid` are estimated afresh with a break at each date.
enum class ShiftVariance {
  kBiasCorrected,
  kAr,
  kKernel,
  kHybrid,
  kNonparametric,  ///< About a smoothed mean (Juhl and Xiao 2004).
  kNullKernel,     ///< With no break. Blind to large shifts.
  kIid,
  kSelfNormalized,  ///< Shao and Zhang (2010), with `kCusum`.
  kFixedB,          ///< J-scaled, after Sayginsoy and Vogelsang (2011), with `kSup`.
};
constexpr std::array<std::string_view, 9> choice_names(ShiftVariance /*tag*/) {
  return {"bias-corrected", "ar",  "kernel",          "hybrid", "nonparametric",
          "null-kernel",    "iid", "self-normalized", "fixed-b"};
}

/// `kAuto` bootstraps up to 1,000 observations and uses the limit law beyond.
enum class ShiftPValue { kAuto, kBootstrap, kAsymptotic, kNone };
constexpr std::array<std::string_view, 4> choice_names(ShiftPValue /*tag*/) {
  return {"auto", "bootstrap", "asymptotic", "none"};
}

/// Options of `mean_shift`.
struct MeanShiftOptions : VarianceTuning {
  ShiftStatistic statistic = ShiftStatistic::kCusum;
  ShiftVariance variance = ShiftVariance::kBiasCorrected;
  double trim = 0.15;       ///< Share of the sample at each end that cannot hold the break.
  std::optional<double> b;  ///< `kFixedB` only: bandwidth over T. Unset: from the persistence.
  ShiftPValue pvalue = ShiftPValue::kAuto;
  Simulation simulation;
  double level = 0.05;               ///< At which the test concludes.
  std::optional<SampleSpan> span{};  ///< `kLm` only: the dates that it sums over. Unset: all.
};

/// What `mean_shift` returns.
struct MeanShiftResult : TestResult {
  Index break_index = 0;     ///< Observations in the first regime, by least squares.
  std::optional<Path> path;  ///< qLL has none.
  std::vector<Regime> regimes;
  DateLaw date_law;  ///< Pass to `confidence_interval`.
};

/// Tests for one shift in the mean of a serially correlated series, and dates it.
/// @throws InputError if y is constant, noiseless, not finite or too short, or an option is
/// invalid.
MeanShiftResult mean_shift(const VectorView& y, const MeanShiftOptions& options = {});

}  // namespace structbreak
