#pragma once
#include <optional>

#include "series/ar_scan.hpp"
#include "series/kernel_scan.hpp"
#include "structbreak/mean_shift.hpp"
#include "variance/estimators.hpp"

namespace structbreak {

/// The estimator behind a variance of the test. Self-normalised tests have none, and get `kIid`.
VarianceMethod estimator_of(ShiftVariance variance);

/// Computes one mean-shift statistic for many series of one length, reusing its memory.
class ShiftScanner {
 public:
  /// The options are checked. `kFixedB` must already be a kernel and a bandwidth.
  ShiftScanner(Index nobs, const MeanShiftOptions& options);
  ShiftScanner(const ShiftScanner&) = delete;  // The scans refer to the profile.
  ShiftScanner& operator=(const ShiftScanner&) = delete;

  /// Dates the shift in a scaled series. Call it before `statistic`.
  const ShiftProfile& fit(const VectorView& y);

  /// Without `whole_path`, a maximum skips work at the dates that cannot attain it.
  double statistic(const VectorView& y, bool whole_path);

  /// The path of the last `statistic(y, true)`, moved out.
  std::optional<Path> take_path();

  /// The variance at the least-squares date.
  [[nodiscard]] VarianceEstimate variance_at_break(const VectorView& y) const;

 private:
  [[nodiscard]] double precision_at_break(const VectorView& y) const;
  void scale_by_precisions(const VectorView& y, bool whole_path);
  double self_normalized(const VectorView& y);

  MeanShiftOptions options_;
  ShiftProfile profile_;
  Candidates summed_;  // By the LM statistic.
  std::optional<ArScan> ar_scan_;
  std::optional<KernelScan> kernel_scan_;
  Vector numerators_;
  Vector path_;
};

}  // namespace structbreak
