#include "numeric/lag_products.hpp"

#include "numeric/lanes.hpp"

namespace structbreak {

Matrix lag_cross_products(const VectorView& x, Index lags) {
  const Index size = x.size();
  Matrix products(lags + 1, lags + 1);
  for (Index gap = 0; gap <= lags; ++gap) {
    double sum = dot(x.data() + lags, x.data() + lags - gap, size - lags);
    for (Index i = 0, j = gap; j <= lags; ++i, ++j) {
      if (i > 0) sum += x[lags - i] * x[lags - j] - x[size - i] * x[size - j];
      products(i, j) = products(j, i) = sum;
    }
  }
  return products;
}

}  // namespace structbreak
