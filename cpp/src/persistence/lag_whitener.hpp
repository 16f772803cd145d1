#pragma once
#include "structbreak/types.hpp"

namespace structbreak {

/// Turns a series' lags into orthonormal ones, some rows at a time.
class LagWhitener {
 public:
  static constexpr Index kRows = 16;

  LagWhitener() = default;
  /// `lower` is the Cholesky factor of the cross-products of the lags 1, 2, ...
  explicit LagWhitener(const Matrix& lower);

  /// For `kRows` rows, the first of which has the value at `first`. Up to three more lags are read.
  void whiten(const double* first);

  /// The rows of one lag after those of another.
  [[nodiscard]] const double* whitened() const { return rows_.data(); }

 private:
  Matrix inverse_;  // Of the factor, with zeros up to a whole number of tiles.
  Matrix rows_;
};

}  // namespace structbreak
