#pragma once
#include <algorithm>
#include <cmath>
#include <vector>

#include "numeric/constants.hpp"
#include "structbreak/errors.hpp"

namespace structbreak {

/// Least squares one row at a time, by Givens rotations. It needs no start-up inverse, and gives
/// the true minimum while the rows so far are rank-deficient.
///
/// The regressors should be of order 1, as the columns of an `OrthogonalBasis` are.
class RecursiveFit {
 public:
  /// A new direction shorter than this is rounding error.
  static constexpr double kNegligible = 1e-10;

  explicit RecursiveFit(Index regressors, double negligible = kNegligible)
      : size_(regressors), negligible_(negligible), triangle_(regressors * (regressors + 1), 0.0) {}

  void reset() {
    std::fill(triangle_.begin(), triangle_.end(), 0.0);
    ssr_ = 0;
    rank_ = 0;
  }

  /// Adds the regressors and then the response in `row`, which is overwritten. Returns the
  /// recursive residual, which is 0 if the row raised the rank.
  double add(double* row) {
    for (Index i = 0; i < size_; ++i) {
      if (at(i, i) == 0) {
        if (std::abs(row[i]) <= negligible_) continue;
        ++rank_;
      }
      rotate(i, row);
    }
    ssr_ += row[size_] * row[size_];
    return row[size_];
  }

  /// As `add` for `count` adjacent rows, once the rank is full. Each is left ending in its
  /// residual. A row's rotations wait on one another, so those of successive rows are staggered to
  /// overlap.
  void add_at_full_rank(double* rows, Index count) {
    for (Index step = 0; step < count + size_ - 1; ++step) {
      const Index last = std::min(step, size_ - 1);
      for (Index i = std::max<Index>(step - count + 1, 0); i <= last; ++i) {
        rotate(i, rows + (step - i) * (size_ + 1));
      }
    }
    for (Index t = 0; t < count; ++t) ssr_ += square(rows[t * (size_ + 1) + size_]);
  }

  [[nodiscard]] Index regressors() const { return size_; }
  [[nodiscard]] Index rank() const { return rank_; }
  [[nodiscard]] double ssr() const { return ssr_; }

  /// Entry (i, j) of the upper triangular factor; column `regressors()` is the response's.
  [[nodiscard]] double at(Index i, Index j) const { return triangle_[i * (size_ + 1) + j]; }

 private:
  /// Turns entry i of `row` into row i of the factor.
  void rotate(Index i, double* row) {
    double* held = &triangle_[i * (size_ + 1)];
    const double length = std::sqrt(held[i] * held[i] + row[i] * row[i]);
    const double cosine = held[i] / length;
    const double sine = row[i] / length;
    held[i] = length;
    for (Index j = i + 1; j <= size_; ++j) {
      const double above = held[j];
      held[j] = cosine * above + sine * row[j];
      row[j] = cosine * row[j] - sine * above;
    }
  }

  Index size_;
  double negligible_;
  std::vector<double> triangle_;
  double ssr_ = 0;
  Index rank_ = 0;
};

}  // namespace structbreak
