#pragma once
#include <vector>

#include "fitting/adf_sums.hpp"
#include "numeric/candidates.hpp"
#include "structbreak/cointegration_break.hpp"

namespace structbreak {

struct ResidualScanShape {
  Index nobs;
  Index terms;     ///< With the constant, which comes first.
  Index breaking;  ///< The first so many of them.
  Candidates dates;
  CointegrationStatistic statistic;
  Index lags;  ///< Of the ADF regression, or of Bartlett's weights.
};

/// Gregory and Hansen's statistic at every date, for a regression in each lane.
template <class V>
class ResidualScan {
 public:
  explicit ResidualScan(const ResidualScanShape& shape);

  /// For the caller to fill. Column `terms` is y.
  V& at(Index row, Index column) { return rows_[row * width_ + column]; }

  /// A value for each date.
  const std::vector<V>& path();

 private:
  void orthogonalize();
  template <class Width>
  void add_pairs(Width width, Index row, Index lag, double sign, V* sums) const;
  void start_sums();
  void fit_regimes();
  template <class Width>
  [[nodiscard]] V residual(Width width, Index row, Index date) const;
  template <class Width>
  void sum_residuals(Width width, Index date);
  V phillips_statistic();
  void record_statistic(Index place);
  template <class Width>
  void scan_dates(Width width);

  ResidualScanShape shape_;
  Index width_;
  Index pairs_;
  std::vector<V> rows_;
  std::vector<V> early_;  // By lag and pair of columns, as is `late_`.
  std::vector<V> late_;
  std::vector<V> system_;
  std::vector<V> solution_;
  std::vector<V> reciprocals_;
  std::vector<V> weights_;  // That turn a row into its residual, in each regime.
  std::vector<V> near_;     // The residuals on either side of the break.
  std::vector<V> path_;
  AdfSums<V> adf_;
  AdfSums<Lanes> waiting_;  // The last few dates of a single sample.
};

extern template class ResidualScan<double>;
extern template class ResidualScan<Lanes>;

}  // namespace structbreak
