// With forward and backward prediction errors f and b, which both start as the series,
//   kappa_m = 2 sum f_t b_(t-1) / sum (f_t^2 + b_(t-1)^2),   v_m = v_(m-1) (1 - kappa_m^2),
// and then (f_t, b_t) becomes (f_t - kappa_m b_(t-1), b_(t-1) - kappa_m f_t). At order m, b_(t-1)
// is stored at t - m, so the update is in place and shares a pass with the next order's sums.
#include "variance/burg.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"

namespace structbreak {
namespace {

/// The deviation of the innovations from all lags, over that from the first `lags`.
double start_up_scale(const ArModel<double>& model, Index lags) {
  double share = 1;
  for (Index m = lags + 1; m <= model.highest; ++m) share *= 1 - square(model.partials[m]);
  return std::sqrt(std::max(share, 0.0));
}

}  // namespace

template <class V>
ByLag<V> ArModel<V>::polynomial(Index lags) const {
  ByLag<V> terms;
  terms[0] = 1.0;
  for (Index m = 1; m <= lags; ++m) {
    terms[m] = -partials[m];
    for (Index low = 1, high = m - 1; low <= high; ++low, --high) {
      const V early = terms[low];
      const V late = terms[high];
      terms[low] = early - partials[m] * late;
      terms[high] = late - partials[m] * early;
    }
  }
  return terms;
}

template <class V>
V ArModel<V>::at_one() const {
  V value = 1.0;
  for (Index m = 1; m <= highest; ++m) value *= 1.0 - partials[m];
  return value;
}

template <class V>
void Burg<V>::fit(const V* series, Index highest) {
  constexpr double kTiny = 1e-200;
  highest_ = highest;
  const auto nobs = static_cast<Index>(forward_.size());
  vectorized(
      [&, forward = forward_.data(), backward = backward_.data()]() STRUCTBREAK_INLINE_LAMBDA {
        V cross = 0.0;
        V squares = series[0] * series[0];
        for (Index t = 1; t < nobs; ++t) {
          cross += series[t] * series[t - 1];
          squares += series[t] * series[t];
        }
        variances_[0] = lane_max(squares / static_cast<double>(nobs), kTiny);
        squares = 2.0 * squares - series[0] * series[0] - series[nobs - 1] * series[nobs - 1];
        const V* ahead = series;
        const V* behind = series;
        for (Index m = 1;; ++m, ahead = forward, behind = backward) {
          const V kappa = 2.0 * cross / lane_max(squares, kTiny);
          partials_[m] = kappa;
          variances_[m] = lane_max(variances_[m - 1] * lane_max(1.0 - kappa * kappa, kEpsilon),
                                   square(kEpsilon) * variances_[0]);
          if (m >= highest) return;
          cross = squares = 0.0;
          V previous = behind[0] - kappa * ahead[m];
          backward[0] = previous;
          for (Index t = m + 1; t < nobs; ++t) {
            const V own = ahead[t] - kappa * behind[t - m];
            const V next = behind[t - m] - kappa * ahead[t];
            cross += own * previous;
            squares += own * own + previous * previous;
            forward[t] = own;
            backward[t - m] = previous = next;
          }
        }
      });
}

template <class V>
V Burg<V>::variance_at(const V& orders) const {
  V found = 0.0;
  for (Index lane = 0; lane < kWidth<V>; ++lane) {
    lane_of(found, lane) = lane_of(variances_[static_cast<Index>(lane_of(orders, lane))], lane);
  }
  return found;
}

template <class V>
ArModel<V> Burg<V>::model(Index order) const {
  return {order, static_cast<double>(order), partials_};
}

template <class V>
V Burg<V>::choose(double penalty, ArModel<V>& chosen) const {
  const auto nobs = static_cast<double>(forward_.size());
  const double growth = std::exp(penalty / nobs);
  chosen.highest = 1;
  V least = kInfinity;
  for (Index lane = 0; lane < kWidth<V>; ++lane) {
    Index order = 1;
    double factor = growth;
    for (Index m = 1; m <= highest_; ++m, factor *= growth) {
      if (!(lane_of(variances_[m], lane) * factor < lane_of(least, lane))) continue;
      lane_of(least, lane) = lane_of(variances_[m], lane) * factor;
      order = m;
    }
    for (Index m = 1; m <= highest_; ++m) {
      lane_of(chosen.partials[m], lane) = m <= order ? lane_of(partials_[m], lane) : 0;
    }
    lane_of(chosen.order, lane) = static_cast<double>(order);
    chosen.highest = std::max(chosen.highest, order);
  }
  return nobs * lane_log(least);
}

template struct ArModel<double>;
template struct ArModel<Lanes>;
template class Burg<double>;
template class Burg<Lanes>;

ArModel<double> burg_model(const Vector& series, Index order) {
  Burg<double> burg(series.size());
  burg.fit(series.data(), order);
  return burg.model(order);
}

Vector whitened(const Vector& series, const ArModel<double>& model) {
  Vector errors = series;
  ByLag<double> terms{};
  for (Index t = 0; t < series.size(); ++t) {
    const Index lags = std::min(t, model.highest);
    if (t == lags) terms = model.polynomial(lags);
    for (Index j = 1; j <= lags; ++j) errors[t] += terms[j] * series[t - j];
    if (t < model.highest) errors[t] *= start_up_scale(model, t);
  }
  return errors;
}

template <class V>
void colour(const ArModel<double>& model, V* values, Index count) {
  const Index order = model.highest;
  for (Index t = 0; t < order; ++t) {
    const ByLag<double> terms = model.polynomial(t);
    values[t] /= start_up_scale(model, t);
    for (Index j = 1; j <= t; ++j) values[t] -= terms[j] * values[t - j];
  }
  const ByLag<double> terms = model.polynomial(order);
  vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
    V previous = values[order - 1];
    for (Index t = order; t < count; ++t) {
      // The newest lag comes last and from a register: only it holds up the next step.
      V sum = values[t];
      for (Index j = order; j > 1; --j) sum -= terms[j] * values[t - j];
      values[t] = previous = sum - terms[1] * previous;
    }
  });
}

template void colour(const ArModel<double>&, double*, Index);
template void colour(const ArModel<double>&, Lanes*, Index);

}  // namespace structbreak
