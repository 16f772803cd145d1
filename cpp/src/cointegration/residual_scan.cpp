// With g_t the row of regressors and y, the residual is e_t = w_1'g_t up to the break k and w_2'g_t
// after it. So the lag sums that the statistics need are
//   c_j = w_1' A_j w_1 + w_2' B_j w_2 + the j products that straddle the break,
// where A_j sums g_t g_(t-j)' over t <= k, and B_j over t > k + j. Both change by one row from date
// to date, and A_0 and B_0 also give the regression.
#include "cointegration/residual_scan.hpp"

#include <algorithm>
#include <type_traits>

#include "numeric/interruption.hpp"

namespace structbreak {

template <class V>
ResidualScan<V>::ResidualScan(const ResidualScanShape& shape)
    : shape_(shape),
      width_(shape.terms + 1),
      pairs_(width_ * (width_ + 1) / 2),
      rows_(shape.nobs * width_),
      early_((shape.lags + 2) * pairs_),
      late_(early_.size()),
      system_((shape.terms + shape.breaking) * (shape.terms + shape.breaking)),
      solution_(shape.terms + shape.breaking),
      reciprocals_(solution_.size()),
      weights_(2 * width_),
      near_(2 * (shape.lags + 1)),
      path_(shape.dates.count()),
      adf_(shape.nobs, shape.lags),
      waiting_(shape.nobs, shape.lags) {}

/// The breaking terms come first, so this changes no residual, and it keeps the sums from
/// cancelling.
template <class V>
STRUCTBREAK_INLINE void ResidualScan<V>::orthogonalize() {
  for (Index a = 0; a < shape_.terms; ++a) {
    V length = 0.0;
    for (Index t = 0; t < shape_.nobs; ++t) length += at(t, a) * at(t, a);
    for (Index b = a + 1; b < width_; ++b) {
      V share = 0.0;
      for (Index t = 0; t < shape_.nobs; ++t) share += at(t, a) * at(t, b);
      share /= length;
      for (Index t = 0; t < shape_.nobs; ++t) at(t, b) -= share * at(t, a);
    }
  }
}

/// A pair of different columns gets both of its products.
template <class V>
template <class Width>
STRUCTBREAK_INLINE void ResidualScan<V>::add_pairs(Width width, Index row, Index lag, double sign,
                                                   V* sums) const {
  if (row < lag || row >= shape_.nobs) return;
  const V* now = &rows_[row * width];
  const V* then = &rows_[(row - lag) * width];
  sums += lag * pairs_;
  for (Index a = 0; a < width; ++a) {
    const V own = sign * now[a];
    const V lagged = sign * then[a];
    for (Index b = 0; b < a; ++b) *sums++ += own * then[b] + lagged * now[b];
    *sums++ += own * then[a];
  }
}

template <class V>
STRUCTBREAK_INLINE void ResidualScan<V>::start_sums() {
  for (std::size_t i = 0; i < early_.size(); ++i) early_[i] = late_[i] = 0.0;
  for (Index lag = 0; lag < shape_.lags + 2; ++lag) {
    for (Index t = 0; t < shape_.dates.first; ++t) add_pairs(width_, t, lag, 1, early_.data());
    for (Index t = shape_.dates.first + lag; t < shape_.nobs; ++t)
      add_pairs(width_, t, lag, 1, late_.data());
  }
}

template <class V>
STRUCTBREAK_INLINE void ResidualScan<V>::fit_regimes() {
  const Index terms = shape_.terms;
  const Index size = terms + shape_.breaking;
  const auto place = [&](Index term, Index regime) {
    return term + (term < shape_.breaking ? regime : 1) * shape_.breaking;
  };
  for (V& entry : system_) entry = 0.0;
  for (V& entry : solution_) entry = 0.0;
  for (const Index regime : {0, 1}) {
    const V* sums = regime == 0 ? early_.data() : late_.data();
    for (Index a = 0; a < terms; ++a) {
      V* row = &system_[place(a, regime) * size];
      for (Index b = 0; b <= a; ++b) row[place(b, regime)] += (a == b ? 1 : 0.5) * *sums++;
    }
    for (Index b = 0; b < terms; ++b) solution_[place(b, regime)] += 0.5 * *sums++;
  }
  factor_in_lanes(system_.data(), size, reciprocals_.data());
  solve_in_lanes(system_.data(), reciprocals_.data(), size, solution_.data());
  for (const Index regime : {0, 1}) {
    for (Index a = 0; a < terms; ++a) weights_[regime * width_ + a] = -solution_[place(a, regime)];
    weights_[regime * width_ + terms] = 1.0;
  }
}

template <class V>
template <class Width>
STRUCTBREAK_INLINE V ResidualScan<V>::residual(Width width, Index row, Index date) const {
  V sum = 0.0;
  if (row < 0 || row >= shape_.nobs) return sum;
  const V* weights = &weights_[row < date ? 0 : width];
  for (Index a = 0; a < width; ++a) sum += weights[a] * rows_[row * width + a];
  return sum;
}

template <class V>
template <class Width>
STRUCTBREAK_INLINE void ResidualScan<V>::sum_residuals(Width width, Index date) {
  const Index reach = shape_.lags + 1;
  for (Index i = 0; i < 2 * reach; ++i) near_[i] = residual(width, date - reach + i, date);
  for (Index j = 0; j <= reach; ++j) {
    V sum = 0.0;
    for (Index i = reach; i < reach + j; ++i) sum += near_[i] * near_[i - j];
    for (Index a = 0, pair = j * pairs_; a < width; ++a) {
      V before = 0.0;
      V after = 0.0;
      for (Index b = 0; b <= a; ++b, ++pair) {
        before += weights_[b] * early_[pair];
        after += weights_[width + b] * late_[pair];
      }
      sum += weights_[a] * before + weights_[width + a] * after;
    }
    adf_.products[j] = sum;
    adf_.head[j] = residual(width, j, date);
    adf_.tail[j] = residual(width, shape_.nobs - 1 - j, date);
  }
}

/// Phillips' (1987) Z statistics, from the lag sums g_j of v_t = e_t - r e_(t-1).
template <class V>
STRUCTBREAK_INLINE V ResidualScan<V>::phillips_statistic() {
  const V* c = adf_.products.data();
  const V* head = adf_.head.data();
  const V* tail = adf_.tail.data();
  const V lagged = c[0] - tail[0] * tail[0];
  const V r = c[1] / lagged;
  const V own =
      (1.0 + r * r) * c[0] - 2.0 * r * c[1] - head[0] * head[0] - r * r * tail[0] * tail[0];
  V memory = 0.0;
  for (Index j = 1; j <= shape_.lags; ++j) {
    const V sum = (1.0 + r * r) * c[j] - r * (c[j + 1] + c[j - 1]) -
                  head[0] * (head[j] - r * head[j - 1]) + r * tail[0] * (tail[j - 1] - r * tail[j]);
    memory += (1 - static_cast<double>(j) / static_cast<double>(shape_.lags + 1)) * sum;
  }
  const V gap = r - 1.0 - memory / lagged;
  const auto rows = static_cast<double>(shape_.nobs);
  if (shape_.statistic == CointegrationStatistic::kZa) return rows * gap;
  return gap * lane_sqrt((rows - 1) * lagged / (own + 2.0 * memory));
}

/// One sample leaves the lanes free, so its Dickey-Fuller regressions are solved several at a time.
template <class V>
STRUCTBREAK_INLINE void ResidualScan<V>::record_statistic(Index place) {
  if (shape_.statistic != CointegrationStatistic::kAdf) {
    path_[place] = phillips_statistic();
  } else if constexpr (std::is_same_v<V, double>) {
    const Index lane = place % kLanes;
    for (Index j = 0; j < shape_.lags + 2; ++j) {
      waiting_.products[j].set(lane, adf_.products[j]);
      waiting_.head[j].set(lane, adf_.head[j]);
      waiting_.tail[j].set(lane, adf_.tail[j]);
    }
    if (lane + 1 < kLanes && place + 1 < shape_.dates.count()) return;
    const Lanes ratios = waiting_.t_ratio(shape_.lags);
    for (Index i = 0; i <= lane; ++i) path_[place - lane + i] = ratios[i];
  } else {
    path_[place] = adf_.t_ratio(shape_.lags);
  }
}

template <class V>
template <class Width>
void ResidualScan<V>::scan_dates(Width width) {
  Checkpoints checkpoints;
  for (Index date = shape_.dates.first; date <= shape_.dates.last; ++date) {
    checkpoints.pass(width_ * width_ * (width_ + shape_.lags));
    vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
      fit_regimes();
      sum_residuals(width, date);
    });
    if constexpr (std::is_same_v<V, double>) {
      if (adf_.products[0] < kCancelledShare * (early_[pairs_ - 1] + late_[pairs_ - 1])) {
        Vector residuals(shape_.nobs);
        for (Index t = 0; t < shape_.nobs; ++t) residuals[t] = residual(width, t, date);
        adf_.take(residuals);
      }
    }
    vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
      record_statistic(date - shape_.dates.first);
      for (Index lag = 0; lag < shape_.lags + 2; ++lag) {
        add_pairs(width, date, lag, 1, early_.data());
        add_pairs(width, date + lag, lag, -1, late_.data());
      }
    });
  }
}

template <class V>
const std::vector<V>& ResidualScan<V>::path() {
  vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
    orthogonalize();
    start_sums();
  });
  // With one regressor the loops are so short that it pays to fix their length.
  if (width_ == 3) {
    scan_dates(std::integral_constant<Index, 3>());
  } else {
    scan_dates(width_);
  }
  return path_;
}

template class ResidualScan<double>;
template class ResidualScan<Lanes>;

}  // namespace structbreak
