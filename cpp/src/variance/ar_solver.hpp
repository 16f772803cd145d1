#pragma once
// Order selection and least squares for four autoregressions at once, from their cross-products.
//
// A row is (u_{t-1}, Du_{t-1}, ..., Du_{t-W+1}, Du_t), with D the difference and W = max(P, 1).
// Order p regresses the last entry on the first p. Unlike plain lags, these columns stay well
// conditioned near a unit root, and only the first depends on the mean of a regime.
#include <algorithm>
#include <cmath>
#include <vector>

#include "numeric/lanes.hpp"
#include "variance/autoregression.hpp"

namespace structbreak {

/// The place of entry (i, j), j <= i, in a triangle stored by rows.
constexpr Index packed(Index i, Index j) { return i * (i + 1) / 2 + j; }

/// Rebuilds the row for u_t from `u`, which points at u_t and has `width` values before it.
STRUCTBREAK_INLINE void fill_ar_row(const Lanes* u, Index width, Lanes* row) {
  row[0] = u[-1];
  for (Index c = 1; c < width; ++c) row[c] = u[-c] - u[-c - 1];
  row[width] = u[0] - u[-1];
}

struct ArLanes {
  Lanes order;
  Lanes rows;         ///< n = T - p.
  Lanes variance;     ///< s2 = SSR / n.
  Lanes gap;          ///< d = 1 - sum of the coefficients.
  Lanes uncertainty;  ///< q: n times the variance of the sum of the coefficients.
  Lanes bias;         ///< g: -n times its first-order bias.
  Mask failed;        ///< A singular design, or no noise.

  /// The corrected reciprocal of Yamazaki (2016, 4.11) at a kurtosis of 1, which is its largest
  /// value. Each unit of kurtosis above that takes off `kurtosis_cost`.
  [[nodiscard]] STRUCTBREAK_INLINE Lanes reciprocal_bound(double breaks) const {
    const Lanes squared = gap * gap;
    return (squared - (2 * gap * bias + uncertainty + (order + (breaks + 1)) * squared) / rows) /
           variance;
  }
  [[nodiscard]] STRUCTBREAK_INLINE Lanes kurtosis_cost() const {
    return gap * gap / (rows * variance);
  }
};

class ArSolver {
 public:
  ArSolver(const ArOrders& orders, Index nobs, Index breaks)
      : orders_(orders),
        width_(std::max<Index>(orders.highest, 1)),
        nobs_(static_cast<double>(nobs)),
        breaks_(static_cast<double>(breaks)),
        moments_(packed(width_ + 1, 0)),
        head_(2 * width_, 0.0),
        factor_(moments_.size()),
        row_(width_ + 1),
        slopes_(width_ + 1) {
    const double rows = nobs_ - static_cast<double>(width_);
    penalty_ = std::exp((orders.aic ? 2 : std::log(rows)) / rows);
  }

  [[nodiscard]] Index width() const { return width_; }

  /// To be filled before `solve`: the packed cross-products of the rows t = W+1..T, and u_1..u_W,
  /// which W zeros precede.
  STRUCTBREAK_INLINE Lanes* moments() { return moments_.data(); }
  STRUCTBREAK_INLINE Lanes* head() { return head_.data() + width_; }

  /// After `solve`: the W coefficients on the row's entries; (-1, 0, ...) for order 0.
  [[nodiscard]] STRUCTBREAK_INLINE const Lanes* slopes() const { return slopes_.data(); }

  /// phi_j, for j = 1..W.
  [[nodiscard]] STRUCTBREAK_INLINE Lanes coefficient(Index j) const {
    return j == 1 ? 1 + slopes_[0] + slopes_[1] : slopes_[j] - slopes_[j - 1];
  }

  /// Chooses the order on the common sample, then refits on t = p+1..T. A positive `kWidth` must
  /// equal `width()`, and lets the compiler unroll.
  template <Index kWidth = 0>
  STRUCTBREAK_INLINE ArLanes solve() {
    const Index width = kWidth > 0 ? kWidth : width_;
    ArLanes fit{};
    const Lanes half_order = choose_order(width, fit);
    const auto used =
        static_cast<Index>(std::max({1.0, fit.order[0], fit.order[1], fit.order[2], fit.order[3]}));
    // Low orders are the common case, and are worth their own unrolled code.
    if (kWidth > 0 && used == 1) {
      refit(width, 1, fit);
    } else if (kWidth > 2 && used == 2) {
      refit(width, 2, fit);
    } else {
      refit(width, kWidth > 0 ? kWidth : used, fit);
    }
    fit.bias = fit.order * (breaks_ + 1) + half_order;
    for (Index j = 1; j <= used; ++j) {
      const Lanes weight = (breaks_ + 2) * (2 * static_cast<double>(j) - fit.order);
      fit.bias += (weight + (fit.order - half_order)) * coefficient(j);
    }
    return fit;
  }

 private:
  static constexpr double kNoNoise = 1e-13;

  /// The sum of u_t^2 over the rows in `moments`.
  [[nodiscard]] STRUCTBREAK_INLINE Lanes level_ssr(Index width) const {
    return moments_[packed(width, width)] + 2 * moments_[packed(width, 0)] + moments_[0];
  }

