#include "structbreak/panel_constancy.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "distributions/multiple_testing.hpp"
#include "distributions/significance.hpp"
#include "distributions/simulated_law.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "numeric/progress_meter.hpp"
#include "panel/constancy_bootstrap.hpp"
#include "panel/panel_noise.hpp"
#include "variance/estimators.hpp"

namespace structbreak {
namespace {

using ConstancyOptions = PanelConstancyOptions;

bool has_common_slopes(const ConstancyOptions& options) {
  return options.slopes == PanelSlopes::kHomogeneous;
}

void check_constancy_options(const ConstancyOptions& options) {
  const std::string statistic = text("statistic = ", options.statistic);
  const bool sup = options.statistic == PanelStatistic::kSup;
  check_simulation(options.simulation);
  check_level(options.level);
  reject_ignored(options.sup_form && !sup, "sup_form", statistic);
  reject_ignored(options.trim && !sup, "trim", statistic);
  reject_ignored(options.c_bar && options.statistic != PanelStatistic::kQll, "c_bar", statistic);
  reject_ignored(options.bandwidth && !uses_hac(options), "bandwidth",
                 "covariance = \"classical\"");
  reject_ignored(options.pooled_residuals && options.slopes == PanelSlopes::kHeterogeneous,
                 "pooled_residuals", "slopes = \"heterogeneous\"");
  require(!uses_wald(options) || !uses_hac(options),
          R"(covariance = "hac" is not offered with sup_form = "wald". Use sup_form = "score".)");
  require(options.slopes != PanelSlopes::kSequential || options.pvalue != PValue::kNone,
          R"(slopes = "sequential" decides by p-values, so it cannot run with pvalue = "none".)");
  const double c_bar = options.c_bar.value_or(1);
  require(c_bar > 0 && std::isfinite(c_bar), "c_bar = ", c_bar, " must be positive and finite.");
  const double bandwidth = options.bandwidth.value_or(0);
  require(bandwidth >= 0 && std::isfinite(bandwidth), "bandwidth = ", bandwidth,
          " must be finite and at least 0.");
}

ConstancyOptions with_progress(ConstancyOptions options) {
  if (options.progress) options.simulation.progress = options.progress;
  return options;
}

/// The periods that one unit's regression needs.
Index periods_for_unit(Index tested, Index regressors, const ConstancyOptions& options) {
  return regressors + (uses_wald(options) ? tested : 0) + 2;
}

ScaledPanel checked_panel(const PanelView& y, const std::vector<PanelView>& x,
                          const std::vector<PanelView>& fixed, const ConstancyOptions& options) {
  check_constancy_options(options);
  require(!x.empty(),
          "x must hold at least one regressor: the test is of slopes, and the units' "
          "intercepts are never tested.");
  require(y.units > 0, "y has no units.");
  const auto regressors = static_cast<Index>(x.size() + fixed.size());
  check_size(y.periods, y.units, regressors);
  const Index needed = periods_for_unit(static_cast<Index>(x.size()), regressors, options);
  require(y.periods >= needed, "The panel is too short: each unit's regression needs at least ",
          needed, " periods, and there are ", y.periods, ".");
  return scaled_panel(y, x, fixed, options.center);
}

Index tested_slopes(const ScaledPanel& panel, const ConstancyOptions& options) {
  return panel.tested * (has_common_slopes(options) ? 1 : panel.units());
}

void check_enough_periods(const ScaledPanel& panel, const ConstancyOptions& options) {
  const Index periods = panel.periods();
  const Index needed =
      periods_for_unit(panel.tested, panel.regressors(), options) + panel.units() - 1;
  require(options.diagonal || periods >= needed, "Too few periods: the error covariance of ",
          panel.units(), " units needs at least ", needed, " periods, and there are ", periods,
          ". Use fewer units, or set diagonal = true if the errors are uncorrelated across units."
          " panel_breaks tests slopes that the units share, however many units there are.");
  const Index df = tested_slopes(panel, options);
  require(!uses_hac(options) || periods >= df + 2, "Too few periods: covariance = \"hac\" with ",
          df, " tested slopes needs at least ", df + 2, " periods, and there are ", periods,
          R"(. Use fewer units, slopes = "homogeneous" or covariance = "classical".)");
}

void check_matrix_size(const ScaledPanel& panel, const ConstancyOptions& options) {
  Index side = uses_hac(options) ? tested_slopes(panel, options) : 0;
  if (!options.diagonal) {
    const Index slopes = panel.regressors() + (uses_wald(options) ? panel.tested : 0);
    side = std::max(side, panel.units() * (has_common_slopes(options) ? 1 : slopes));
  }
  require(side <= kLargestUnitMatrix, "With ", panel.units(), " units this test needs a matrix of ",
          side, " rows and columns, and the limit is ", kLargestUnitMatrix,
          ". Use fewer units, or set diagonal = true and covariance = \"classical\".");
}

Settings constancy_settings(Index df, std::optional<double> bandwidth,
                            const ConstancyOptions& options) {
  Settings settings{
      {"statistic", name_of(options.statistic)}, {"slopes", name_of(options.slopes)}, {"df", df}};
  if (options.statistic == PanelStatistic::kQll) {
    settings.emplace_back("c_bar", c_bar_of(options, df));
  } else if (options.statistic == PanelStatistic::kSup) {
    settings.emplace_back("sup_form", name_of(options.sup_form.value_or(SupForm::kScore)));
    settings.emplace_back("trim", constancy_trim(options));
  }
  settings.emplace_back("covariance", name_of(options.covariance));
  if (bandwidth) settings.emplace_back("bandwidth", *bandwidth);
  settings.emplace_back("diagonal", options.diagonal);
  if (has_common_slopes(options))
    settings.emplace_back("pooled_residuals", options.pooled_residuals);
  settings.emplace_back("center", options.center);
  return settings;
}

void note_published_law(PanelConstancyResult& result, Index df, const ConstancyOptions& options) {
  const Index units = result.n_units;
  const Index periods = result.nobs;
  const std::string shape = text("With ", units, " units and ", periods, " periods, ");
  if (has_common_slopes(options) && !options.diagonal && !options.pooled_residuals &&
      3 * units > periods) {
    result.notes.push_back(
        shape +
        "the homogeneous test rejects too often. pooled_residuals = true holds "
        "the size, but has little power against slopes that differ across units.");
  }
  if (uses_wald(options) && 20 * units > periods) {
    result.notes.push_back(shape +
                           "the Wald form rejects too often: it needs about 20 periods for each "
                           "unit. Use sup_form = \"score\".");
  }
  if (uses_hac(options) && 20 * df > periods) {
    result.notes.push_back(text("With ", df, " tested slopes and ", periods,
                                " periods, the HAC test rejects too rarely and may miss a change: "
                                "it needs about 20 periods for each slope."));
  }
}

std::string constancy_title(const ConstancyOptions& options) {
  const char* sup = uses_wald(options) ? "Sup-Wald" : "Sup-score";
  const char* other = options.statistic == PanelStatistic::kLm ? "LM" : "qLL";
  return text(options.statistic == PanelStatistic::kSup ? sup : other, " test for constant ",
              name_of(options.slopes), " slopes in a panel");
}

bool bootstraps_constancy(const ScaledPanel& panel, const ConstancyOptions& options,
                          std::vector<std::string>& notes) {
  if (options.pvalue != PValue::kAuto) return options.pvalue == PValue::kBootstrap;
  const std::string misfit = panel_misfit(panel, uses_hac(options));
  if (misfit.empty()) return false;
  const bool affordable = is_affordable(constancy_draw_seconds(panel, options));
  notes.push_back(text("The residuals ", misfit, ", so the ",
                       affordable
                           ? "p-value is a bootstrap's."
                           : "published p-value may be too small. The panel is too large for a "
                             "bootstrap by default; pvalue = \"bootstrap\" insists."));
  return affordable;
}

/// A large break inflates the HAC covariance until the test sees nothing. Returns the bootstrap's
/// law if that has happened.
std::optional<ConstancyLaw> law_past_blindness(const ScaledPanel& panel, const NullLaw& published,
                                               const ConstancyOptions& options, double statistic) {
  constexpr double kEvident = 0.01;
  if (!uses_hac(options) || published.pvalue(statistic) <= options.level ||
      !is_affordable(constancy_draw_seconds(panel, options))) {
    return std::nullopt;
  }
  const double bound = std::min(kEvident, options.level);
  if (published.pvalue(constancy_statistic(panel, classical_form(options)).value) > bound) {
    return std::nullopt;
  }
  ConstancyLaw drawn = constancy_bootstrap_law(panel, options, statistic);
  if (drawn.law->pvalue(statistic) > bound) return std::nullopt;
  return drawn;
}

/// Returns whether the p-value is that of a blinded test.
bool assess_constancy(const ScaledPanel& panel, const ConstancyOptions& options,
                      PanelConstancyResult& result) {
  std::optional<ConstancyLaw> drawn;
  if (bootstraps_constancy(panel, options, result.notes)) {
    drawn = constancy_bootstrap_law(panel, options, result.statistic);
  } else {
    const Index df = tested_slopes(panel, options);
    const Law law = constancy_law(df, panel.periods(), options);
    drawn = law_past_blindness(panel, *law, options, result.statistic);
    if (!drawn || options.pvalue == PValue::kAsymptotic) {
      assess(result, *law, "asymptotic", {});
      note_published_law(result, df, options);
      return drawn.has_value();
    }
    result.notes.emplace_back(
        "A large change inflates the HAC covariance, so the p-value is a bootstrap's.");
  }
  result.settings.emplace_back("bootstrap_lags", drawn->lags);
  assess(result, *drawn->law, "bootstrap", options.simulation);
  return false;
}

void conclude_constancy(const ConstancyOptions& options, bool blind, PanelConstancyResult& result) {
  std::string change = has_common_slopes(options)
                           ? "the slopes changed over time or differ across units"
                           : "the slopes of some units changed over time";
  if (result.break_index) {
    change += text("; the likeliest break is after ", Observation{*result.break_index - 1});
  }
  conclude(result, options.level, change, "there is no evidence that the slopes changed over time");
  if (!blind) return;
  result.conclusion = Conclusion::kInconclusive;
  result.verdict =
      text("Inconclusive: the HAC test does not reject at ", level_words(options.level),
           ", but the data show a change that it can miss.");
  result.notes.emplace_back(
      "A large change inflates the HAC covariance, and so hides itself. pvalue = \"auto\" finds "
      "it.");
}

PanelConstancyResult single_constancy_test(const ScaledPanel& panel,
                                           const ConstancyOptions& options) {
  check_enough_periods(panel, options);
  check_matrix_size(panel, options);
  const Index df = tested_slopes(panel, options);
  const bool common = has_common_slopes(options);
  ConstancyStatistic found = constancy_statistic(panel, options);
  PanelConstancyResult result;
  result.method = constancy_title(options);
  result.nobs = panel.periods();
  result.n_units = panel.units();
  result.statistic = found.value;
  result.path = std::move(found.path);
  result.break_index = found.break_index;
  result.settings = constancy_settings(df, found.bandwidth, options);
  result.null_hypothesis = common ? "The slopes are common to all units and constant over time."
                                  : "Each unit's slopes are constant over time.";
  result.alternative = common ? "The slopes change over time or differ across units."
                              : "The slopes of some units change over time.";
  const bool blind = options.pvalue != PValue::kNone && assess_constancy(panel, options, result);
  conclude_constancy(options, blind, result);
  if (options.diagonal && panel.units() > 1) {
    result.notes.emplace_back(
        "The diagonal covariance is valid only if the errors are uncorrelated across units.");
  }
  if (found.break_index) {
    note_trimming_limit(result, *found.break_index, constancy_dates(panel, options));
  }
  return result;
}

PanelConstancyResult sequential_constancy_test(const ScaledPanel& panel, ConstancyOptions options) {
  // Whether the panel is long enough must not depend on the outcome of the first step.
  check_enough_periods(panel, options);
  check_matrix_size(panel, options);
  options.slopes = PanelSlopes::kHomogeneous;
  std::vector<PanelConstancyResult> steps{single_constancy_test(panel, options)};
  if (steps[0].conclusion == Conclusion::kChange) {
    options.slopes = PanelSlopes::kHeterogeneous;
    options.pooled_residuals = false;
    steps.push_back(single_constancy_test(panel, options));
  }
  PanelConstancyResult result = steps.back();
  if (result.conclusion == Conclusion::kInconclusive) {
    result.slopes_verdict = SlopesVerdict::kInconclusive;
  } else if (steps.size() == 1) {
    result.slopes_verdict = SlopesVerdict::kConstant;
    result.verdict =
        text("At ", level_words(options.level),
             ", there is no evidence that the slopes changed over time or differ across "
             "units.");
  } else if (result.conclusion == Conclusion::kChange) {
    result.slopes_verdict = SlopesVerdict::kTimeVarying;
  } else {
    result.slopes_verdict = SlopesVerdict::kHeterogeneous;
    result.verdict =
        text("At ", level_words(options.level),
             ", the slopes differ across units, with no evidence that they changed over "
             "time.");
  }
  for (const std::string& note : steps[0].notes) {
    if (std::count(result.notes.begin(), result.notes.end(), note) == 0)
      result.notes.push_back(note);
  }
  result.method += " (sequential procedure)";
  for (auto& [name, value] : result.settings) {
    if (name == "slopes") value = name_of(PanelSlopes::kSequential);
  }
  result.steps = std::move(steps);
  return result;
}

}  // namespace

PanelConstancyResult panel_constancy(const PanelView& y, const std::vector<PanelView>& x,
                                     const std::vector<PanelView>& fixed,
                                     const PanelConstancyOptions& options) {
  const ScaledPanel panel = checked_panel(y, x, fixed, options);
  const ConstancyOptions own = with_progress(options);
  return options.slopes == PanelSlopes::kSequential ? sequential_constancy_test(panel, own)
                                                    : single_constancy_test(panel, own);
}

PanelUnits panel_units(const PanelView& y, const std::vector<PanelView>& x,
                       const std::vector<PanelView>& fixed, const PanelConstancyOptions& options) {
  const ScaledPanel panel = checked_panel(y, x, fixed, options);
  ConstancyOptions alone = with_progress(options);
  alone.slopes = PanelSlopes::kHeterogeneous;
  alone.diagonal = true;
  PanelUnits units;
  units.statistics.resize(panel.units());
  ConstancyOptions quiet = alone;
  quiet.simulation.progress = {};
  ProgressMeter meter(alone.simulation, panel.units());
  for (Index i = 0; i < panel.units(); ++i, meter.advance(1)) {
    const ConstancyStatistic found = constancy_statistic(panel.unit(i), quiet);
    if (i == 0) units.paths.resize(found.path.values.size(), panel.units());
    units.statistics[i] = found.value;
    units.paths.col(i) = found.path.values;
    units.first = found.path.first;
    if (found.break_index) units.break_indices.push_back(*found.break_index);
  }
  meter.finish();
  if (options.pvalue == PValue::kNone) return units;
  std::vector<std::string> unused;
  if (bootstraps_constancy(panel, alone, unused)) {
    bootstrap_units(panel, alone, units);
    return units;
  }
  const Law law = constancy_law(panel.tested, panel.periods(), options);
  Vector pvalues(panel.units());
  for (Index i = 0; i < panel.units(); ++i) pvalues[i] = law->pvalue(units.statistics[i]);
  units.adjusted_pvalues = adjusted_pvalues(pvalues, Adjustment::kHolm);
  units.pvalues = std::move(pvalues);
  return units;
}

}  // namespace structbreak
