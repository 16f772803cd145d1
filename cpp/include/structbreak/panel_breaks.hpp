#pragma once
#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "structbreak/multiple_breaks.hpp"
#include "structbreak/panel.hpp"

namespace structbreak {

/// What becomes of the units' constants and loadings at a break, when it is dated.
enum class PanelEffects { kFixed, kBreaking };
constexpr std::array<std::string_view, 2> choice_names(PanelEffects /*tag*/) {
  return {"fixed", "breaking"};
}

/// The covariance of xtbreak's Wald tests.
enum class PooledCovariance { kIid, kWhite, kCluster };
constexpr std::array<std::string_view, 3> choice_names(PooledCovariance /*tag*/) {
  return {"iid", "white", "cluster"};
}

/// Options of `panel_breaks`.
struct PanelBreaksOptions {
  std::optional<Index> n_breaks;  ///< If set: date this many breaks, and run no tests.
  Index max_breaks = 5;           ///< It shrinks, with a note, if it does not fit.
  double trim = 0.15;             ///< The shortest regime, as a share of the periods.
  std::optional<Index> min_size;  ///< The shortest regime in periods, in place of `trim`.
  bool time_effects = true;
  /// The regressors, counted from 0 in x and then fixed, whose averages over the units stand for
  /// common factors (Pesaran 2006). Unset: all.
  std::optional<std::vector<Index>> averages;
  PanelEffects effects = PanelEffects::kFixed;
  std::optional<PooledCovariance> covariance;  ///< Unset: our wild cluster bootstrap.
  bool scale_units = false;       ///< Divide each unit's data by the standard deviation of its y.
  PValue pvalue = PValue::kAuto;  ///< Or `kNone`, which leaves the breaks uncounted.
  double level = 0.05;            ///< Of each test that the count rests on.
  Simulation simulation;
};

/// The least-squares dates for some number of breaks.
struct PanelPartition {
  std::vector<Index> break_indices;
  double ssr = 0;
};

/// `nobs`, the dates and the regimes count periods. `statistic` is UDmax; NaN with `n_breaks`.
struct PanelBreaksResult : TestResult {
  Index n_units = 0;
  Index n_cells = 0;  ///< Those in which y and every regressor are present.
  Terms terms;
  std::vector<Index> break_indices;
  std::vector<PanelPartition> fits;  ///< With 0, 1, ... breaks.
  std::vector<BreakTest> tests;      ///< "L(2)", "UDmax" and "L(3|2)", or "supF" for "L".
  std::vector<Regime> regimes;       ///< Errors are clustered by unit, or follow `covariance`.
  std::vector<DateLaw> date_laws;
  Matrix period_slopes;  ///< Each period's own estimate of the slopes that may break, or NaN.
  std::vector<Index> dominant_units;  ///< If a few carry most of the weight: those, heaviest first.
};

/// Counts, dates and tests breaks in slopes that all units share (Ditzen, Karavias and Westerlund
/// 2025). Each unit has its own constant. NaN marks a missing cell, and units may outnumber
/// periods.
/// @throws InputError for a regressor that the effects absorb, too few periods or units, or a bad
/// option.
PanelBreaksResult panel_breaks(const PanelView& y, const std::vector<PanelView>& x,
                               const std::vector<PanelView>& fixed = {},
                               const PanelBreaksOptions& options = {});

}  // namespace structbreak
