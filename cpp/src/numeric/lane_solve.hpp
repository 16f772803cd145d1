#pragma once
// Small symmetric systems, one in each lane. A matrix is its lower triangle, by rows of `size`.
#include "numeric/draw_lanes.hpp"

namespace structbreak {

/// Overwrites the matrix with L below the diagonal and D on it, where L D L' is the matrix.
/// `reciprocals` gets 1 / D.
template <class V>
STRUCTBREAK_INLINE void factor_in_lanes(V* matrix, Index size, V* reciprocals) {
  for (Index i = 0; i < size; ++i) {
    V* own = matrix + i * size;
    for (Index j = 1; j < i; ++j) {
      V sum = own[j];
      for (Index k = 0; k < j; ++k) sum -= own[k] * matrix[j * size + k];
      own[j] = sum;
    }
    V pivot = own[i];
    for (Index j = 0; j < i; ++j) {
      const V share = own[j] * reciprocals[j];
      pivot -= share * own[j];
      own[j] = share;
    }
    own[i] = pivot;
    reciprocals[i] = 1.0 / pivot;
  }
}

/// Solves in place, from those factors.
template <class V, class Factor>
STRUCTBREAK_INLINE void solve_in_lanes(const Factor* factors, const Factor* reciprocals, Index size,
                                       V* x) {
  for (Index i = 1; i < size; ++i) {
    for (Index j = 0; j < i; ++j) x[i] -= x[j] * factors[i * size + j];
  }
  for (Index i = 0; i < size; ++i) x[i] = x[i] * reciprocals[i];
  for (Index i = size - 1; i > 0; --i) {
    for (Index j = 0; j < i; ++j) x[j] -= x[i] * factors[i * size + j];
  }
}

}  // namespace structbreak
