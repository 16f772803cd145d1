#include "numeric/lag_products.hpp"

#include <algorithm>

#include "numeric/lanes.hpp"

namespace structbreak {

Matrix lag_cross_products(const VectorView& x, Index lags) {
  const Index size = x.size();
  Matrix products(lags + 1, lags + 1);
  constexpr Index kBlock = 4096;  // All lags of a block are taken while it is in the cache.
  products.col(0).setZero();
  for (Index start = lags; start < size; start += kBlock) {
    for (Index gap = 0; gap <= lags; ++gap) {
      products(gap, 0) +=
          dot(x.data() + start, x.data() + start - gap, std::min(kBlock, size - start));
    }
  }
  for (Index gap = 0; gap <= lags; ++gap) {
    double sum = products(gap, 0);
    for (Index i = 0, j = gap; j <= lags; ++i, ++j) {
      if (i > 0) sum += x[lags - i] * x[lags - j] - x[size - i] * x[size - j];
      products(i, j) = products(j, i) = sum;
    }
  }
  return products;
}

}  // namespace structbreak
