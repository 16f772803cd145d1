#pragma once
// Autoregressions by Burg's recursion, which are always stationary and use every observation.
#include <array>
#include <vector>

#include "numeric/draw_lanes.hpp"
#include "structbreak/types.hpp"

namespace structbreak {

/// The orders that are tried unless the data show a season.
inline constexpr Index kUsualHighestOrder = 5;
inline constexpr Index kHighestBurgOrder = 25;

template <class V>
using ByLag = std::array<V, kHighestBurgOrder + 1>;

/// An autoregression in each lane, by its partial autocorrelations at the lags 1, 2, ...
template <class V>
struct ArModel {
  Index highest = 0;  ///< The largest order of any lane. Beyond its own, a lane has zeros.
  V order = 0.0;
  ByLag<V> partials{};

  /// 1, -phi_1, ..., -phi_p of the best predictor from `lags` <= `highest` lags.
  [[nodiscard]] ByLag<V> polynomial(Index lags) const;

  /// 1 - phi_1 - ... - phi_p.
  [[nodiscard]] V at_one() const;
};

template <class V>
class Burg {
 public:
  explicit Burg(Index nobs) : forward_(nobs), backward_(nobs) {}

  /// Fits the orders 1..`highest` to a series of mean zero.
  void fit(const V* series, Index highest);

  [[nodiscard]] const V& partial(Index lag) const { return partials_[lag]; }
  /// The variance of the innovations at an order, above zero even for an exact recursion.
  [[nodiscard]] const V& variance(Index order) const { return variances_[order]; }
  /// The same, with an order for each lane.
  [[nodiscard]] V variance_at(const V& orders) const;

  [[nodiscard]] ArModel<V> model(Index order) const;

  /// Takes the order from 1 up with the least T log(variance) + `penalty` order, and returns that.
  V choose(double penalty, ArModel<V>& chosen) const;

 private:
  Index highest_ = 0;
  ByLag<V> partials_{};
  ByLag<V> variances_{};
  std::vector<V> forward_;
  std::vector<V> backward_;
};

extern template struct ArModel<double>;
extern template struct ArModel<Lanes>;
extern template class Burg<double>;
extern template class Burg<Lanes>;

ArModel<double> burg_model(const Vector& series, Index order);

/// The innovations of all T observations. The first p come from shorter predictors, and are scaled
/// to the variance of the others.
Vector whitened(const Vector& series, const ArModel<double>& model);

inline Vector innovations_of(const Vector& series, Index order) {
  return whitened(series, burg_model(series, order));
}

/// The inverse of `whitened`, in place. Its series are stationary from the start.
template <class V>
void colour(const ArModel<double>& model, V* values, Index count);

}  // namespace structbreak
