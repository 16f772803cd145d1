// Zivot and Andrews' (1992) least t ratio of y_(t-1), over the dates of a break. The columns
// without the break are orthogonalised once. Their products with its step and ramp at every date
// are sums from the end, so a date costs O(p): with G the break's moments less what the earlier
// columns explain, and B its products with the residuals v of y_(t-1) and dy_t on those,
//   M = v'v - B' G^-1 B,   t = M_12 sqrt(degrees / det M).
#include "persistence/zivot_andrews.hpp"

#include <algorithm>
#include <limits>
#include <vector>

#include "numeric/candidates.hpp"
#include "numeric/constants.hpp"

namespace structbreak {
namespace {

/// The break's columns at one date after another, from the last.
class BreakProducts {
 public:
  BreakProducts(const TrendShape& shape, const Matrix& basis)
      : shape_(shape), basis_(basis), steps_(Vector::Zero(basis.cols())), ramps_(steps_) {}

  /// The basis has mean square 1, so products are scaled to those with unit vectors.
  void move_to(Index date) {
    const double scale = 1 / std::sqrt(static_cast<double>(basis_.rows()));
    for (; length_ < shape_.nobs - date; ++length_) {
      for (Index j = 0; j < basis_.cols(); ++j) {
        ramps_[j] += steps_[j] += scale * basis_(basis_.rows() - 1 - length_, j);
      }
    }
    const auto n = static_cast<double>(length_);
    step_step_ = n;
    step_ramp_ = n * (n + 1) / 2;
    ramp_ramp_ = step_ramp_ * (2 * n + 1) / 3;
  }

  /// Takes a column of the basis out of G.
  void remove(Index j) {
    step_step_ -= square(steps_[j]);
    step_ramp_ -= steps_[j] * ramps_[j];
    ramp_ramp_ -= square(ramps_[j]);
  }

  /// a' G^-1 b, for products with the step and the ramp.
  [[nodiscard]] double explained(const std::array<double, 2>& a,
                                 const std::array<double, 2>& b) const {
    if (!shape_.has_turns()) return a[0] * b[0] / step_step_;
    if (!shape_.has_steps()) return a[1] * b[1] / ramp_ramp_;
    const double share = step_ramp_ / step_step_;
    return a[0] * b[0] / step_step_ +
           (a[1] - share * a[0]) * (b[1] - share * b[0]) / (ramp_ramp_ - share * step_ramp_);
  }

  [[nodiscard]] std::array<double, 2> with(Index j) const { return {steps_[j], ramps_[j]}; }

 private:
  const TrendShape& shape_;
  const Matrix& basis_;
  Vector steps_;
  Vector ramps_;
  Index length_ = 0;
  double step_step_ = 0;
  double step_ramp_ = 0;
  double ramp_ramp_ = 0;
};

Index break_columns(const TrendShape& shape) {
  return shape.model == TrendModel::kDisjoint ? 2 : 1;
}

Vector t_ratio_path(const TrendShape& shape, const Candidates& dates, const Vector& y, Index lags) {
  Vector path = Vector::Constant(dates.count(), std::numeric_limits<double>::quiet_NaN());
  const OrthogonalBasis fit(trend_adf_columns(y, lags, false));
  if (fit.collinear) return path;
  const Index level = lags + 2;
  const double slope = fit.factor(level, level + 1) / fit.factor(level + 1, level + 1);
  const auto degrees = static_cast<double>(fit.basis.rows() - lags - 3 - break_columns(shape));
  BreakProducts products(shape, fit.basis);
  for (Index date = dates.last; date >= dates.first; --date) {
    products.move_to(date);
    for (Index j = 0; j < level; ++j) products.remove(j);
    // In the orthonormal pair (v_1, w), with v_2 = slope v_1 + w.
    const auto first = products.with(level);
    const auto second = products.with(level + 1);
    const double own = 1 - products.explained(first, first);
    const double cross = -products.explained(first, second);
    const double determinant = own * (1 - products.explained(second, second)) - square(cross);
    if (determinant > 1e-13)
      path[date - dates.first] = (slope * own + cross) * std::sqrt(degrees / determinant);
  }
  return path;
}

std::vector<Index> lags_by_date(const RootDesign& design, const Candidates& dates,
                                const Vector& y) {
  std::vector<Index> lags(dates.count(), lags_of_series(design, y));
  if (!design.each_date) return lags;
  const OrthogonalBasis fit(trend_adf_columns(y, design.lags, true));
  if (fit.collinear) return lags;
  const Index last = design.lags + 3;
  const Vector effects = fit.factor.col(last);
  BreakProducts products(design.shape, fit.basis);
  Vector ssr(design.lags + 1);
  for (Index date = dates.last; date >= dates.first; --date) {
    products.move_to(date);
    std::array<double, 2> left{};
    for (Index j = 0; j <= last; ++j) {
      for (const std::size_t i : {0, 1}) left[i] += effects[j] * products.with(j)[i];
    }
    for (Index j = 0; j < last; ++j) {
      products.remove(j);
      for (const std::size_t i : {0, 1}) left[i] -= effects[j] * products.with(j)[i];
      if (j >= 2)
        ssr[j - 2] = effects.tail(last - j).squaredNorm() - products.explained(left, left);
    }
    lags[date - dates.first] =
        chosen_lags(design, ssr.data(), 1, fit.basis.rows(), 3 + break_columns(design.shape));
  }
  return lags;
}

}  // namespace

RootMinimum zivot_andrews(const RootDesign& design, const Vector& y) {
  const Candidates dates{design.shape.min_size, design.shape.nobs - design.shape.min_size};
  const std::vector<Index> lags = lags_by_date(design, dates, y);
  Vector path(dates.count());
  for (Index order = 0; order <= design.lags; ++order) {
    if (std::find(lags.begin(), lags.end(), order) == lags.end()) continue;
    const Vector own = t_ratio_path(design.shape, dates, y, order);
    for (Index i = 0; i < dates.count(); ++i) {
      if (lags[i] == order) path[i] = own[i];
    }
  }
  if (!path.allFinite()) return {std::numeric_limits<double>::quiet_NaN(), {}, 0, {}};
  const Index best = earliest_minimum(path.data(), path.size());
  return {path[best], {dates.first + best}, lags[best], path};
}

}  // namespace structbreak
