#pragma once
#include <memory>
#include <optional>

#include "series/shift_scanner.hpp"
#include "structbreak/distributions.hpp"

namespace structbreak {

/// The headline figures of `mean_shift`.
struct ShiftSummary {
  double statistic = 0;
  std::optional<double> pvalue;
  Index draws = 0;  ///< Behind a simulated p-value.
  Index break_index = 0;
  double shift = 0;
  Conclusion conclusion = Conclusion::kInconclusive;
};

/// Runs `mean_shift` on one series after another, without the path, the standard errors or the
/// words, and reusing its memory. Not for the J-scaled test. Each thread needs its own.
class ShiftBatch {
 public:
  /// With a `level`, a bootstrap stops as soon as its decision at that level is certain, and only
  /// the p-value is of use.
  ShiftBatch(MeanShiftOptions options, std::optional<double> level);

  ShiftSummary run(const VectorView& y);

 private:
  void assess_summary(const Vector& y, const ShiftProfile& profile, ShiftSummary& summary);

  MeanShiftOptions options_;
  std::optional<double> level_;
  Index nobs_ = 0;
  std::shared_ptr<ShiftScanner> scanner_;
  Law limit_law_;
};

}  // namespace structbreak
