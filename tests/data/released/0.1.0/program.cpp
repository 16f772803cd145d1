// A program written against the headers of this release. Its output is in program.txt.
#include <cmath>
#include <iostream>
#include <structbreak/structbreak.hpp>
#include <vector>

namespace sb = structbreak;
namespace laws = structbreak::distributions;

namespace {

template <class... Values>
void show(const char* name, const Values&... values) {
  std::cout << name;
  ((std::cout << ' ' << values), ...);
  std::cout << '\n';
}

sb::Matrix noise(sb::Index rows, sb::Index columns) {
  static std::uint32_t state = 1;
  sb::Matrix values(rows, columns);
  for (sb::Index i = 0; i < values.size(); ++i) {
    state = 1664525U * state + 1013904223U;
    values.data()[i] = static_cast<double>(state >> 8U) / 0x1p23 - 1;
  }
  return values;
}

void series(const sb::Vector& y) {
  const sb::VarianceTuning tuning{2, 5, sb::Kernel::kQs, {}, 2};
  const sb::Simulation simulation{199, 3, 1, [](sb::Index, sb::Index) { return true; }};
  const sb::MeanShiftResult shift = sb::mean_shift(y, {tuning,
                                                       sb::ShiftStatistic::kSup,
                                                       sb::ShiftVariance::kAr,
                                                       0.2,
                                                       {},
                                                       sb::ShiftPValue::kBootstrap,
                                                       simulation});
  const sb::DateInterval interval = sb::confidence_interval(shift.date_law, 0.9);
  show("mean_shift", shift.statistic, shift.significance->pvalue, shift.break_index,
       shift.significance->critical_values[1], shift.path->first, shift.regimes[1].coefficients[0],
       shift.conclusion == sb::Conclusion::kChange, interval.low, interval.high);
  show("long_run_variance",
       sb::long_run_variance(y, {{}, sb::VarianceMethod::kKernel, {50}, {}, 0.15, true}).value);
  sb::PersistenceOptions options;
  options.method = sb::PersistenceMethod::kRatio;
  options.simulation = simulation;
  const sb::PersistenceResult change = sb::persistence_change(y, options);
  show("persistence_change", change.statistic, change.break_index, change.regimes[0].end,
       change.direction == sb::Direction::kToUnitRoot, change.tail == sb::Tail::kUpper);
  const sb::AdfGlsResult root =
      sb::adf_gls(y, {true, 1, {}, sb::UnitRootPValue::kAuto, simulation});
  show("adf_gls", root.statistic, root.significance->pvalue, root.nobs);
}

void regressions(const sb::Vector& y) {
  const sb::Regressors x{noise(100, 1), {}, sb::Intercept::kBreaking};
  const sb::RegressionBreakResult one = sb::regression_break(y, x,
                                                             {{},
                                                              sb::Functional::kSup,
                                                              sb::WaldCovariance::kHac,
                                                              sb::Kernel::kParzen,
                                                              {},
                                                              0.15,
                                                              {},
                                                              sb::PValue::kNone,
                                                              {}});
  show("regression_break", one.statistic, one.break_index, one.sup_index, one.terms.breaking[1],
       one.differences.standard_errors[0], one.date_law->scale);
  const sb::MultipleBreaksResult several = sb::multiple_breaks(y, x,
                                                               {{},
                                                                3,
                                                                0.15,
                                                                {},
                                                                sb::Selection::kSequential,
                                                                sb::RegimeCovariance::kHac,
                                                                true,
                                                                sb::PValue::kAuto,
                                                                {}});
  show("multiple_breaks", several.statistic, several.break_indices.size(), several.fits[2].bic,
       several.tests[0].name, several.selected[0].n_breaks, several.date_laws[0].scale);
  const sb::FluctuationResult path = sb::fluctuation(y, x,
                                                     {{},
                                                      sb::FluctuationProcess::kOlsCusum,
                                                      sb::FluctuationVariance::kIid,
                                                      0.15,
                                                      sb::PValue::kNone,
                                                      {}});
  show("fluctuation", path.statistic, path.path.values[9], path.boundary.has_value());
  show("recursive_residuals", sb::recursive_residuals(y, x).values[9]);
}

void panels() {
  sb::Matrix y = noise(60, 4);
  const sb::Matrix x = noise(60, 4);
  sb::PanelConstancyOptions options;
  options.statistic = sb::PanelStatistic::kSup;
  options.progress = [](sb::Index, sb::Index) { return true; };
  const sb::PanelConstancyResult test = sb::panel_constancy(y, {x}, {}, options);
  show("panel_constancy", test.statistic, *test.break_index, test.n_units,
       sb::panel_units(y, {x}, {}, options).statistics[2]);
  for (sb::Index t = 30; t < 60; ++t) y.row(t).array() += 0.1 * static_cast<double>(t - 29);
  const sb::TrendBreakOptions model{sb::TrendModel::kDisjoint, 0.2, {}};
  const sb::TrendBreakResult fit = sb::common_trend_break(y, model);
  const sb::TrendInterval interval = sb::trend_break_interval(
      y, {model, 0.9, sb::IntervalMethod::kBootstrap, sb::TrendErrors::kStationary, true, {}});
  show("common_trend_break", fit.break_index, fit.ssr, fit.slope_changes[0], fit.units,
       interval.low, interval.high);
}

void null_laws() {
  const sb::Simulation few{199, 0, {}, {}};
  sb::PersistenceLawOptions persistence;
  persistence.simulation = few;
  for (const sb::Law& law : std::vector<sb::Law>{
           laws::chi_square(2), laws::sup_wald(1, 0.15), laws::mean_wald(2, 0.15, 80),
           laws::exp_wald(1, 0.15, 80, few), laws::cusum(), laws::cramer_von_mises(), laws::qll(),
           laws::self_normalized(few),
           laws::fixed_b(sb::Functional::kMean, 1, 0.1, sb::Kernel::kQs, 0.2, few),
           laws::fixed_b_at(0.5, 1, 0.1, sb::Kernel::kBartlett, few),
           laws::sup_f(1, 2, 0.15, 80, few), laws::ud_max(1, 2, 0.15, 80, few),
           laws::wd_max(1, 2, 0.15, 0.05, 80, few), laws::sequential_f(1, 1, 0.15),
           laws::persistence_lm(persistence)}) {
    show("law", law->critical_value(sb::kLevels[1]), law->replications());
  }
  show("power", laws::default_c_bar(4), laws::lm_power({5}, 1)[0], laws::qll_power({5}, 2)[0],
       laws::persistence_power({{0, 10, 0.5}}, persistence)[0]);
}

}  // namespace

int main() {
  try {
    sb::Vector y = noise(100, 1);
    y.tail(50).array() += 0.5;
    series(y);
    regressions(y);
    panels();
    null_laws();
    y[7] = std::nan("");
    sb::mean_shift(y);
  } catch (const sb::InputError& error) {
    show("error", error.position().row.value_or(-1));
  }
}
