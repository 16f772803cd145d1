#pragma once
#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "structbreak/kernel.hpp"
#include "structbreak/result.hpp"

namespace structbreak {

/// The estimator of the long-run variance.
enum class VarianceMethod {
  kBiasCorrected,            ///< Autoregressive, less its first-order bias (Yamazaki 2016).
  kBiasCorrectedReciprocal,  ///< One over the bias-corrected reciprocal, as the tests use it.
  kAr,                       ///< Autoregressive spectral estimate.
  kKernel,                   ///< Weighted autocovariances (Andrews 1991).
  kHybrid,                   ///< Lag 0 and bandwidth allow for the breaks (Kejriwal 2009).
  kNonparametric,            ///< Kernel estimate about a smoothed mean (Juhl and Xiao 2004).
  kIid,                      ///< The residuals' variance, with divisor T.
};
constexpr std::array<std::string_view, 7> choice_names(VarianceMethod /*tag*/) {
  return {"bias-corrected",
          "bias-corrected-reciprocal",
          "ar",
          "kernel",
          "hybrid",
          "nonparametric",
          "iid"};
}

/// The tuning of the estimators. Changing one that the chosen estimator ignores is an error.
struct VarianceTuning {
  std::optional<Index> lags;        ///< Autoregressive order. Unset: by BIC.
  Index max_lags = 5;               ///< Largest order that BIC considers.
  Kernel kernel = Kernel::kQs;      ///< Lag window.
  std::optional<double> bandwidth;  ///< Unset: Andrews' AR(1) plug-in.
  double smoothing = 2;             ///< The smoother's half-width is smoothing T^(4/5).
};

/// Options of `long_run_variance`.
struct LongRunVarianceOptions : VarianceTuning {
  VarianceMethod method = VarianceMethod::kBiasCorrected;
  std::vector<Index> breaks;      ///< Observations before each shift in mean, increasing.
  std::optional<Index> n_breaks;  ///< Instead of `breaks`: date this many by least squares.
  double trim = 0.15;      ///< With `n_breaks`: the shortest regime, as a share of the sample.
  bool prewhiten = false;  ///< Filter by an AR(1) before the kernel (Andrews and Monahan 1992).
};

/// What `long_run_variance` returns.
struct LongRunVariance : Result {
  double value = 0;  ///< Infinite, with a note, when the fitted autoregression has a unit root.
  std::vector<Index> breaks;
  /// Of the autoregressive estimators: the least-squares coefficients from lag 1 on, and their
  /// first-order bias (Yamazaki 2016, equation 3.6), which a correction subtracts.
  std::optional<Vector> ar_coefficients{};
  std::optional<Vector> ar_bias{};
};

/// The sum of all autocovariances of the noise about a mean that shifts at `options.breaks`.
/// @throws InputError if y is constant, not finite or too short, or an option is invalid.
LongRunVariance long_run_variance(const VectorView& y, const LongRunVarianceOptions& options = {});

}  // namespace structbreak
