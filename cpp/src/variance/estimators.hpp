#pragma once
// One long-run variance, by any of the estimators.
#include <optional>
#include <string>
#include <vector>

#include "structbreak/long_run_variance.hpp"

namespace structbreak {

/// Kernel sums below this share of the residuals' variance are rounding error.
inline constexpr double kVanishingVariance = 1e-12;

struct VarianceEstimate {
  double value = 0;
  std::optional<Vector> coefficients;  ///< Of the autoregression.
  std::optional<double> bandwidth;
  std::vector<std::string> notes;
};

bool is_autoregressive(VarianceMethod method);
bool uses_kernel(VarianceMethod method);

/// @throws InputError if `changed`: `option` does nothing under `chosen`, as in `variance = "iid"`.
void reject_ignored(bool changed, const char* option, const std::string& chosen);

/// Checks the ranges, and that `method` uses everything that differs from the defaults.
void check_tuning(const VarianceTuning& tuning, VarianceMethod method, const std::string& chosen);

/// `y` is scaled (see `ScaledSeries`) and holds noise, and the options are checked.
VarianceEstimate estimate_variance(const VectorView& y, const std::vector<Index>& breaks,
                                   VarianceMethod method, const VarianceTuning& tuning,
                                   bool prewhiten = false);

/// Adds the tuning that `method` used, and the estimate's notes, to a result.
void record_estimate(const VarianceEstimate& estimate, VarianceMethod method,
                     const VarianceTuning& tuning, Result& result);

}  // namespace structbreak