  /// L D L' of the first `used` regressors and the response. `factor_` gets L below the diagonal
  /// and 1 / D on it; `row_` gets the response's row of L D.
  STRUCTBREAK_INLINE void factorize(Index width, Index used, Mask& singular) {
    const Lanes* __restrict moments = moments_.data();
    Lanes* __restrict factor = factor_.data();
    Lanes* __restrict scaled = row_.data();
    for (Index step = 0; step <= used; ++step) {
      const Index i = step < used ? step : width;
      Lanes pivot = moments[packed(i, i)];
      for (Index j = 0; j < step; ++j) {
        Lanes entry = moments[packed(i, j)];
        for (Index k = 0; k < j; ++k) entry -= scaled[k] * factor[packed(j, k)];
        scaled[j] = entry;
        factor[packed(i, j)] = entry * factor[packed(j, j)];
        pivot -= entry * factor[packed(i, j)];
      }
      if (step == used) break;
      singular = singular | !(pivot > kNoNoise * moments[packed(i, i)]);
      factor[packed(i, i)] = 1 / pivot;
    }
  }

  /// Sets the order and the failures, and returns floor(order / 2).
  STRUCTBREAK_INLINE Lanes choose_order(Index width, ArLanes& fit) {
    fit.order = 0.0;
    Lanes half_order = 0.0;
    if (orders_.highest == 0) return half_order;
    factorize(width, width, fit.failed);
    Lanes total = level_ssr(width);
    Lanes best = orders_.lowest == 0 ? total : Lanes(HUGE_VAL);
    Lanes ssr = moments_[packed(width, width)];
    double penalty = 1;
    for (Index p = 1; p <= width; ++p) {
      ssr -= row_[p - 1] * factor_[packed(width, p - 1)];
      total += head()[p - 1] * head()[p - 1];
      penalty *= penalty_;
      if (p < orders_.lowest) continue;
      const Mask better = ssr * penalty < best;
      const Index half = p / 2;
      best = lane_min(ssr * penalty, best);
      fit.order = select(better, static_cast<double>(p), fit.order);
      half_order = select(better, static_cast<double>(half), half_order);
    }
    fit.failed = fit.failed | !(ssr > kNoNoise * total);
    return half_order;
  }

  STRUCTBREAK_INLINE void add_head_rows(Index width, Index used, const Lanes& order) {
    Lanes* __restrict moments = moments_.data();
    Lanes* __restrict row = row_.data();
    for (Index t = 1; t <= width; ++t) {
      fill_ar_row(head() + t - 1, width, row);
      const Mask included = order < static_cast<double>(t);
      for (Index step = 0; step <= used; ++step) {
        const Index i = step < used ? step : width;
        const Lanes entry = select(included, row[i], 0.0);
        for (Index j = 0; j < step; ++j) moments[packed(i, j)] += entry * row[j];
        moments[packed(i, i)] += entry * entry;
      }
    }
  }

  STRUCTBREAK_INLINE void refit(Index width, Index used, ArLanes& fit) {
    add_head_rows(width, used, fit.order);
    Mask already_checked{};
    factorize(width, used, already_checked);
    const Lanes* __restrict factor = factor_.data();
    Lanes* __restrict row = row_.data();
    Lanes* __restrict slopes = slopes_.data();
    Lanes ssr = moments_[packed(width, width)];
    Lanes leading = 0.0;  // The first entry of the inverse cross-product matrix.
    for (Index j = 0; j < used; ++j) {
      const Mask included = fit.order > static_cast<double>(j);
      slopes[j] = select(included, factor[packed(width, j)], 0.0);
      ssr -= slopes[j] * row[j];
      row[j] = j == 0 ? 1.0 : 0.0;
      for (Index k = 0; k < j; ++k) row[j] -= factor[packed(j, k)] * row[k];
      leading += select(included, row[j] * row[j] * factor[packed(j, j)], 0.0);
    }
    for (Index j = used; j <= width; ++j) slopes[j] = 0.0;
    for (Index j = used - 1; j > 0; --j) {
      for (Index k = 0; k < j; ++k) slopes[k] -= factor[packed(j, k)] * slopes[j];
    }
    const Mask white = fit.order == 0.0;
    slopes[0] = select(white, -1.0, slopes[0]);
    ssr = select(white, level_ssr(width), ssr);
    fit.failed = fit.failed | !(ssr > 0.0);
    fit.rows = nobs_ - fit.order;
    fit.variance = ssr / fit.rows;
    fit.gap = -slopes[0];
    fit.uncertainty = ssr * leading;
  }

  ArOrders orders_;
  Index width_;
  double nobs_;
  double breaks_;
  double penalty_ = 1;  // exp of the criterion's penalty for one lag, which spares the logarithms.
  std::vector<Lanes> moments_;
  std::vector<Lanes> head_;
  std::vector<Lanes> factor_;
  std::vector<Lanes> row_;
  std::vector<Lanes> slopes_;
};

}  // namespace structbreak
