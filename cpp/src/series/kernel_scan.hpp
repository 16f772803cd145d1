#pragma once
#include <optional>
#include <vector>

#include "numeric/convolution.hpp"
#include "series/step_form.hpp"
#include "structbreak/long_run_variance.hpp"
#include "structbreak/simulation.hpp"

namespace structbreak {

/// u'Ku at every date for one bandwidth.
class FixedBandwidthScan {
 public:
  FixedBandwidthScan(const VectorView& weights, Index nobs);

  /// `smoothed` is K times the residuals.
  void load(const VectorView& residuals, const VectorView& smoothed);
  [[nodiscard]] double at(const StepFunction& step) const;

 private:
  Vector blocks_;
  Vector smoothed_;
  double own_ = 0;
};

/// The reciprocal of the kernel or hybrid long-run variance with a break at each date, and with
/// Andrews' bandwidth chosen afresh at each unless one is given.
class KernelScan {
 public:
  /// `profile` must outlive the scan, and be fitted to the series that `run` is given.
  KernelScan(const ShiftProfile& profile, const VarianceTuning& tuning, bool hybrid);

  void run(const VectorView& y, const Simulation& simulation);

  [[nodiscard]] const Vector& precisions() const { return precisions_; }

 private:
  [[nodiscard]] StepFunction step(Index i) const;
  void choose_bandwidths();
  void hybrid_sums(const VectorView& y, const std::vector<Index>& dates,
                   const Simulation& simulation);
  void band_sums(const Index* dates, Index count, FilteredSeries& residuals);
  /// Returns the dates for which that would not pay.
  std::vector<Index> sums_by_bands(std::vector<Index> dates, const Simulation& simulation);
  void kernel_sums(std::vector<Index> dates, const Simulation& simulation);

  const ShiftProfile& profile_;
  VarianceTuning tuning_;
  bool hybrid_;
  std::optional<FixedBandwidthScan> fixed_;
  std::optional<SymmetricFilter> fixed_filter_;
  Vector partial_sums_;  // Of the least-squares residuals, for 0..T observations.
  Vector bandwidths_;
  Vector sums_;  // T times the variance.
  Vector precisions_;
};

}  // namespace structbreak
