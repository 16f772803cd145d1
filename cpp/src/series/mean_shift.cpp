#include "structbreak/mean_shift.hpp"

#include <array>
#include <cmath>

#include "distributions/significance.hpp"
#include "fitting/rival.hpp"
#include "numeric/messages.hpp"
#include "series/j_scaling.hpp"
#include "series/shift_laws.hpp"
#include "series/shift_regimes.hpp"
#include "series/shift_rules.hpp"
#include "series/shift_scanner.hpp"
#include "variance/noise_checks.hpp"

namespace structbreak {
namespace {

std::string shift_title(const MeanShiftOptions& options) {
  constexpr std::array<const char*, 6> kNames{"CUSUM",    "Sup-Wald", "Mean-Wald",
                                              "Exp-Wald", "LM",       "qLL"};
  const char* name = kNames[static_cast<std::size_t>(options.statistic)];
  if (options.variance == ShiftVariance::kSelfNormalized) name = "Self-normalised";
  if (options.variance == ShiftVariance::kFixedB) name = "J-scaled fixed-b sup-Wald";
  return text(name, " test for a shift in mean");
}

/// The J-scaled test picks its bandwidth from the residuals, so it dates the shift first.
void run_j_scaled(const Vector& y, const ShiftProfile& profile, const MeanShiftOptions& options,
                  MeanShiftResult& result) {
  const double b = options.b ? *options.b : fixed_b_share(profile.residuals);
  const double j = PolynomialRatio(y.size()).least(y, profile);
  ShiftScanner scanner(y.size(), fixed_b_options(y.size(), b, options.trim, options.simulation));
  scanner.fit(y);
  result.statistic = scanner.statistic(y, true);
  result.path = scanner.take_path();
  result.settings.emplace_back("b", b);
  result.settings.emplace_back("J", j);
  if (options.pvalue == ShiftPValue::kNone) return;
  assess(result, *j_scaled_law(j, b, options.trim, options.simulation), "asymptotic",
         options.simulation);
}

void run_scan(const Vector& y, ShiftScanner& scanner, const ShiftProfile& profile,
              const MeanShiftOptions& options, MeanShiftResult& result) {
  result.statistic = scanner.statistic(y, true);
  result.path = scanner.take_path();
  if (options.variance == ShiftVariance::kSelfNormalized) {
    const Vector& path = result.path.value().values;
    result.settings.emplace_back("peak_index", 1 + earliest_maximum(path.data(), path.size()));
  } else if (options.variance != ShiftVariance::kIid) {
    record_estimate(scanner.variance_at_break(y), estimator_of(options.variance), options, result);
  }
  if (options.pvalue == ShiftPValue::kNone) return;
  const bool bootstrap = uses_bootstrap(options, y.size());
  const Law law = bootstrap ? shift_bootstrap_law(options, profile, result.settings)
                            : shift_limit_law(options, y.size());
  assess(result, *law, bootstrap ? "bootstrap" : "asymptotic", options.simulation);
}

void note_season(const Vector& residuals, Result& result) {
  const Index lag = seasonal_lag(residuals);
  if (lag == 0) return;
  result.notes.push_back(text("The residuals repeat themselves at lag ", lag,
                              ", and this test can take such a season for a shift. "
                              "regression_break and multiple_breaks allow for it."));
}

void conclude_shift(const Vector& y, const ShiftProfile& profile, const MeanShiftOptions& options,
                    MeanShiftResult& result) {
  const Index k = result.break_index;
  conclude(result, options.level, text("the mean shifted after ", Observation{k - 1}),
           "there is no evidence of a shift in mean");
  if (options.variance == ShiftVariance::kNullKernel) {
    result.notes.emplace_back(
        "This variance ignores the break, so a large shift inflates it and can hide itself.");
  }
  note_trimming_limit(result, k, profile.dates);
  if (!result.significance) return;
  if (result.conclusion == Conclusion::kChange) note_season(profile.residuals, result);
  // Only the J-scaled critical values can overflow, and only on a series that trends.
  const bool powerless = std::isinf(result.significance->critical_values.back());
  if (!powerless && !looks_integrated(profile, options)) {
    if (result.conclusion != Conclusion::kNoChange) return;
    return doubt_blind_test(result, options.level, evident_breaks(Design(y, {})));
  }
  result.notes.emplace_back(
      "The residuals are very persistent: the series may have a unit root or several shifts, and "
      "one shift may be the wrong model. See multiple_breaks and persistence_change.");
  if (result.conclusion == Conclusion::kNoChange) {
    result.conclusion = Conclusion::kInconclusive;
    result.verdict = text("Inconclusive: the test does not reject at ", level_words(options.level),
                          ", but it has little power on a series this persistent.");
  }
}

}  // namespace

MeanShiftResult mean_shift(const VectorView& y, const MeanShiftOptions& options) {
  check_shift_options(options);
  const ScaledSeries scaled = scaled_series(y, fewest_observations(options));
  ShiftScanner scanner(y.size(), options);
  const ShiftProfile& profile = scanner.fit(scaled.values);
  check_noise(scaled, profile);

  MeanShiftResult result;
  result.method = shift_title(options);
  result.nobs = y.size();
  result.null_hypothesis = "The mean is constant.";
  result.alternative = "The mean shifts at an unknown date.";
  result.settings = {{"statistic", name_of(options.statistic)},
                     {"variance", name_of(options.variance)},
                     {"trim", options.trim}};
  if (options.span) {
    result.settings.emplace_back("span_from", options.span->from);
    result.settings.emplace_back("span_to", options.span->to);
  }
  if (options.variance == ShiftVariance::kFixedB) {
    run_j_scaled(scaled.values, profile, options, result);
  } else {
    run_scan(scaled.values, scanner, profile, options, result);
  }
  describe_shift(scaled, profile, options, result);
  conclude_shift(scaled.values, profile, options, result);
  return result;
}

}  // namespace structbreak
