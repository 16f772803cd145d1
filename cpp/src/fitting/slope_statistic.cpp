// The statistic is w t0 + m (1 - w) t1, where t0 and t1 are the largest t ratios in the levels and
// in the differences, and w is near 1 only if both sets of residuals look stationary.
// A date adds the columns z (nuisance) and Z (tested) on the last n rows, and Z_n = Z_(n-1) + z_n:
// a step and a ramp in the levels, an impulse and a step in the differences. So their products with
// any series are running sums. With u the residuals on the common columns, K the band of Bartlett's
// weights and g the break's coefficients, the residuals' long-run variance is
//   (u'Ku - 2 g'z'MKu + g'z'MKMz g) / rows,
// and only u'Ku and the sums of u and MKu depend on the data. An early date in the levels uses the
// mirror image of its columns, which spans the same space and loses no digits.
#include "fitting/slope_statistic.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/lanes.hpp"
#include "numeric/products.hpp"
#include "variance/yule_walker.hpp"

namespace structbreak {
namespace {

/// z'Kz, z'KZ and Z'KZ for the lengths 0..`most`, a column each.
Matrix band_products(bool levels, Index lags, Index most) {
  Matrix products = Matrix::Zero(3, most + 1);
  double weights = 0;  // Of the lags that reach the earlier rows,
  double moments = 0;  // and the same times the lag.
  for (Index n = 1; n <= most; ++n) {
    if (const auto lag = static_cast<double>(n - 1); n > 1 && n - 1 <= lags) {
      weights += 1 - lag / static_cast<double>(lags + 1);
      moments += lag * (1 - lag / static_cast<double>(lags + 1));
    }
    const double own = levels ? products(0, n - 1) + 2 * weights + 1 : 1;
    const double earlier = levels ? products(1, n - 1) + moments : weights;
    products.col(n) << own, earlier + own, products(2, n - 1) + 2 * earlier + own;
  }
  return products;
}

double stationarity_statistic(const SlopeScan::Found& found) {
  double sum = 0;
  double squares = 0;
  for (Index t = 0; t < found.residuals.size(); ++t) squares += square(sum += found.residuals[t]);
  return squares / (square(static_cast<double>(found.residuals.size())) * found.variance);
}

}  // namespace

Vector differences_of(const VectorView& y) { return y.tail(y.size() - 1) - y.head(y.size() - 1); }

SlopeScan::SlopeScan(Index nobs, bool levels, TrendModel model, const Candidates& dates)
    : nobs_(nobs),
      rows_(levels ? nobs : nobs - 1),
      lags_(short_lags(nobs)),
      levels_(levels),
      disjoint_(model == TrendModel::kDisjoint),
      dates_(dates),
      common_(rows_, levels ? 2 : 1) {
  common_.col(0).setConstant(1 / std::sqrt(static_cast<double>(rows_)));
  if (levels) common_.col(1) = Vector::LinSpaced(rows_, -1, 1).normalized();
  fill_dates();
}

Index SlopeScan::length_at(Index date) const {
  return from_start(date) ? date - (disjoint_ ? 0 : 1) : nobs_ - date;
}

void SlopeScan::remove_common(Vector& series) const {
  for (Index j = 0; j < common_.cols(); ++j) {
    const double* column = common_.col(j).data();
    subtract_multiple(series.data(), dot(column, series.data(), rows_), column, rows_);
  }
}

void SlopeScan::apply_kernel(const Vector& series, Vector& weighted) const {
  weighted = series;
  for (Index j = 1; j <= lags_; ++j) {
    const double less = static_cast<double>(j) / static_cast<double>(lags_ + 1) - 1;
    subtract_multiple(weighted.data() + j, less, series.data(), rows_ - j);
    subtract_multiple(weighted.data(), less, series.data() + j, rows_ - j);
  }
}

/// The products with z and Z go to two columns. Those from the start take the first rows, and those
/// from the end the last.
void SlopeScan::fill_sums(const Vector& series, Index column, Matrix& sums) const {
  double* single = sums.col(column).data();
  double* twice = sums.col(column + 1).data();
  const Index early = levels_ ? nobs_ / 2 : 0;
  double first = 0;
  double second = 0;
  for (Index t = 0; t < early; ++t) {
    single[t] = first += series[t];
    twice[t] = second += first;
  }
  first = second = 0;
  for (Index t = rows_ - 1; t >= early; --t) {
    single[t] = first = levels_ ? first + series[t] : series[t];
    twice[t] = second += first;
  }
}

void SlopeScan::fill_dates() {
  const Index count = common_.cols();
  Matrix weighted(rows_, count);
  Matrix sums(rows_, 4 * count);
  for (Index j = 0; j < count; ++j) {
    Vector own;
    apply_kernel(common_.col(j), own);
    weighted.col(j) = own;
    fill_sums(common_.col(j), 4 * j, sums);
    fill_sums(own, 4 * j + 2, sums);
  }
  const Matrix inner = cross_product(common_, weighted);
  const Matrix plain = band_products(levels_, 0, rows_);
  const Matrix banded = band_products(levels_, lags_, rows_);
  tables_.reserve(dates_.count());
  for (Index date = dates_.first; date <= dates_.last; ++date) {
    const Index length = length_at(date);
    const Index row = from_start(date) ? length - 1 : rows_ - length;
    std::array<double, 3> moments{};
    std::array<double, 3> kernel{};
    for (Index pair = 0; pair < 3; ++pair) {
      const Index a = pair / 2;
      const Index b = (pair + 1) / 2;
      moments[pair] = plain(pair, length);
      kernel[pair] = banded(pair, length);
      for (Index j = 0; j < count; ++j) {
        const double left = sums(row, 4 * j + a);
        const double right = sums(row, 4 * j + b);
        moments[pair] -= left * right;
        kernel[pair] -= left * sums(row, 4 * j + 2 + b) + sums(row, 4 * j + 2 + a) * right;
        for (Index i = 0; i < count; ++i) kernel[pair] += left * inner(j, i) * sums(row, 4 * i + b);
      }
    }
    const double inverse = disjoint_ ? 1 / moments[0] : 0;
    const double share = moments[1] * inverse;
    const double across = kernel[1] - share * kernel[0];
    tables_.push_back({row, share, inverse, 1 / (moments[2] - share * moments[1]), kernel[0],
                       across, kernel[2] - share * (kernel[1] + across)});
  }
}

void SlopeScan::remove_break(Index date, double first, double second, Vector& residuals) const {
  const Index length = length_at(date);
  for (Index i = 0; i < length; ++i) {
    const double value =
        levels_ ? first + second * static_cast<double>(i + 1) : second + (i == 0 ? first : 0);
    residuals[from_start(date) ? length - 1 - i : rows_ - length + i] -= value;
  }
  remove_common(residuals);
}

void SlopeScan::run(Found& found) const {
  Vector& u = found.residuals;
  remove_common(u);
  apply_kernel(u, found.weighted);
  remove_common(found.weighted);
  const double total = dot(u.data(), found.weighted.data(), rows_);
  Matrix& sums = found.sums;
  sums.resize(rows_, 4);
  fill_sums(u, 0, sums);
  fill_sums(found.weighted, 2, sums);
  const auto first_of = [&](const Date& date) { return sums(date.row, 0) * date.first_inverse; };
  const auto score_of = [&](const Date& date) {
    return sums(date.row, 1) - date.share * sums(date.row, 0);
  };
  found.ratios.resize(dates_.count());
  for (Index i = 0; i < dates_.count(); ++i) {
    const Date& date = tables_[i];
    const double first = first_of(date);
    const double score = score_of(date);
    const double second = score * date.second_inverse;
    const double pull = sums(date.row, 3) - date.share * sums(date.row, 2);
    const double left =
        total + first * (first * date.first_first - 2 * sums(date.row, 2)) +
        second * (second * date.second_second + 2 * (first * date.first_second - pull));
    found.ratios[i] =
        std::sqrt(score * second * static_cast<double>(rows_) / std::max(left, kEpsilon * total));
  }
  found.best = earliest_maximum(found.ratios.data(), dates_.count());
  // The sums cancel where a break is huge, so the best date is done again from its residuals.
  const Date& date = tables_[found.best];
  const double second = score_of(date) * date.second_inverse;
  remove_break(dates_.first + found.best, first_of(date) - date.share * second, second, u);
  found.variance = bartlett_variance(u, lags_);
  found.ratios[found.best] = std::sqrt(score_of(date) * second / found.variance);
}

SlopeStatistic::SlopeStatistic(Index nobs, TrendModel model, const Candidates& dates)
    : levels_(nobs, true, model, dates),
      differences_(nobs, false, model, dates),
      factor_(model == TrendModel::kDisjoint ? 1.052 : 0.853) {}

double SlopeStatistic::of(const VectorView& y) {
  constexpr double kSharpness = 500;
  in_levels_.residuals = y;
  levels_.run(in_levels_);
  in_differences_.residuals = y.tail(y.size() - 1) - y.head(y.size() - 1);
  differences_.run(in_differences_);
  if (!(in_differences_.residuals.squaredNorm() > 1e-26 * y.squaredNorm())) return kInfinity;
  weight_ = std::exp(-square(kSharpness * stationarity_statistic(in_levels_) *
                             stationarity_statistic(in_differences_)));
  return weight_ * in_levels_.ratios[in_levels_.best] +
         factor_ * (1 - weight_) * in_differences_.ratios[in_differences_.best];
}

Vector SlopeStatistic::path() const {
  return weight_ * in_levels_.ratios + factor_ * (1 - weight_) * in_differences_.ratios;
}

}  // namespace structbreak
