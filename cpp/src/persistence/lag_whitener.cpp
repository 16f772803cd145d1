#include "persistence/lag_whitener.hpp"

#include <array>

#include "numeric/draw_lanes.hpp"
#include "numeric/orthogonal_basis.hpp"

namespace structbreak {
namespace {

/// In tiles of four lags by two vectors of rows, which stay in registers.
template <class V>
void whiten_in_tiles(const Matrix& inverse, const double* first, double* rows) {
  vectorized<V>([=, size = inverse.rows(), weights = inverse.data()]() STRUCTBREAK_INLINE_LAMBDA {
    for (Index row = 0; row < LagWhitener::kRows; row += 2 * kWidth<V>) {
      for (Index lag = 0; lag < size; lag += kLanes) {
        std::array<V, 2 * kLanes> sums;
        for (V& sum : sums) sum = 0.0;
        for (Index i = 0; i < lag + kLanes; ++i) {
          const V early = V::load(first + row - i - 1);
          const V late = V::load(first + row + kWidth<V> - i - 1);
          STRUCTBREAK_UNROLL
          for (Index j = 0; j < kLanes; ++j) {
            sums[2 * j] += early * weights[i * size + lag + j];
            sums[2 * j + 1] += late * weights[i * size + lag + j];
          }
        }
        STRUCTBREAK_UNROLL
        for (Index j = 0; j < 2 * kLanes; ++j)
          sums[j].store(rows + (lag + j / 2) * LagWhitener::kRows + row + j % 2 * kWidth<V>);
      }
    }
  });
}

}  // namespace

LagWhitener::LagWhitener(const Matrix& lower)
    : inverse_(Matrix::Zero(padded(lower.rows()), padded(lower.rows()))),
      rows_(kRows, inverse_.rows() + 1) {
  inverse_.topLeftCorner(lower.rows(), lower.rows()) =
      triangular_inverse(lower.transpose()).transpose();
}

void LagWhitener::whiten(const double* first) {
#ifdef STRUCTBREAK_HAS_AVX_PATHS
  if (vector_code() == VectorCode::kAvx512)
    return whiten_in_tiles<WideLanes>(inverse_, first, rows_.data());
#endif
  whiten_in_tiles<Lanes>(inverse_, first, rows_.data());
}

}  // namespace structbreak
