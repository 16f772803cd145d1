#pragma once
// Bai and Perron's (2003) covariances, which treat the regimes as independent of one another.
#include <cmath>
#include <vector>

#include "fitting/split_fit.hpp"
#include "structbreak/multiple_breaks.hpp"

namespace structbreak {

inline bool allows_correlation(RegimeCovariance covariance) {
  return covariance == RegimeCovariance::kHac || covariance == RegimeCovariance::kBiasCorrected;
}

/// The regression with breaks at given dates, and the noise in each of its regimes.
class RegimeModel {
 public:
  RegimeModel(const Design& design, const std::vector<Index>& breaks,
              const MultipleBreaksOptions& options);

  [[nodiscard]] const Design& design() const { return design_; }
  [[nodiscard]] const SplitFit& fit() const { return fit_; }
  [[nodiscard]] RegimeCovariance covariance() const { return covariance_; }
  [[nodiscard]] Index regimes() const { return static_cast<Index>(fit_.edges().size()) - 1; }
  [[nodiscard]] Index start(Index regime) const { return fit_.edges()[regime]; }
  [[nodiscard]] Index rows(Index regime) const { return start(regime + 1) - start(regime); }

  /// Exactly 0 in a regime that is fitted exactly.
  [[nodiscard]] const Vector& residuals() const { return residuals_; }
  [[nodiscard]] double ssr(Index regime) const { return ssr_[regime]; }

  /// Whether the bias-corrected variance is infinite. A huge one then stands in.
  [[nodiscard]] bool is_unbounded() const { return std::isinf(long_run_variance_); }

  /// The variance of the sum over a regime of the first `terms` basis columns times the error.
  [[nodiscard]] Matrix score_variance(Index regime, Index terms) const;

  /// The same for all terms, computed once.
  [[nodiscard]] const Matrix& score_variance(Index regime) const;

  /// The variance of W'u times `directions`. With directions = (W'W)^-1 F, the covariance of the
  /// functions F of the parameters is directions' times this.
  [[nodiscard]] Matrix apply_score_variance(const Matrix& directions) const;

 private:
  const Design& design_;
  RegimeCovariance covariance_;
  bool prewhiten_;
  SplitFit fit_;
  Vector residuals_;
  Vector ssr_;
  double long_run_variance_ = 0;
  mutable std::vector<Matrix> score_variances_;
};

}  // namespace structbreak
