// The t ratios and sums of squares of augmented Dickey-Fuller regressions (Said and Dickey 1984).
// Let L (`factor_`) be the Cholesky factor of the cross products with dx_t (`steps`) last, and r
// its last row. The regression with p lags uses the first c = `columns(p)` columns, and its factor
// is the leading c x c block of L. Counting from 0,
//   SSR(p) = sum_{j >= c} r_j^2,   t ratio of lag p = r_{c-1} / sqrt(SSR(p) / (rows - c)),
// so no order is refitted. Where cross products would lose too many digits, L comes from rotations.
#include "fitting/dickey_fuller.hpp"

#include <cmath>

#include "numeric/cholesky.hpp"
#include "numeric/lag_products.hpp"
#include "numeric/lanes.hpp"
#include "numeric/recursive_fit.hpp"

namespace structbreak {
namespace {

/// Cross products lose as many digits as a pivot falls below its diagonal entry.
constexpr double kSafeDickeyFullerPivot = 1e-5;

/// The deterministic terms, then the lagged level, centred if there is a constant.
Matrix terms_and_level(const VectorView& level, Index terms) {
  const Index rows = level.size();
  Matrix leading(rows, terms + 1);
  if (terms > 0) leading.col(0).setOnes();
  if (terms > 1) leading.col(1).setLinSpaced(-1, 1);
  leading.col(terms) = level.array() - (terms > 0 ? level.mean() : 0);
  return leading;
}

}  // namespace

DickeyFuller::DickeyFuller(const VectorView& x, Deterministic terms, Index max_lags)
    : terms_(static_cast<Index>(terms)),
      rows_(x.size() - 1 - max_lags),
      rounding_(1e-26 * x.squaredNorm()),
      factor_(columns(max_lags) + 1, columns(max_lags) + 1) {
  const Index count = x.size() - 1;
  const double drift = terms_ > 0 ? (x[count] - x[0]) / static_cast<double>(count) : 0;
  const Vector steps = (x.tail(count) - x.head(count)).array() - drift;
  const Matrix leading = terms_and_level(x.segment(max_lags, rows_), terms_);
  fill_cross_products(leading, steps);
  if (cholesky_in_place(factor_, kSafeDickeyFullerPivot)) factor_by_rotations(leading, steps);
}

void DickeyFuller::fill_cross_products(const Matrix& leading, const Vector& steps) {
  const Index max_lags = steps.size() - rows_;
  const auto place = [&](Index lag) { return lag == 0 ? response() : terms_ + lag; };
  const Matrix products = lag_cross_products(steps, max_lags);
  for (Index j = 0; j <= max_lags; ++j) {
    for (Index i = 0; i <= max_lags; ++i) factor_(place(i), place(j)) = products(i, j);
  }
  for (Index j = 0; j <= terms_; ++j) {
    const double* column = leading.col(j).data();
    for (Index i = j; i <= terms_; ++i) factor_(i, j) = dot(column, leading.col(i).data(), rows_);
    for (Index lag = 0; lag <= max_lags; ++lag) {
      factor_(place(lag), j) = dot(column, steps.data() + max_lags - lag, rows_);
    }
  }
}

// Smooth or explosive series have nearly dependent columns. This takes O(T P^2) time.
void DickeyFuller::factor_by_rotations(const Matrix& leading, const Vector& steps) {
  const Index max_lags = steps.size() - rows_;
  const Index last = response();
  RecursiveFit fit(last);
  Vector row(last + 1);
  for (Index t = 0; t < rows_; ++t) {
    for (Index j = 0; j <= terms_; ++j) row[j] = leading(t, j);
    for (Index lag = 1; lag <= max_lags; ++lag) row[terms_ + lag] = steps[max_lags + t - lag];
    row[last] = steps[max_lags + t];
    fit.add(row.data());
  }
  for (Index j = 0; j < last; ++j) {
    for (Index i = j; i <= last; ++i) factor_(i, j) = fit.at(j, i);
  }
  factor_(last, last) = std::sqrt(fit.ssr());
}

double DickeyFuller::ssr(Index lags) const {
  double sum = 0;
  for (Index j = response(); j >= columns(lags); --j) sum += square(factor_(response(), j));
  return sum;
}

bool DickeyFuller::is_regular(Index lags) const {
  for (Index j = terms_; j < columns(lags); ++j) {
    if (!(square(factor_(j, j)) > rounding_)) return false;
  }
  return ssr(lags) > rounding_;
}

double DickeyFuller::variance(Index lags) const {
  return ssr(lags) / static_cast<double>(rows_ - columns(lags));
}

double DickeyFuller::t_ratio(Index lags) const {
  // With w = L^-1 e, the coefficient is w'r and its variance is proportional to w'w. Forward
  // substitution makes the leading entries of w those of the shorter regression.
  Vector weights = Vector::Unit(factor_.rows(), terms_);
  solve_lower(factor_, weights.data());
  double coefficient = 0;
  double spread = 0;
  for (Index j = terms_; j < columns(lags); ++j) {
    coefficient += weights[j] * factor_(response(), j);
    spread += square(weights[j]);
  }
  return coefficient / std::sqrt(spread * variance(lags));
}

double DickeyFuller::last_lag_t_ratio(Index lags) const {
  return factor_(response(), terms_ + lags) / std::sqrt(variance(lags));
}

Index DickeyFuller::bic_lags() const {
  const double penalty = std::log(static_cast<double>(rows_)) / static_cast<double>(rows_);
  const auto criterion = [&](Index lags) {
    return std::log(ssr(lags)) + penalty * static_cast<double>(lags);
  };
  Index best = 0;
  for (Index lags = 1; columns(lags) <= response() && is_regular(lags); ++lags) {
    if (criterion(lags) < criterion(best)) best = lags;
  }
  return best;
}

}  // namespace structbreak
