#include "numeric/products.hpp"

#include <algorithm>
#include <vector>

#include "numeric/interruption.hpp"
#include "numeric/lanes.hpp"

namespace structbreak {
namespace {

constexpr Index kTileRows = 2 * kLanes;
constexpr Index kTileColumns = 4;
constexpr Index kCachedColumns = 128;
constexpr Index kDotTile = 3;

struct RawColumns {
  explicit RawColumns(const MatrixView& matrix)
      : data(matrix.data()), stride(matrix.outerStride()), count(matrix.cols()) {}

  /// Past the end, the last column again, so that a tile at the edge needs no code of its own.
  STRUCTBREAK_INLINE const double* operator[](Index j) const {
    return data + std::min(j, count - 1) * stride;
  }

  const double* data;
  Index stride;
  Index count;
};

/// One tile of a b, from row `i` and column `j`, over the first `depth` columns of a. `strip` holds
/// those rows of a, packed.
STRUCTBREAK_INLINE void product_tile(const Lanes* strip, const RawColumns& b, Index i, Index j,
                                     Index depth, double* out, Index rows) {
  const double* right[kTileColumns] = {b[j], b[j + 1], b[j + 2], b[j + 3]};
  Lanes upper[kTileColumns] = {0.0, 0.0, 0.0, 0.0};
  Lanes lower[kTileColumns] = {0.0, 0.0, 0.0, 0.0};
  for (Index k = 0; k < depth; ++k) {
    const Lanes top = strip[2 * k];
    const Lanes bottom = strip[2 * k + 1];
    STRUCTBREAK_UNROLL
    for (Index c = 0; c < kTileColumns; ++c) {
      upper[c] += top * right[c][k];
      lower[c] += bottom * right[c][k];
    }
  }
  STRUCTBREAK_UNROLL
  for (Index c = 0; c < kTileColumns; ++c) {
    double* target = out + std::min(j + c, b.count - 1) * rows + i;
    upper[c].store(target);
    lower[c].store(target + kLanes);
  }
}

Matrix tiled_product(const MatrixView& a, const MatrixView& b, bool triangular) {
  const Index rows = a.rows();
  if (rows < kTileRows) {
    Matrix result = Matrix::Zero(rows, b.cols());
    for (Index j = 0; j < b.cols(); ++j) {
      for (Index k = 0; k < a.cols(); ++k) result.col(j) += a.col(k) * b(k, j);
    }
    return result;
  }
  Matrix result(rows, b.cols());
  std::vector<Lanes> packed_rows(2 * a.cols());
  vectorized([left = RawColumns(a), right = RawColumns(b), out = result.data(),
              strip = packed_rows.data(), rows, triangular]() STRUCTBREAK_INLINE_LAMBDA {
    Checkpoints checkpoints;
    for (Index first = 0; first < right.count; first += kCachedColumns) {
      const Index end = std::min(first + kCachedColumns, right.count);
      for (Index i = 0; i < rows; i += kTileRows) {
        checkpoints.pass(left.count * (end - first));
        const Index top = std::min(i, rows - kTileRows);
        for (Index k = 0; k < left.count; ++k) {
          strip[2 * k] = Lanes::load(left.data + k * left.stride + top);
          strip[2 * k + 1] = Lanes::load(left.data + k * left.stride + top + kLanes);
        }
        for (Index j = first; j < end; j += kTileColumns) {
          const Index depth = triangular ? std::min(j + kTileColumns, left.count) : left.count;
          product_tile(strip, right, top, j, depth, out, rows);
        }
      }
    }
  });
  return result;
}

/// One tile of a' b, from row `i` and column `j`.
STRUCTBREAK_INLINE void dot_tile(const RawColumns& a, const RawColumns& b, Index i, Index j,
                                 Index length, double* out) {
  const double* left[kDotTile] = {a[i], a[i + 1], a[i + 2]};
  const double* right[kDotTile] = {b[j], b[j + 1], b[j + 2]};
  Lanes sums[kDotTile * kDotTile] = {0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0};
  const Index whole = length / kLanes * kLanes;
  for (Index t = 0; t < whole; t += kLanes) {
    STRUCTBREAK_UNROLL
    for (Index e = 0; e < kDotTile * kDotTile; ++e) {
      sums[e] += Lanes::load(left[e % kDotTile] + t) * Lanes::load(right[e / kDotTile] + t);
    }
  }
  STRUCTBREAK_UNROLL
  for (Index e = 0; e < kDotTile * kDotTile; ++e) {
    const Index row = e % kDotTile;
    const Index column = e / kDotTile;
    double sum = lane_sum(sums[e]);
    for (Index t = whole; t < length; ++t) sum += left[row][t] * right[column][t];
    if (i + row < a.count && j + column < b.count) out[(j + column) * a.count + i + row] = sum;
  }
}

Matrix tiled_cross_product(const MatrixView& a, const MatrixView& b, bool lower_only) {
  Matrix result(a.cols(), b.cols());
  vectorized([left = RawColumns(a), right = RawColumns(b), out = result.data(), length = a.rows(),
              lower_only]() STRUCTBREAK_INLINE_LAMBDA {
    Checkpoints checkpoints;
    for (Index j = 0; j < right.count; j += kDotTile) {
      for (Index i = lower_only ? j : 0; i < left.count; i += kDotTile) {
        checkpoints.pass(length);
        dot_tile(left, right, i, j, length, out);
      }
    }
  });
  return result;
}

}  // namespace

Matrix product(const MatrixView& a, const MatrixView& b) { return tiled_product(a, b, false); }

Matrix cross_product(const MatrixView& a, const MatrixView& b) {
  return tiled_cross_product(a, b, false);
}

Matrix gram(const MatrixView& a) {
  Matrix result = tiled_cross_product(a, a, true);
  for (Index j = 1; j < result.cols(); ++j) {
    for (Index i = 0; i < j; ++i) result(i, j) = result(j, i);
  }
  return result;
}

Matrix triangular_product(const MatrixView& a, const MatrixView& upper) {
  return tiled_product(a, upper, true);
}

}  // namespace structbreak
