#include <numeric>

#include "distributions/significance.hpp"
#include "distributions/simulated_law.hpp"
#include "fitting/detrending.hpp"
#include "fitting/dickey_fuller.hpp"
#include "fitting/gls_line.hpp"
#include "fitting/lag_rule.hpp"
#include "numeric/cache.hpp"
#include "numeric/messages.hpp"
#include "persistence/lag_options.hpp"
#include "persistence/ordinary_adf.hpp"

namespace structbreak {
namespace {

constexpr Index kAdfGlsReplications = 5000;
constexpr Index kAdfGlsLimitSteps = 2000;
constexpr Index kAdfGlsMinSize = 4;

/// Everything that the statistic and its law depend on.
struct AdfGlsDesign {
  Index nobs;
  bool trend;
  bool selected;
  Index lags;       ///< If they are selected, the most.
  bool gls = true;  ///< Otherwise the ordinary test.

  [[nodiscard]] Index lags_for(const VectorView& y) const {
    return selected ? select_lags(y, trend, lags) : lags;
  }
};

double adf_gls_statistic(const VectorView& y, bool trend, Index lags, bool gls = true) {
  const Deterministic least_squares = trend ? Deterministic::kTrend : Deterministic::kLevel;
  const Deterministic terms = gls ? Deterministic::kNone : least_squares;
  const Index nobs = y.size();
  const Index needed = DickeyFuller::min_size(terms, lags);
  require(nobs >= needed, "lags = ", lags, " needs ", needed, " observations, and y has ", nobs,
          ". Use lags = ", (nobs - DickeyFuller::min_size(terms, 0)) / 2, " or less.");
  const double pull = (trend ? 13.5 : 7) / static_cast<double>(nobs);
  const DickeyFuller fit(gls ? gls_detrended(y, trend, pull) : Vector(y), terms, lags);
  require(fit.is_regular(lags), "With lags = ", lags,
          ", y follows its own past exactly or its lags are collinear. There is no noise to test",
          lags > 0 ? ", unless fewer lags leave some." : ".");
  return fit.t_ratio(lags);
}

Law adf_gls_law(const AdfGlsDesign& design, const Simulation& simulation) {
  const auto make_sampler = [&]() -> Sampler {
    return [&, walk = Vector(design.nobs)](RandomStream& stream) mutable {
      stream.fill_normal(walk.data(), design.nobs);
      std::partial_sum(walk.data(), walk.data() + design.nobs, walk.data());
      return adf_gls_statistic(walk, design.trend, design.lags_for(walk), design.gls);
    };
  };
  return cached_simulated_law(
      cache_key("adf_gls", design.nobs, design.trend, design.selected, design.lags, design.gls),
      Tail::kLower, kAdfGlsReplications, simulation, make_sampler);
}

void assess_adf_gls(TestResult& test, const AdfGlsDesign& design, const AdfGlsOptions& options) {
  if (options.pvalue == UnitRootPValue::kNone) return;
  const bool limit = options.pvalue == UnitRootPValue::kAsymptotic ||
                     (options.pvalue == UnitRootPValue::kAuto && design.nobs > kAdfGlsLimitSteps);
  const AdfGlsDesign drawn =
      limit ? AdfGlsDesign{kAdfGlsLimitSteps, design.trend, false, 0, design.gls} : design;
  assess(test, *adf_gls_law(drawn, options.simulation),
         name_of(limit ? UnitRootPValue::kAsymptotic : UnitRootPValue::kSimulation),
         options.simulation);
}

}  // namespace

double ordinary_adf_pvalue(const VectorView& y, const AdfGlsOptions& options) {
  const AdfGlsDesign design{y.size(), options.trend, false, options.lags.value_or(0), false};
  TestResult test;
  test.statistic = adf_gls_statistic(checked_anchored(y, design.trend, kAdfGlsMinSize),
                                     design.trend, design.lags, false);
  assess_adf_gls(test, design, options);
  return test.significance.value().pvalue;
}

AdfGlsResult adf_gls(const VectorView& y, const AdfGlsOptions& options) {
  check_lag_options(options);
  check_level(options.level);
  const bool trend = options.trend;
  const Vector x = checked_anchored(y, trend, kAdfGlsMinSize);
  const Index nobs = y.size();
  const Index most = options.max_lags.value_or(default_max_lags(nobs, nobs / 2));
  const AdfGlsDesign design{nobs, trend, !options.lags, options.lags.value_or(most)};
  const Index lags = design.lags_for(x);

  TestResult test;
  test.statistic = adf_gls_statistic(x, trend, lags);
  test.settings = {{"trend", trend}, {"lags", lags}};
  if (design.selected) test.settings.emplace_back("max_lags", most);
  assess_adf_gls(test, design, options);
  const std::string stationary = text("stationary around a ", trend ? "linear trend" : "constant");
  conclude(test, options.level, "a unit root is rejected: the series is " + stationary,
           "a unit root is not rejected");

  // A unit-root test has no `conclusion`, which speaks of a change.
  return {{"ADF-GLS test for a unit root", nobs, std::move(test.settings), std::move(test.notes)},
          test.statistic,
          test.significance,
          "The series has a unit root.",
          text("The series is ", stationary, "."),
          std::move(test.verdict)};
}

}  // namespace structbreak
