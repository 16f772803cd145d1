#pragma once
#include "structbreak/types.hpp"

namespace structbreak {

/// The deterministic regressors. Each value is their number.
enum class Deterministic { kNone = 0, kLevel = 1, kTrend = 2 };

/// The regressions of dx_t on deterministic terms, x_{t-1} and p lagged differences, for every p up
/// to `max_lags`, on the rows that the longest can use. One factor, made in O(T P + P^3) time,
/// serves them all. Variances are SSR / (rows - columns).
class DickeyFuller {
 public:
  /// x is of order 1 and has at least `min_size` values.
  DickeyFuller(const VectorView& x, Deterministic terms, Index max_lags);

  /// The length that leaves one degree of freedom.
  static Index min_size(Deterministic terms, Index lags) {
    return 2 * lags + static_cast<Index>(terms) + 3;
  }

  [[nodiscard]] Index rows() const { return rows_; }
  [[nodiscard]] double ssr(Index lags) const;

  /// Whether the regressors are independent and leave more than rounding error. The t ratios
  /// exist only then.
  [[nodiscard]] bool is_regular(Index lags) const;

  /// The t ratio of x_{t-1}.
  [[nodiscard]] double t_ratio(Index lags) const;

  /// The t ratio of the last of `lags` >= 1 lagged differences.
  [[nodiscard]] double last_lag_t_ratio(Index lags) const;

  /// The order that minimises log SSR + lags log(rows) / rows; the smallest on a tie.
  [[nodiscard]] Index bic_lags() const;

 private:
  void fill_cross_products(const Matrix& leading, const Vector& steps);
  void factor_by_rotations(const Matrix& leading, const Vector& steps);
  [[nodiscard]] Index columns(Index lags) const { return terms_ + 1 + lags; }
  [[nodiscard]] Index response() const { return factor_.rows() - 1; }
  [[nodiscard]] double variance(Index lags) const;

  Index terms_;
  Index rows_;
  double rounding_;  // A sum of squares up to this is the rounding error of x.
  Matrix factor_;    // Lower triangular: the terms, x_{t-1}, the lags, then dx_t.
};

}  // namespace structbreak
