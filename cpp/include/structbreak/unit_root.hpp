#pragma once
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "structbreak/distributions.hpp"
#include "structbreak/result.hpp"
#include "structbreak/trend_model.hpp"

namespace structbreak {

enum class UnitRootMethod {
  kGls,           ///< Harvey, Leybourne and Taylor (2013). Its null allows the breaks.
  kZivotAndrews,  ///< Zivot and Andrews (1992). Its null has no break.
};
constexpr std::array<std::string_view, 2> choice_names(UnitRootMethod /*tag*/) {
  return {"gls", "zivot-andrews"};
}

/// How the number of lagged differences is chosen. `kT` takes the last that is significant at 10%.
enum class LagChoice { kFixed, kAic, kBic, kT };
constexpr std::array<std::string_view, 4> choice_names(LagChoice /*tag*/) {
  return {"fixed", "aic", "bic", "t"};
}

/// Options of `unit_root`.
struct UnitRootOptions {
  Index breaks = 1;  ///< 0, 1 or 2.
  TrendModel model = TrendModel::kDisjoint;
  UnitRootMethod method = UnitRootMethod::kGls;
  std::optional<Index> lags;  ///< For `kFixed`. Unset: 4 (T / 100)^(1/4) rounded up, or less.
  LagChoice lag_rule = LagChoice::kFixed;
  std::optional<Index> max_lags;  ///< For the other rules. Unset: three times that, or less.
  bool each_date = false;         ///< Choose at each date, and not once with no break.
  double trim = 0.15;             ///< The shortest regime, as a share of the sample.
  PValue pvalue = PValue::kAuto;  ///< Or `kNone`.
  double level = 0.05;
  Simulation simulation;
};

/// What `unit_root` returns. `fitted` is the trend with those breaks.
struct UnitRootResult : RootTestResult {
  std::vector<Index> break_indices;
};

/// Tests for a unit root around a linear trend that may break at unknown dates.
/// @throws InputError if y is too short, not finite or noiseless, or an option is invalid.
UnitRootResult unit_root(const VectorView& y, const UnitRootOptions& options = {});

}  // namespace structbreak
