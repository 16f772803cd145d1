#include "variance/estimators.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/messages.hpp"
#include "numeric/scaling.hpp"
#include "variance/autoregression.hpp"
#include "variance/kernels.hpp"
#include "variance/smoother.hpp"

namespace structbreak {
namespace {

VarianceEstimate autoregressive_estimate(const Vector& u, Index breaks, VarianceMethod method,
                                         const VarianceTuning& tuning) {
  const ArOrders orders = checked_orders(tuning, u.size(), breaks);
  const auto model = fit_autoregression(u, orders, breaks);
  if (!model) fail_exact_recursion(orders.highest);
  VarianceEstimate estimate;
  estimate.coefficients = model->coefficients;
  estimate.value = model->variance;
  if (method == VarianceMethod::kBiasCorrectedReciprocal) {
    estimate.value = model->corrected_reciprocal > 0 ? 1 / model->corrected_reciprocal : kInfinity;
  } else if (method == VarianceMethod::kBiasCorrected && model->corrected_variance > 0) {
    estimate.value = model->corrected_variance;
  } else if (method == VarianceMethod::kBiasCorrected) {
    estimate.notes.emplace_back(
        "The bias correction gave a variance that is not positive, so the uncorrected "
        "autoregressive estimate stands in.");
  }
  if (std::isinf(estimate.value)) {
    estimate.notes.push_back(
        text("The long-run variance is infinite: the autoregressive "
             "coefficients sum to ",
             rounded(model->coefficients.sum(), 3),
             ", which this sample cannot tell from a unit root."));
  }
  return estimate;
}

double bandwidth_for(const VectorView& u, const VarianceTuning& tuning) {
  if (tuning.bandwidth) return *tuning.bandwidth;
  return andrews_bandwidth(tuning.kernel, andrews_alpha(tuning.kernel, first_autocorrelation(u)),
                           u.size());
}

VarianceEstimate kernel_estimate(Vector u, const VarianceTuning& tuning, bool prewhiten) {
  constexpr double kLargestFilter = 0.97;
  const Index nobs = u.size();
  VarianceEstimate estimate;
  double filter = 0;
  if (prewhiten) {
    const double rho = first_autocorrelation(u);
    filter = std::clamp(rho, -kLargestFilter, kLargestFilter);
    if (filter != rho) {
      estimate.notes.push_back(text("The prewhitening coefficient ", rounded(rho, 4),
                                    " was capped at ", filter, ", as Andrews and Monahan advise."));
    }
    u = Vector(u.tail(nobs - 1) - filter * u.head(nobs - 1));
  }
  estimate.bandwidth = bandwidth_for(u, tuning);
  const double sum = kernel_sum(u, tuning.kernel, *estimate.bandwidth);
  if (sum > kVanishingVariance * u.squaredNorm()) {
    estimate.value = sum / static_cast<double>(nobs) / square(1 - filter);
  } else {
    estimate.notes.push_back(text("At bandwidth ", *estimate.bandwidth,
                                  " the autocovariances cancel, and the estimate is 0."));
  }
  return estimate;
}

VarianceEstimate hybrid_estimate(const VectorView& y, const Vector& u,
                                 const VarianceTuning& tuning) {
  const Vector centred = regime_residuals(y, {});
  VarianceEstimate estimate;
  estimate.bandwidth = bandwidth_for(u, tuning);
  const double lags =
      kernel_sum(centred, tuning.kernel, *estimate.bandwidth) - centred.squaredNorm();
  estimate.value = (u.squaredNorm() + lags) / static_cast<double>(u.size());
  if (estimate.value > kVanishingVariance * u.squaredNorm() / static_cast<double>(u.size())) {
    return estimate;
  }
  estimate = kernel_estimate(u, tuning, false);
  estimate.notes.emplace_back(
      "The hybrid estimate was not positive, so the kernel estimate with the same bandwidth "
      "stands in.");
  return estimate;
}

}  // namespace

bool is_autoregressive(VarianceMethod method) {
  return method == VarianceMethod::kBiasCorrected ||
         method == VarianceMethod::kBiasCorrectedReciprocal || method == VarianceMethod::kAr;
}

bool uses_kernel(VarianceMethod method) {
  return !is_autoregressive(method) && method != VarianceMethod::kIid;
}

void reject_ignored(bool changed, const char* option, const std::string& chosen) {
  require(!changed, option, " has no effect with ", chosen,
          ". Leave it out, or change the method.");
}

void check_tuning(const VarianceTuning& tuning, VarianceMethod method, const std::string& chosen) {
  const VarianceTuning defaults;
  const bool bounded = tuning.max_lags != defaults.max_lags;
  reject_ignored(!is_autoregressive(method) && tuning.lags, "lags", chosen);
  reject_ignored(!is_autoregressive(method) && bounded, "max_lags", chosen);
  reject_ignored(!uses_kernel(method) && tuning.kernel != defaults.kernel, "kernel", chosen);
  reject_ignored(!uses_kernel(method) && tuning.bandwidth, "bandwidth", chosen);
  reject_ignored(method != VarianceMethod::kNonparametric && tuning.smoothing != defaults.smoothing,
                 "smoothing", chosen);
  require(!(tuning.lags && bounded),
          "max_lags has no effect when lags is given. Give one of them.");
  const double bandwidth = tuning.bandwidth.value_or(0);
  require(bandwidth >= 0 && std::isfinite(bandwidth), "bandwidth = ", bandwidth,
          " must be finite and not negative.");
}

VarianceEstimate estimate_variance(const VectorView& y, const std::vector<Index>& breaks,
                                   VarianceMethod method, const VarianceTuning& tuning,
                                   bool prewhiten) {
  if (method == VarianceMethod::kNonparametric) {
    return kernel_estimate(smoother_residuals(y, tuning.smoothing), tuning, prewhiten);
  }
  Vector u = regime_residuals(y, breaks);
  if (is_autoregressive(method)) {
    return autoregressive_estimate(u, static_cast<Index>(breaks.size()), method, tuning);
  }
  if (method == VarianceMethod::kHybrid) return hybrid_estimate(y, u, tuning);
  if (method == VarianceMethod::kKernel) return kernel_estimate(std::move(u), tuning, prewhiten);
  VarianceEstimate estimate;
  estimate.value = u.squaredNorm() / static_cast<double>(u.size());
  return estimate;
}

void record_estimate(const VarianceEstimate& estimate, VarianceMethod method,
                     const VarianceTuning& tuning, Result& result) {
  Settings& settings = result.settings;
  if (estimate.coefficients) {
    settings.emplace_back("lags", estimate.coefficients->size());
    if (!tuning.lags) settings.emplace_back("max_lags", tuning.max_lags);
  }
  if (estimate.bandwidth) {
    settings.emplace_back("kernel", name_of(tuning.kernel));
    settings.emplace_back("bandwidth", *estimate.bandwidth);
  }
  if (method == VarianceMethod::kNonparametric)
    settings.emplace_back("smoothing", tuning.smoothing);
  result.notes.insert(result.notes.end(), estimate.notes.begin(), estimate.notes.end());
}

}  // namespace structbreak
