#pragma once
// Order selection and least squares for an autoregression in each lane, from their cross-products.
//
// A row is (u_{t-1}, Du_{t-1}, ..., Du_{t-W+1}, Du_t), with D the difference and W = max(P, 1).
// Order p regresses the last entry on the first p. Unlike plain lags, these columns stay well
// conditioned near a unit root, and only the first depends on the mean of a regime.
#include <algorithm>
#include <array>
#include <cmath>
#include <type_traits>
#include <vector>

#include "numeric/draw_lanes.hpp"
#include "variance/autoregression.hpp"

namespace structbreak {

/// The place of entry (i, j), j <= i, in a triangle stored by rows.
constexpr Index packed(Index i, Index j) { return i * (i + 1) / 2 + j; }

/// Rebuilds the row for u_t from `u`, which points at u_t and has `width` values before it.
template <class V>
STRUCTBREAK_INLINE void fill_ar_row(const V* u, Index width, V* row) {
  row[0] = u[-1];
  STRUCTBREAK_UNROLL
  for (Index c = 1; c < width; ++c) row[c] = u[-c] - u[-c - 1];
  row[width] = u[0] - u[-1];
}

template <class V>
struct ArFit {
  V order;
  V rows;            ///< n = T - p.
  V variance;        ///< s2 = SSR / n.
  V gap;             ///< d = 1 - sum of the coefficients.
  V uncertainty;     ///< q: n times the variance of the sum of the coefficients.
  V bias;            ///< g: -n times its first-order bias.
  V least_pivot;     ///< Of the cross-products, with the longest regression's SSR.
  MaskOf<V> failed;  ///< A singular design, or no noise.

  /// The corrected reciprocal of Yamazaki (2016, 4.11) at a kurtosis of 1, which is its largest
  /// value. Each unit of kurtosis above that takes off `kurtosis_cost`.
  [[nodiscard]] STRUCTBREAK_INLINE V reciprocal_bound(double breaks) const {
    const V squared = gap * gap;
    return (squared - (2 * gap * bias + uncertainty + (order + (breaks + 1)) * squared) / rows) /
           variance;
  }
  [[nodiscard]] STRUCTBREAK_INLINE V kurtosis_cost() const { return gap * gap / (rows * variance); }
};

/// What the fits of one length share.
struct ArSetting {
  ArSetting(const ArOrders& tried, Index length, Index shifts)
      : orders(tried),
        width(std::max<Index>(orders.highest, 1)),
        nobs(static_cast<double>(length)),
        breaks(static_cast<double>(shifts)) {
    const double rows = nobs - static_cast<double>(width);
    penalty = std::exp((orders.aic ? 2 : std::log(rows)) / rows);
  }

  ArOrders orders;
  Index width;
  double nobs;
  double breaks;
  double penalty = 1;  ///< exp of the criterion's penalty for one lag, which spares the logarithms.
};

/// With a positive `kFixed`, which must be the width, a short-lived solver stays in registers.
template <class V, Index kFixed = 0>
class BasicArSolver {
 public:
  STRUCTBREAK_INLINE explicit BasicArSolver(const ArSetting& setting) : setting_(setting) {
    if constexpr (kFixed == 0) {
      for (auto* triangle : {&moments_, &factor_}) triangle->resize(packed(width() + 1, 0));
      for (auto* row : {&row_, &slopes_}) row->resize(width() + 1);
      head_.resize(2 * width());
    }
    for (Index j = 0; j < width(); ++j) head_[j] = 0.0;
  }

  [[nodiscard]] STRUCTBREAK_INLINE Index width() const {
    return kFixed > 0 ? kFixed : setting_.width;
  }

  /// To be filled before `solve`: the packed cross-products of the rows t = W+1..T, and u_1..u_W,
  /// which W zeros precede.
  STRUCTBREAK_INLINE V* moments() { return moments_.data(); }
  STRUCTBREAK_INLINE V* head() { return head_.data() + width(); }

  /// After `solve`: the W coefficients on the row's entries; (-1, 0, ...) for order 0.
  [[nodiscard]] STRUCTBREAK_INLINE const V* slopes() const { return slopes_.data(); }

