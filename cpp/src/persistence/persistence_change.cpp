#include <algorithm>
#include <cmath>
#include <utility>

#include "distributions/significance.hpp"
#include "distributions/simulated_law.hpp"
#include "fitting/detrending.hpp"
#include "fitting/dickey_fuller.hpp"
#include "fitting/lag_rule.hpp"
#include "numeric/messages.hpp"
#include "persistence/change_statistic.hpp"
#include "persistence/ordinary_adf.hpp"
#include "persistence/root_scan.hpp"
#include "structbreak/persistence.hpp"

namespace structbreak {
namespace {

const char* in_words(Direction direction) {
  return direction == Direction::kToUnitRoot ? "from stationarity to a unit root"
                                             : "from a unit root to stationarity";
}

void introduce_change(const ChangeStatistic& test, PersistenceResult& result) {
  constexpr std::array<const char*, 4> kNames{"Kurozumi's LM", "LKSN", "Ratio", "Busetti-Taylor"};
  const PersistenceOptions& options = test.options();
  result.method =
      text(kNames[static_cast<std::size_t>(options.method)], " test for a change in persistence");
  result.null_hypothesis =
      text("The series ", test.has_unit_root_null() ? "has a unit root" : "is stationary",
           options.trend ? " about a linear trend" : "", " throughout.");
  result.alternative = text("It changes ",
                            options.direction ? in_words(*options.direction)
                                              : "between a unit root and stationarity, either way,",
                            options.break_index ? " at the given date." : " at an unknown date.");
  result.tail = test.tail();
}

void record_change_settings(const PersistenceOptions& options, Index lags, Settings& settings) {
  settings = {{"method", name_of(options.method)},
              {"statistic", options.statistic ? name_of(*options.statistic) : "known date"},
              {"trend", options.trend},
              {"lags", lags}};
  if (options.max_lags) settings.emplace_back("max_lags", *options.max_lags);
  if (!options.break_index) settings.emplace_back("trim", options.trim);
  if (options.method == PersistenceMethod::kLm) {
    settings.emplace_back("demeaned", options.demeaned);
    settings.emplace_back("quasi_difference", options.quasi_difference);
  }
  if (options.thetas) {
    settings.emplace_back("theta1", options.thetas->first);
    settings.emplace_back("theta2", options.thetas->second);
  }
  if (options.direction) settings.emplace_back("direction", name_of(*options.direction));
  if (options.method == PersistenceMethod::kLksn)
    settings.emplace_back("recursive", options.recursive);
  if (options.method == PersistenceMethod::kRatio) {
    settings.emplace_back("studentize", options.studentize);
  }
}

bool simulates_own_length(const PersistenceOptions& options, Index nobs) {
  // The quasi-differenced statistics near their limit only when T is far above theta squared.
  const Index longest = options.quasi_difference ? 10'000 : 2000;
  return options.pvalue == UnitRootPValue::kSimulation ||
         (options.pvalue == UnitRootPValue::kAuto && nobs <= longest);
}

/// Kurozumi's rule often keeps ten needless lags, which would leave a short regime's test no power.
Index sparing_lags(const VectorView& y, bool trend) {
  const Deterministic terms = trend ? Deterministic::kTrend : Deterministic::kLevel;
  const Vector u = checked_anchored(y, trend, DickeyFuller::min_size(terms, 0));
  return DickeyFuller(u, terms, default_max_lags(y.size(), y.size() / 2)).bic_lags();
}

RegimeRoot test_regime(const VectorView& y, Index start, Index end, AdfGlsOptions options,
                       std::vector<std::string>& notes) {
  RegimeRoot regime{start, end, {}, {}, {}, {}, {}};
  try {
    const auto part = y.segment(start, end - start);
    if (!options.lags) options.lags = sparing_lags(part, options.trend);
    const AdfGlsResult test = adf_gls(part, options);
    const auto ordinary =
        test.significance ? std::optional(ordinary_adf_pvalue(part, options)) : std::nullopt;
    regime = {start, end, test.statistic, options.lags, test.significance, {}, ordinary};
  } catch (const InputError&) {
    notes.push_back(text("The regime from ", Observation{start}, " to ", Observation{end - 1},
                         " is too short or too smooth for a unit-root test of its own."));
  }
  return regime;
}

/// Fills in the regimes, and returns the t ratio of the second one's root less the first one's.
double describe_regimes(const VectorView& y, const Vector& u, const ChangeStatistic& test,
                        Index scan_lags, PersistenceResult& result) {
  const PersistenceOptions& options = test.options();
  const Index k = result.break_index;
  AdfGlsOptions unit_root{options.trend, {}, {}, UnitRootPValue::kAuto, options.simulation};
  if (options.pvalue == UnitRootPValue::kNone) unit_root.pvalue = options.pvalue;
  if (test.has_unit_root_null()) unit_root.lags = options.lags;
  result.regimes = {test_regime(y, 0, k, unit_root, result.notes),
                    test_regime(y, k, y.size(), unit_root, result.notes)};
  try {
    // Least squares, since GLS detrending hides a root when a regime starts far from its mean.
    const Index lags = test.has_unit_root_null()
                           ? scan_lags
                           : select_lags(u, options.trend, default_max_lags(y.size(), k));
    const RootPaths fit = scan_roots(u, {options.trend, true, {}, false}, lags, {k, k});
    for (std::size_t j = 0; j < 2; ++j) result.regimes[j].root = 1 + fit.coefficients[j];
    return (fit.coefficients[1] - fit.coefficients[0]) / fit.gap_error;
  } catch (const InputError&) {
    return 0;
  }
}

/// A rejection speaks against the null, not for a change: a series that has the other kind of root
/// throughout is rejected too. So the regimes must bear a change out.
void weigh_regimes(double root_gap, double level, PersistenceResult& result) {
  constexpr double kClearGap = 1.96;
  // ADF-GLS is blind to a regime that starts far from its mean, as one does after a random walk,
  // and the ordinary test is weaker otherwise. So each gets half of the level.
  const auto stationary = [&](std::size_t j) {
    const RegimeRoot& regime = result.regimes[j];
    return regime.ols_pvalue &&
           std::min(regime.significance->pvalue, *regime.ols_pvalue) <= level / 2;
  };
  const bool rising = result.direction == Direction::kToUnitRoot;
  const std::size_t calm = rising ? 0 : 1;
  const bool tested = result.regimes[0].statistic && result.regimes[1].statistic;
  if (tested && stationary(calm) && !stationary(1 - calm) &&
      (rising ? root_gap : -root_gap) > kClearGap) {
    return;
  }
  if (stationary(0) && stationary(1)) {
    result.conclusion = Conclusion::kNoChange;
    result.verdict = text("The test rejects at ", level_words(level),
                          ", but both regimes are stationary, so there is no "
                          "evidence of a change to or from a unit root.");
    return;
  }
  result.conclusion = Conclusion::kInconclusive;
  const char* reason = !tested                            ? "a regime could not be tested"
                       : !stationary(0) && !stationary(1) ? "neither regime rejects a unit root"
                       : !stationary(calm) ? "the regimes point in the other direction"
                                           : "the regimes' roots do not clearly differ";
  result.verdict = text("Inconclusive: the test rejects at ", level_words(level),
                        " and points to a change ", in_words(result.direction), " after ",
                        Observation{result.break_index - 1}, ", but ", reason, ".");
}

}  // namespace

PersistenceResult persistence_change(const VectorView& y, const PersistenceOptions& options) {
  constexpr Index kFewestObservations = 9;
  check_level(options.level);
  const Vector u = checked_anchored(y, options.trend, kFewestObservations);
  const ChangeStatistic test(options, y.size());
  PersistenceScan scan = test.run(u);

  PersistenceResult result;
  introduce_change(test, result);
  record_change_settings(test.options(), scan.lags, result.settings);
  result.nobs = y.size();
  result.statistic = scan.statistic;
  result.break_index = scan.break_index;
  result.direction = scan.direction;
  result.t_ratios = scan.t_ratios;
  result.path = {test.dates().first, std::move(scan.path)};
  if (options.pvalue != UnitRootPValue::kNone) {
    const bool own = simulates_own_length(options, y.size());
    assess(result, *(own ? test.simulated_law() : test.limit_law()),
           own ? "simulation" : "asymptotic", options.simulation);
  }
  const double root_gap = describe_regimes(y, u, test, scan.lags, result);
  conclude(result, options.level,
           text("the series changed ", in_words(result.direction), " after ",
                Observation{result.break_index - 1}),
           text("there is no evidence against ",
                test.has_unit_root_null() ? "a unit root" : "stationarity", " throughout"));
  if (result.conclusion == Conclusion::kChange) weigh_regimes(root_gap, options.level, result);
  if (!options.break_index) note_trimming_limit(result, result.break_index, test.dates());
  if (!test.has_unit_root_null()) {
    result.notes.emplace_back(
        "The date is where this test's path peaks; it describes the path and is not an estimate. "
        "method = \"lm\" estimates one.");
  }
  return result;
}

}  // namespace structbreak
