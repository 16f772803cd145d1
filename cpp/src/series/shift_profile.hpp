#pragma once
#include "numeric/candidates.hpp"
#include "structbreak/types.hpp"

namespace structbreak {

/// The least-squares fit of one shift in mean at every candidate date. Entry i of a vector by date
/// belongs to the break index `dates.first + i`. One object serves many series of one length.
struct ShiftProfile {
  /// The candidates are h..T-h with h = floor(trim T), but at least 1.
  ShiftProfile(Index length, double trim);

  void fit(const VectorView& y);

  /// The residual sum of squares at date i, free of the cancellation in total - gain.
  [[nodiscard]] double ssr(Index i) const { return least_ssr + (gains[best] - gains[i]); }

  [[nodiscard]] Index break_index() const { return dates.first + best; }

  Index nobs;
  Candidates dates;
  // Each regime's mean is kept about a level from its own end of the sample, so that neither
  // carries the rounding error of a large shift.
  double early_level = 0;
  double late_level = 0;
  Vector early_means;
  Vector late_means;
  Vector balances;   ///< k (T - k) / T.
  Vector gains;      ///< The fall in the residual sum of squares.
  Index best = 0;    ///< The least-squares date.
  Vector residuals;  ///< At that date.
  double least_ssr = 0;
  double shift = 0;  ///< The later mean less the earlier one, at that date.
};

}  // namespace structbreak
