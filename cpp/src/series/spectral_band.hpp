#pragma once
#include <vector>

#include "series/step_form.hpp"

namespace structbreak {

/// Integrals over a narrow band of frequencies of |U(w)|^2, the periodogram of the residuals at any
/// date. The band must keep clear of 0 and 2 pi.
class SpectralBand {
 public:
  SpectralBand(const ShiftProfile& profile, double lowest, double highest);

  /// The number of frequencies at which a band of this width is evaluated.
  static double nodes(Index nobs, double width);

  /// From the lowest frequency to `angle`, and times (angle^2 - w^2) if `tapered`.
  [[nodiscard]] double integral(const StepFunction& step, double angle, bool tapered) const;

 private:
  struct Turns {
    Matrix cosines;  ///< A row for each frequency.
    Matrix sines;
  };

  Index best_;
  double lowest_;
  double radius_;  // Of a panel.
  Index panels_;
  Vector frequencies_;
  Vector scales_;  // Turn the periodogram of the differences into that of the series.
  Turns fine_;     // By w t, for t within a block.
  Turns coarse_;   // For the first t of each block.
  Turns fixed_;    // The transform of the least-squares residuals' differences; then the turns at
                   // their date and at T.
};

}  // namespace structbreak
