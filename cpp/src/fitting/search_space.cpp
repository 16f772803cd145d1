#include "fitting/search_space.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"

namespace structbreak {
namespace {

constexpr Index kMostTableValues = 4'000'000;

/// Gram-Schmidt in the inner product of `moments`, whose rows are `stride` apart.
void append_whitener(const double* moments, Index stride, Index terms, double scale,
                     std::vector<double>& packed) {
  const auto first = static_cast<Index>(packed.size());
  packed.resize(first + terms * (terms + 1) / 2);
  double* rows = &packed[first];
  for (Index i = 0; i < terms; ++i) {
    double* own = rows + i * (i + 1) / 2;
    double pivot = moments[i * stride + i];
    own[i] = 1;
    for (Index j = 0; j < i; ++j) {
      const double* earlier = rows + j * (j + 1) / 2;
      double share = 0;
      for (Index k = 0; k <= j; ++k) share += earlier[k] * moments[i * stride + k];
      for (Index k = 0; k <= j; ++k) own[k] -= share * earlier[k];
      pivot -= share * share;
    }
    const bool identified = pivot > negligible_pivot(moments[i * stride + i], scale);
    const double factor = identified ? 1 / std::sqrt(pivot) : 0;
    for (Index k = 0; k <= i; ++k) own[k] *= factor;
  }
}

}  // namespace

SearchSpace::SearchSpace(const Design& design, const SearchLimits& limits)
    : design_(design), limits_(limits) {
  sum_moments();
  lay_grid();
  factor_regimes();
}

void SearchSpace::add_rows(Index lag, Index start, Index end, double weight, double* block,
                           Index stride) const {
  const Matrix& basis = design_.basis();
  const Index terms = design_.size();
  for (Index t = std::max(start, lag); t < end; ++t) {
    for (Index a = 0; a < terms; ++a) {
      for (Index b = 0; b < terms; ++b) {
        block[(a * terms + b) * stride] += weight * basis(t, a) * basis(t - lag, b);
      }
    }
  }
}

void SearchSpace::sum_moments() {
  const Index size = square(design_.size());
  const Index lags = limits_.highest_order + 1;
  const Index nobs = design_.nobs();
  // The observed series alone is searched on a coarse grid, and reads few of the sums.
  spacing_ = std::max(nobs * lags * size / kMostTableValues, nobs / (20 * limits_.grid)) + 1;
  moments_.assign((nobs / spacing_ + 1) * lags * size, 0);
  for (Index mark = 1; mark <= nobs / spacing_; ++mark) {
    double* sums = &moments_[mark * lags * size];
    std::copy(sums - lags * size, sums, sums);
    for (Index lag = 0; lag < lags; ++lag) {
      add_rows(lag, (mark - 1) * spacing_, mark * spacing_, 1, sums + lag * size, 1);
    }
  }
}

void SearchSpace::add_moments(Index lag, Index start, Index end, double weight, double* block,
                              Index stride) const {
  const Index size = square(design_.size());
  const Index lags = limits_.highest_order + 1;
  Index first = start;
  Index last = end;
  if (spacing_ > 1) {
    first = (start + spacing_ - 1) / spacing_;
    last = end / spacing_;
    if (first >= last) return add_rows(lag, start, end, weight, block, stride);
    add_rows(lag, start, first * spacing_, weight, block, stride);
    add_rows(lag, last * spacing_, end, weight, block, stride);
  }
  const double* before = &moments_[(first * lags + lag) * size];
  const double* after = &moments_[(last * lags + lag) * size];
  for (Index i = 0; i < size; ++i) block[i * stride] += weight * (after[i] - before[i]);
}

void SearchSpace::lay_grid() {
  constexpr Index kPointsForABreak = 4;
  const Index nobs = design_.nobs();
  const Index shortest = limits_.min_size;
  // The whiteners of all regimes take about (points x terms)^2 / 4 values.
  const auto affordable = static_cast<Index>(4 * std::sqrt(kMostTableValues)) / design_.breaking();
  const Index points =
      std::min(std::max(limits_.grid, kPointsForABreak * limits_.breaks), affordable);
  const Index step = (nobs + points - 1) / points;
  points_ = {0};
  for (Index date = shortest; date <= nobs - shortest; date += step) points_.push_back(date);
  const auto dates = static_cast<Index>(points_.size()) - 1;
  const Index apart = (shortest + step - 1) / step;
  limits_.breaks = std::min(limits_.breaks, (dates + apart - 1) / apart);
  points_.push_back(nobs);
}

void SearchSpace::factor_regimes() {
  const Index terms = design_.size();
  const auto count = static_cast<Index>(points_.size());
  Matrix sums = Matrix::Zero(square(terms), count);
  Vector block(square(terms));
  starts_.assign(count, 0);
  offsets_.assign(count, 0);
  for (Index end = 1; end < count; ++end) {
    sums.col(end) = sums.col(end - 1);
    add_moments(0, points_[end - 1], points_[end], 1, sums.col(end).data(), 1);
    offsets_[end] = static_cast<Index>(whiteners_.size());
    for (Index& start = starts_[end]; points_[start] + limits_.min_size <= points_[end]; ++start) {
      for (Index i = 0; i < design_.breaking() * terms; ++i)
        block[i] = sums(i, end) - sums(i, start);
      append_whitener(block.data(), terms, design_.breaking(), static_cast<double>(design_.nobs()),
                      whiteners_);
    }
  }
}

}  // namespace structbreak
