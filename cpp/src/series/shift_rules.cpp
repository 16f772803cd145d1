#include "series/shift_rules.hpp"

#include <algorithm>

#include "distributions/simulated_law.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "numeric/qll.hpp"
#include "series/j_scaling.hpp"
#include "series/shift_scanner.hpp"
#include "variance/noise_checks.hpp"

namespace structbreak {
namespace {

constexpr Index kLongestBootstrapped = 1000;

bool is_wald(ShiftStatistic statistic) {
  return statistic == ShiftStatistic::kSup || statistic == ShiftStatistic::kMean ||
         statistic == ShiftStatistic::kExp;
}

}  // namespace

void check_shift_options(const MeanShiftOptions& options) {
  const ShiftVariance variance = options.variance;
  const std::string chosen = text("variance = ", variance);
  check_tuning(options, estimator_of(variance), chosen);
  check_simulation(options.simulation);
  check_level(options.level);
  check_trim(options.trim, !is_wald(options.statistic));
  reject_ignored(options.span && options.statistic != ShiftStatistic::kLm, "span",
                 text("statistic = ", options.statistic));
  if (options.span) check_span(*options.span);
  const bool fixed_b = variance == ShiftVariance::kFixedB;
  reject_ignored(options.b && !fixed_b, "b", chosen);
  if (fixed_b || variance == ShiftVariance::kSelfNormalized) {
    const ShiftStatistic own = fixed_b ? ShiftStatistic::kSup : ShiftStatistic::kCusum;
    require(options.statistic == own, chosen, " goes with statistic = ", own, ", not ",
            options.statistic, ".");
  }
  const double b = options.b.value_or(1);
  require(b > 0 && b <= 1, "b = ", b,
          " must be above 0 and at most 1: it is the bandwidth over the sample size.");
  require(!fixed_b || options.pvalue != ShiftPValue::kBootstrap, chosen,
          " has its own simulated law and no bootstrap. Use pvalue = \"auto\".");
}

Index fewest_observations(const MeanShiftOptions& options) {
  if (options.variance == ShiftVariance::kFixedB) return PolynomialRatio::kFewestObservations;
  return options.statistic == ShiftStatistic::kQll ? static_cast<Index>(kElliottMuellerC) + 1 : 4;
}

bool looks_integrated(const ShiftProfile& profile, const MeanShiftOptions& options) {
  const Index highest =
      options.lags.value_or(std::min(options.max_lags, highest_ar_order(profile.nobs, 1)));
  const auto model = fit_autoregression(profile.residuals, {options.lags.value_or(0), highest}, 1);
  return model &&
         (model->corrected_reciprocal == 0 || model->coefficients.sum() >= kDoubtfulPersistence);
}

void check_noise(const ScaledSeries& y, const ShiftProfile& profile) {
  require(!y.is_rounding_error(profile.least_ssr), "y is a step with no noise, after ",
          Observation{profile.break_index() - 1}, ". No test is needed, and none can be computed.");
}

bool uses_bootstrap(const MeanShiftOptions& options, Index nobs) {
  return options.pvalue == ShiftPValue::kBootstrap ||
         (options.pvalue == ShiftPValue::kAuto && nobs <= kLongestBootstrapped);
}

}  // namespace structbreak
