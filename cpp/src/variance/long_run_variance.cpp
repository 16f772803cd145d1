#include "structbreak/long_run_variance.hpp"

#include <cmath>

#include "numeric/candidates.hpp"
#include "numeric/mean_partition.hpp"
#include "numeric/messages.hpp"
#include "numeric/scaling.hpp"
#include "variance/autoregression.hpp"
#include "variance/estimators.hpp"

namespace structbreak {
namespace {

void check_variance_options(const LongRunVarianceOptions& options) {
  const VarianceMethod method = options.method;
  const std::string chosen = text("method = ", method);
  const bool smoothed = method == VarianceMethod::kNonparametric;
  check_tuning(options, method, chosen);
  reject_ignored(options.prewhiten && method != VarianceMethod::kKernel && !smoothed, "prewhiten",
                 chosen);
  reject_ignored(smoothed && !options.breaks.empty(), "breaks", chosen);
  reject_ignored(smoothed && options.n_breaks, "n_breaks", chosen);
  require(!options.n_breaks || options.breaks.empty(), "Give breaks or n_breaks, not both.");
  require(options.n_breaks || options.trim == LongRunVarianceOptions().trim,
          "trim has no effect without n_breaks. Leave it out.");
}

std::vector<Index> estimated_breaks(const Vector& y, Index breaks, double trim) {
  const Index nobs = y.size();
  require(breaks >= 0, "n_breaks = ", breaks, " must not be negative.");
  if (breaks == 0) return {};
  const Index size = trimmed_candidates(trim, nobs, 2).first;
  require(breaks < nobs / size, "n_breaks = ", breaks, " does not fit: trim = ", trim,
          " makes every regime at least ", size, " of the ", nobs,
          " observations. Use a smaller trim, or n_breaks = ", nobs / size - 1, " or less.");
  return mean_partitions(y, breaks, size, 0, {}).back().breaks;
}

}  // namespace

LongRunVariance long_run_variance(const VectorView& y, const LongRunVarianceOptions& options) {
  check_variance_options(options);
  const ScaledSeries scaled = scaled_series(y, 4);
  check_breaks(options.breaks, y.size());

  LongRunVariance result;
  result.method = "Long-run variance";
  result.nobs = y.size();
  result.breaks = options.n_breaks
                      ? estimated_breaks(scaled.values, *options.n_breaks, options.trim)
                      : options.breaks;
  result.settings.emplace_back("method", name_of(options.method));
  if (options.n_breaks) result.settings.emplace_back("trim", options.trim);
  if (!result.breaks.empty() &&
      scaled.is_rounding_error(regime_residuals(scaled.values, result.breaks).squaredNorm())) {
    result.notes.emplace_back("The regime means fit exactly, so the long-run variance is 0.");
    return result;
  }
  const VarianceEstimate estimate =
      estimate_variance(scaled.values, result.breaks, options.method, options, options.prewhiten);
  record_estimate(estimate, options.method, options, result);
  if (options.prewhiten) result.settings.emplace_back("prewhiten", true);
  if (const auto& phi = estimate.coefficients) {
    result.ar_coefficients = phi;
    result.ar_bias = coefficient_bias(*phi, static_cast<Index>(result.breaks.size())) /
                     static_cast<double>(phi->size() - y.size());
  }
  result.value = estimate.value * scaled.scale * scaled.scale;
  require(std::isnormal(result.value) || !std::isnormal(estimate.value), "y varies on a scale of ",
          scaled.scale, ", whose square floating-point numbers cannot hold. Use other units.");
  return result;
}

}  // namespace structbreak
