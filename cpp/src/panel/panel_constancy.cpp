#include "structbreak/panel_constancy.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <utility>

#include "distributions/multiple_testing.hpp"
#include "distributions/significance.hpp"
#include "numeric/lanes.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/progress_meter.hpp"
#include "numeric/qll.hpp"
#include "panel/constancy_scores.hpp"
#include "structbreak/panel_laws.hpp"
#include "variance/estimators.hpp"

namespace structbreak {
namespace {

using ConstancyOptions = PanelConstancyOptions;

bool uses_wald(const ConstancyOptions& options) { return options.sup_form == SupForm::kWald; }
bool uses_hac(const ConstancyOptions& options) {
  return options.covariance == PanelCovariance::kHac;
}
bool has_common_slopes(const ConstancyOptions& options) {
  return options.slopes == PanelSlopes::kHomogeneous;
}
double constancy_trim(const ConstancyOptions& options) { return options.trim.value_or(0.15); }
double c_bar_of(const ConstancyOptions& options, Index df) {
  return options.c_bar ? *options.c_bar : distributions::default_c_bar(df);
}

void check_constancy_options(const ConstancyOptions& options) {
  const std::string statistic = text("statistic = ", options.statistic);
  const bool sup = options.statistic == PanelStatistic::kSup;
  reject_ignored(options.sup_form && !sup, "sup_form", statistic);
  reject_ignored(options.trim && !sup, "trim", statistic);
  reject_ignored(options.c_bar && options.statistic != PanelStatistic::kQll, "c_bar", statistic);
  reject_ignored(options.bandwidth && !uses_hac(options), "bandwidth",
                 "covariance = \"classical\"");
  reject_ignored(options.pooled_residuals && options.slopes == PanelSlopes::kHeterogeneous,
                 "pooled_residuals", "slopes = \"heterogeneous\"");
  require(!uses_wald(options) || !uses_hac(options),
          R"(covariance = "hac" is not offered with sup_form = "wald". Use sup_form = "score".)");
  require(options.slopes != PanelSlopes::kSequential || options.pvalue == PValue::kAuto,
          R"(slopes = "sequential" decides by p-values, so it cannot run with pvalue = "none".)");
  const double c_bar = options.c_bar.value_or(1);
  require(c_bar > 0 && std::isfinite(c_bar), "c_bar = ", c_bar, " must be positive and finite.");
  const double bandwidth = options.bandwidth.value_or(0);
  require(bandwidth >= 0 && std::isfinite(bandwidth), "bandwidth = ", bandwidth,
          " must be finite and at least 0.");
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
          ". Use fewer units, or set diagonal = true if the errors are uncorrelated across units.");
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

/// |S_t|^2 / T for t = 1..T.
Vector squared_score_sums(const Matrix& scores) {
  Vector path = Vector::Zero(scores.rows());
  vectorized([&, total = path.data(), periods = scores.rows()]() STRUCTBREAK_INLINE_LAMBDA {
    for (Index j = 0; j < scores.cols(); ++j) {
      const double* column = scores.data() + j * periods;
      Lanes sums = 0.0;
      Index t = 0;
      for (; t + kLanes <= periods; t += kLanes) {
        sums = running_sums(sums, Lanes::load(column + t));
        (Lanes::load(total + t) + sums * sums).store(total + t);
      }
      for (double sum = sums[kLanes - 1]; t < periods; ++t) {
        sum += column[t];
        total[t] += sum * sum;
      }
    }
  });
  return path / static_cast<double>(scores.rows());
}

double panel_qll(const Matrix& scores, double c_bar) {
  const double a = c_bar / static_cast<double>(scores.rows());
  const double root = 1 / (1 + a * a / 2 + a * std::sqrt(1 + a * a / 4));
  return quasi_local_level(scores, root);
}

struct ConstancyStatistic {
  double value = 0;
  Path path;
  std::optional<Index> break_index;
  std::optional<double> bandwidth;
};

Candidates constancy_dates(const ScaledPanel& panel, const ConstancyOptions& options) {
  return trimmed_candidates(constancy_trim(options), panel.periods(), panel.tested + 1);
}

ConstancyStatistic panel_sup(const ScaledPanel& panel, const ConstancyOptions& options) {
  const Candidates dates = constancy_dates(panel, options);
  ConstancyStatistic found;
  Vector path;
  if (uses_wald(options)) {
    path = panel_wald_path(panel, dates, options);
  } else {
    const PanelScores scores = standardized_scores(panel, options);
    found.bandwidth = scores.bandwidth;
    path = squared_score_sums(scores.values).segment(dates.first - 1, dates.count());
    for (Index d = 0; d < dates.count(); ++d) {
      const double share =
          static_cast<double>(dates.first + d) / static_cast<double>(panel.periods());
      path[d] /= share * (1 - share);
    }
  }
  found.value = path.maxCoeff();
  found.break_index = dates.first + earliest_maximum(path.data(), path.size());
  found.path = {dates.first, std::move(path)};
  return found;
}

ConstancyStatistic constancy_statistic(const ScaledPanel& panel, const ConstancyOptions& options) {
  if (options.statistic == PanelStatistic::kSup) return panel_sup(panel, options);
  const PanelScores scores = standardized_scores(panel, options);
  ConstancyStatistic found;
  found.bandwidth = scores.bandwidth;
  found.path.values = squared_score_sums(scores.values);
  found.value = options.statistic == PanelStatistic::kLm
                    ? found.path.values.mean()
                    : panel_qll(scores.values, c_bar_of(options, scores.values.cols()));
  return found;
}

Law constancy_law(Index df, Index periods, const ConstancyOptions& options) {
  if (options.statistic == PanelStatistic::kLm) return distributions::cramer_von_mises(df);
  if (options.statistic == PanelStatistic::kQll)
    return distributions::qll(df, c_bar_of(options, df));
  return distributions::sup_wald(df, constancy_trim(options), periods);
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

void add_constancy_notes(PanelConstancyResult& result, Index df, const ConstancyOptions& options) {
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
  if (options.diagonal && units > 1) {
    result.notes.emplace_back(
        "The diagonal covariance is valid only if the errors are uncorrelated across units.");
  }
}

std::string constancy_title(const ConstancyOptions& options) {
  const char* sup = uses_wald(options) ? "Sup-Wald" : "Sup-score";
  const char* other = options.statistic == PanelStatistic::kLm ? "LM" : "qLL";
  return text(options.statistic == PanelStatistic::kSup ? sup : other, " test for constant ",
              name_of(options.slopes), " slopes in a panel");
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
  if (options.pvalue == PValue::kAuto) {
    assess(result, *constancy_law(df, panel.periods(), options), "asymptotic", {});
  }
  std::string change = common ? "the slopes changed over time or differ across units"
                              : "the slopes of some units changed over time";
  if (found.break_index) {
    change += text("; the likeliest break is after ", Observation{*found.break_index - 1});
  }
  conclude(result, change, "there is no evidence that the slopes changed over time");
  add_constancy_notes(result, df, options);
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
  if (steps.size() == 1) {
    result.slopes_verdict = SlopesVerdict::kConstant;
    result.verdict =
        "At the 5% level, there is no evidence that the slopes changed over time or differ across "
        "units.";
  } else if (result.conclusion == Conclusion::kChange) {
    result.slopes_verdict = SlopesVerdict::kTimeVarying;
  } else {
    result.slopes_verdict = SlopesVerdict::kHeterogeneous;
    result.verdict =
        "At the 5% level, the slopes differ across units, with no evidence that they changed over "
        "time.";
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
  return options.slopes == PanelSlopes::kSequential ? sequential_constancy_test(panel, options)
                                                    : single_constancy_test(panel, options);
}

PanelUnits panel_units(const PanelView& y, const std::vector<PanelView>& x,
                       const std::vector<PanelView>& fixed, const PanelConstancyOptions& options) {
  const ScaledPanel panel = checked_panel(y, x, fixed, options);
  ConstancyOptions alone = options;
  alone.slopes = PanelSlopes::kHeterogeneous;
  alone.diagonal = true;
  PanelUnits units;
  units.statistics.resize(panel.units());
  alone.progress = {};
  const Simulation reporting{{}, 0, 1, options.progress};
  ProgressMeter meter(reporting, panel.units());
  for (Index i = 0; i < panel.units(); ++i, meter.advance(1)) {
    const ConstancyStatistic found = constancy_statistic(panel.unit(i), alone);
    if (i == 0) units.paths.resize(found.path.values.size(), panel.units());
    units.statistics[i] = found.value;
    units.paths.col(i) = found.path.values;
    units.first = found.path.first;
    if (found.break_index) units.break_indices.push_back(*found.break_index);
  }
  meter.finish();
  if (options.pvalue == PValue::kNone) return units;
  const Law law = constancy_law(panel.tested, panel.periods(), options);
  Vector pvalues(panel.units());
  for (Index i = 0; i < panel.units(); ++i) pvalues[i] = law->pvalue(units.statistics[i]);
  units.adjusted_pvalues = adjusted_pvalues(pvalues, Adjustment::kHolm);
  units.pvalues = std::move(pvalues);
  return units;
}

}  // namespace structbreak
