#pragma once
// The augmented Dickey-Fuller regression of a series x, from c_j = sum x_t x_(t-j) and its two
// ends. Over the rows t = s+2..T, H_ij = sum x_(t-i) x_(t-j) follows from H_0j down each diagonal,
// by one term at either end. Differences of H are the regression's moments, so no step costs O(T).
#include <algorithm>
#include <vector>

#include "numeric/lane_solve.hpp"
#include "structbreak/types.hpp"

namespace structbreak {

/// 4 (T / 100)^(1/4) times `multiple`, rounded up, and at most `most`.
inline Index default_adf_lags(Index nobs, double multiple, Index most) {
  const double lags = 4 * multiple * std::sqrt(std::sqrt(static_cast<double>(nobs) / 100));
  return std::min(static_cast<Index>(std::ceil(lags - 1e-9)), most);
}

/// The degrees of freedom that a Dickey-Fuller regression must keep.
inline constexpr Index kFewestAdfDegrees = 10;

/// A series in each lane. Its methods are for use inside `vectorized`.
template <class V>
struct AdfSums {
  AdfSums(Index length, Index most_lags)
      : nobs(length),
        products(most_lags + 2),
        head(most_lags + 2),
        tail(most_lags + 2),
        moments_(products.size() * products.size()),
        system_(moments_.size()),
        reciprocals_(products.size()) {}

  /// Directly, where an expansion of the products would cancel.
  void take(const Vector& series) {
    for (Index j = 0; j < static_cast<Index>(products.size()); ++j) {
      products[j] = dot(series.data(), series.data() + j, nobs - j);
      head[j] = series[j];
      tail[j] = series[nobs - 1 - j];
    }
  }

  /// The t ratio of x_(t-1), with `lags` lagged differences and no constant.
  STRUCTBREAK_INLINE V t_ratio(Index lags) {
    const Index size = lags + 2;
    factor(lags, lags);
    const V* last = &system_[(size - 1) * size];
    const V level = system_[lags * size + lags];
    return last[lags] *
           lane_sqrt(static_cast<double>(nobs - 2 * lags - 2) * level / last[size - 1]);
  }

  /// The SSR with 0..`lags` lags, all on the rows that the longest regression has.
  STRUCTBREAK_INLINE void nested_ssr(Index lags, V* ssr) {
    const Index size = lags + 2;
    factor(lags, 0);
    const V* last = &system_[(size - 1) * size];
    ssr[lags] = last[size - 1];
    for (Index j = lags; j > 0; --j)
      ssr[j - 1] = ssr[j] + last[j] * last[j] * system_[j * size + j];
  }

  Index nobs;
  std::vector<V> products;
  std::vector<V> head;  ///< x_1, x_2, ...
  std::vector<V> tail;  ///< x_T, x_(T-1), ...

 private:
  /// The columns are the lagged differences, with x_(t-1) put in at `place`, and then dx_t.
  STRUCTBREAK_INLINE void factor(Index lags, Index place) {
    const Index size = lags + 2;
    V* moments = moments_.data();
    for (Index j = 0; j < size; ++j) {
      V sum = products[j];
      for (Index t = j; t <= lags; ++t) sum -= head[t] * head[t - j];
      for (Index i = 0;; ++i) {
        moments[i * size + i + j] = moments[(i + j) * size + i] = sum;
        if (i + j > lags) break;
        sum += head[lags - i] * head[lags - i - j] - tail[i] * tail[i + j];
      }
    }
    const auto lag_of = [=](Index column) {
      return column > lags ? 0 : column + (column < place ? 1 : 0);
    };
    for (Index a = 0; a < size; ++a) {
      const V* row = moments + (a == place ? 1 : lag_of(a)) * size;
      for (Index b = 0; b <= a; ++b) {
        const Index j = b == place ? 1 : lag_of(b);
        V value = b == place ? row[j] : row[j] - row[j + 1];
        if (a != place) value -= b == place ? row[size + j] : row[size + j] - row[size + j + 1];
        system_[a * size + b] = value;
      }
    }
    factor_in_lanes(system_.data(), size, reciprocals_.data());
  }

  std::vector<V> moments_;
  std::vector<V> system_;
  std::vector<V> reciprocals_;
};

/// Below this share of the series' own sum of squares, that of its residuals has lost too many
/// digits.
inline constexpr double kCancelledShare = 1e-5;

}  // namespace structbreak
