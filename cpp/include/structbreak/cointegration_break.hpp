#pragma once
#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "structbreak/distributions.hpp"
#include "structbreak/regressors.hpp"
#include "structbreak/result.hpp"

namespace structbreak {

/// What shifts in the long-run relation.
enum class CointegrationModel {
  kLevel,        ///< The constant.
  kTrend,        ///< The constant, beside a linear trend.
  kRegime,       ///< The constant and the slopes.
  kRegimeTrend,  ///< The constant, the slopes and a linear trend.
};
constexpr std::array<std::string_view, 4> choice_names(CointegrationModel /*tag*/) {
  return {"level", "trend", "regime", "regime-trend"};
}

/// The augmented Dickey-Fuller test, or one of Phillips' (1987) two.
enum class CointegrationStatistic { kAdf, kZt, kZa };
constexpr std::array<std::string_view, 3> choice_names(CointegrationStatistic /*tag*/) {
  return {"adf", "zt", "za"};
}

/// Options of `cointegration_break`.
struct CointegrationOptions {
  CointegrationModel model = CointegrationModel::kRegime;
  CointegrationStatistic statistic = CointegrationStatistic::kAdf;
  std::optional<Index> lags;       ///< For `kAdf`. Unset: 4 (T / 100)^(1/4) rounded up, or less.
  std::optional<Index> bandwidth;  ///< The Bartlett lags of the others. Unset: that, rounded down.
  double trim = 0.15;              ///< Share of the sample at each end that cannot hold the break.
  PValue pvalue = PValue::kAuto;   ///< Or `kNone`.
  double level = 0.05;
  Simulation simulation;
};

/// What `cointegration_break` returns.
struct CointegrationResult : RootTestResult {
  Index break_index = 0;  ///< By least squares.
  Terms terms;            ///< A trend is called "trend", and counts 1..T.
  /// Their standard errors are NaN: the usual ones do not hold in such a regression.
  std::vector<Regime> regimes;
};

/// Tests that y and the columns of x are not cointegrated, against a long-run relation that may
/// shift once (Gregory and Hansen 1996).
/// @throws InputError for collinear regressors, an exact fit, too short a sample or a bad option.
CointegrationResult cointegration_break(const VectorView& y, const Matrix& x,
                                        const CointegrationOptions& options = {});

}  // namespace structbreak