  /// phi_j, for j = 1..W.
  [[nodiscard]] STRUCTBREAK_INLINE V coefficient(Index j) const {
    return j == 1 ? 1 + slopes_[0] + slopes_[1] : slopes_[j] - slopes_[j - 1];
  }

  /// Chooses the order on the common sample, then refits on t = p+1..T. A positive `kKnown` must
  /// equal `width()`, and lets the compiler unroll.
  template <Index kKnown = kFixed>
  STRUCTBREAK_INLINE ArFit<V> solve() {
    const Index width = kKnown > 0 ? kKnown : setting_.width;
    ArFit<V> fit;
    fit.failed = V(0.0) > 0.0;
    const V half_order = choose_order(width, fit);
    // Low orders are the common case, and are worth their own unrolled code.
    if (kKnown > 0 && !any(fit.order > 1.0)) {
      refit(width, 1, half_order, fit);
    } else if (kKnown > 2 && !any(fit.order > 2.0)) {
      refit(width, 2, half_order, fit);
    } else if (kFixed > 3 && !any(fit.order > 3.0)) {
      refit(width, 3, half_order, fit);
    } else {
      refit(width, kKnown > 0 ? kKnown : highest_in(fit.order), half_order, fit);
    }
    return fit;
  }

 private:
  static constexpr double kNoNoise = 1e-13;

  template <Index kSize>
  using Memory = std::conditional_t<kFixed == 0, std::vector<V>, std::array<V, kSize>>;

  STRUCTBREAK_INLINE static Index highest_in(const V& orders) {
    double highest = 1;
    for (Index lane = 0; lane < kWidth<V>; ++lane)
      highest = std::max(highest, lane_of(orders, lane));
    return static_cast<Index>(highest);
  }

  /// The sum of u_t^2 over the rows in `moments`.
  [[nodiscard]] STRUCTBREAK_INLINE V level_ssr(Index width) const {
    return moments_[packed(width, width)] + 2 * moments_[packed(width, 0)] + moments_[0];
  }

  /// L D L' of the first `used` regressors and the response. `factor_` gets L below the diagonal
  /// and 1 / D on it; `row_` gets the response's row of L D.
  STRUCTBREAK_INLINE void factorize(Index width, Index used, MaskOf<V>& singular, V& least) {
    const V* STRUCTBREAK_RESTRICT moments = moments_.data();
    V* STRUCTBREAK_RESTRICT factor = factor_.data();
    V* STRUCTBREAK_RESTRICT scaled = row_.data();
    STRUCTBREAK_UNROLL
    for (Index step = 0; step <= used; ++step) {
      const Index i = step < used ? step : width;
      V pivot = moments[packed(i, i)];
      STRUCTBREAK_UNROLL
      for (Index j = 0; j < step; ++j) {
        V entry = moments[packed(i, j)];
        STRUCTBREAK_UNROLL
        for (Index k = 0; k < j; ++k) entry -= scaled[k] * factor[packed(j, k)];
        scaled[j] = entry;
        factor[packed(i, j)] = entry * factor[packed(j, j)];
        pivot -= entry * factor[packed(i, j)];
      }
      least = lane_min(pivot, least);
      if (step == used) break;
      singular = singular | !(pivot > kNoNoise * moments[packed(i, i)]);
      factor[packed(i, i)] = 1 / pivot;
    }
  }

  /// Sets the order and the failures, and returns floor(order / 2).
  STRUCTBREAK_INLINE V choose_order(Index width, ArFit<V>& fit) {
    fit.order = 0.0;
    fit.least_pivot = HUGE_VAL;
    V half_order = 0.0;
    if (setting_.orders.highest == 0) return half_order;
    factorize(width, width, fit.failed, fit.least_pivot);
    V total = level_ssr(width);
    V best = setting_.orders.lowest == 0 ? total : V(HUGE_VAL);
    V ssr = moments_[packed(width, width)];
    double penalty = 1;
    STRUCTBREAK_UNROLL
    for (Index p = 1; p <= width; ++p) {
      ssr -= row_[p - 1] * factor_[packed(width, p - 1)];
      total += head()[p - 1] * head()[p - 1];
      penalty *= setting_.penalty;
      if (p < setting_.orders.lowest) continue;
      const MaskOf<V> better = ssr * penalty < best;
      const Index half = p / 2;
      best = lane_min(ssr * penalty, best);
      fit.order = select(better, static_cast<double>(p), fit.order);
      half_order = select(better, static_cast<double>(half), half_order);
    }
    fit.failed = fit.failed | !(ssr > kNoNoise * total);
    return half_order;
  }

  STRUCTBREAK_INLINE void add_head_rows(Index width, Index used, const V& order) {
    V* STRUCTBREAK_RESTRICT moments = moments_.data();
    V* STRUCTBREAK_RESTRICT row = row_.data();
    STRUCTBREAK_UNROLL
    for (Index t = 1; t <= width; ++t) {
      fill_ar_row(head() + t - 1, width, row);
      const MaskOf<V> included = order < static_cast<double>(t);
      STRUCTBREAK_UNROLL
      for (Index step = 0; step <= used; ++step) {
        const Index i = step < used ? step : width;
        const V entry = select(included, row[i], 0.0);
        STRUCTBREAK_UNROLL
        for (Index j = 0; j < step; ++j) moments[packed(i, j)] += entry * row[j];
        moments[packed(i, i)] += entry * entry;
      }
    }
  }

  STRUCTBREAK_INLINE void refit(Index width, Index used, const V& half_order, ArFit<V>& fit) {
    add_head_rows(width, used, fit.order);
    MaskOf<V> already_checked{};
    V unused = 0.0;
    factorize(width, used, already_checked, unused);
    const V* STRUCTBREAK_RESTRICT factor = factor_.data();
    V* STRUCTBREAK_RESTRICT row = row_.data();
    V* STRUCTBREAK_RESTRICT slopes = slopes_.data();
    V ssr = moments_[packed(width, width)];
    V leading = 0.0;  // The first entry of the inverse cross-product matrix.
    STRUCTBREAK_UNROLL
    for (Index j = 0; j < used; ++j) {
      const MaskOf<V> included = fit.order > static_cast<double>(j);
      slopes[j] = select(included, factor[packed(width, j)], 0.0);
      ssr -= slopes[j] * row[j];
      row[j] = j == 0 ? 1.0 : 0.0;
      STRUCTBREAK_UNROLL
      for (Index k = 0; k < j; ++k) row[j] -= factor[packed(j, k)] * row[k];
      leading += select(included, row[j] * row[j] * factor[packed(j, j)], 0.0);
    }
    STRUCTBREAK_UNROLL
    for (Index j = used; j <= width; ++j) slopes[j] = 0.0;
    STRUCTBREAK_UNROLL
    for (Index j = used - 1; j > 0; --j) {
      STRUCTBREAK_UNROLL
      for (Index k = 0; k < j; ++k) slopes[k] -= factor[packed(j, k)] * slopes[j];
    }
    const MaskOf<V> white = fit.order == 0.0;
    slopes[0] = select(white, -1.0, slopes[0]);
    ssr = select(white, level_ssr(width), ssr);
    fit.failed = fit.failed | !(ssr > 0.0);
    fit.rows = setting_.nobs - fit.order;
    fit.variance = ssr / fit.rows;
    fit.gap = -slopes[0];
    fit.uncertainty = ssr * leading;
    fit.bias = fit.order * (setting_.breaks + 1) + half_order;
    STRUCTBREAK_UNROLL
    for (Index j = 1; j <= used; ++j) {
      const V weight = (setting_.breaks + 2) * (2 * static_cast<double>(j) - fit.order);
      fit.bias += (weight + (fit.order - half_order)) * coefficient(j);
    }
  }

  ArSetting setting_;
  Memory<packed(kFixed + 1, 0)> moments_;
  Memory<packed(kFixed + 1, 0)> factor_;
  Memory<2 * kFixed> head_;
  Memory<kFixed + 1> row_;
  Memory<kFixed + 1> slopes_;
};

using ArSolver = BasicArSolver<Lanes>;
using ArLanes = ArFit<Lanes>;

}  // namespace structbreak
