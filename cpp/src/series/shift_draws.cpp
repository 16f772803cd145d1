// The statistic of `ArScan` for a bootstrap's draws. These have no large shift that could cancel,
// so the cross-products at each date can be corrections to those of the whole series. With a break
// at k and regime means m1 and m2 = m1 + d, the residuals' differences are those of y (`steps_`),
// less d at k + 1. For two of their lags a and b, that changes the product by
//   -d (Dy_{k+1+a-b} + Dy_{k+1-a+b}) + d^2 [a = b],
// and the product of lag a with u_{t-1} by m1 y_{W-a} - m2 y_{T-a} + d (y_{k+1-a} - u_{k+a}).
#include "series/shift_draws.hpp"

#include <memory>
#include <utility>
#include <vector>

#include "numeric/candidates.hpp"
#include "numeric/constants.hpp"
#include "numeric/twin_lanes.hpp"
#include "variance/ar_solver.hpp"

namespace structbreak {
namespace {

constexpr Index kDrawLags = VarianceTuning().max_lags;

template <class V>
class ShiftDraws {
 public:
  ShiftDraws(const Sieve& sieve, const MeanShiftOptions& options, std::optional<double> compared)
      : sieve_(sieve),
        nobs_(sieve.length()),
        first_(trimmed_size(options.trim, nobs_)),
        is_cusum_(options.statistic == ShiftStatistic::kCusum),
        is_corrected_(options.variance == ShiftVariance::kBiasCorrected),
        setting_({0, kDrawLags, false}, nobs_, 1),
        values_(kBurnIn + nobs_, 0.0),
        steps_(nobs_ + 1, 0.0),
        residuals_(kDrawLags + nobs_ + 1, 0.0),
        sums_(nobs_ + 1, 0.0),
        bounds_(nobs_ - 2 * first_ + 1, 0.0) {
    if (compared) compared_ = is_cusum_ ? square(*compared) : *compared;
  }

  /// Draws from copies of the streams. Returns a bit for each draw that it could not do.
  unsigned run(RandomStream* const* streams, double* const* statistics, Index count) {
    for (Index lane = 0; lane < kWidth<V>; ++lane) {
      sieve_.draw_errors(*streams[std::min(lane, count - 1)], &lane_of(values_[0], lane),
                         kWidth<V>);
    }
    return vectorized<V>([&]() STRUCTBREAK_INLINE_LAMBDA {
      constexpr double kSafeShare = 1e-6;
      load_series();
      sum_moments();
      V least_pivot = kInfinity;
      const V top = largest(least_pivot);
      const MaskOf<V> is_safe = least_pivot > kSafeShare * squares_;
      unsigned unsafe = 0;
      for (Index lane = 0; lane < count; ++lane) {
        *statistics[lane] = is_cusum_ ? std::sqrt(top[lane]) : top[lane];
        unsafe |= is_safe[lane] ? 0U : 1U << static_cast<unsigned>(lane);
      }
      return unsafe;
    });
  }

 private:
  template <class D>
  using Solver = BasicArSolver<D, kDrawLags>;

  /// What the fit at a date k needs of the series near it. D is V, or two dates' twins.
  template <class D>
  struct NearDate {
    D date;
    D sum;
    std::array<D, 2 * kDrawLags - 1> steps;  ///< Dy from k + 2 - W to k + W.
    std::array<D, kDrawLags> spans;          ///< y_{k+1-a} - y_{k+a}.
  };

  /// y_t is at place t, from 1.
  STRUCTBREAK_INLINE V* series() { return values_.data() + kBurnIn - 1; }

  /// Runs the autoregression, and centres it.
  STRUCTBREAK_INLINE void load_series() {
    const double* phi = sieve_.coefficients().data();
    const Index order = sieve_.order();
    V* values = values_.data();
    V previous = 0.0;
    for (Index t = 0; order > 0 && t < kBurnIn + nobs_; ++t) {
      V value = values[t];
      for (Index j = std::min(order, t); j > 1; --j) value += phi[j - 1] * values[t - j];
      values[t] = previous = value + phi[0] * previous;
    }
    V* y = series();
    V mean = 0.0;
    V squares = 0.0;
    V sum = 0.0;
    for (Index t = 1; t <= nobs_; ++t) mean += y[t];
    mean = mean / static_cast<double>(nobs_);
    for (Index t = 1; t <= nobs_; ++t) {
      y[t] -= mean;
      squares += y[t] * y[t];
      steps_[t] = y[t] - y[t - 1];
      sums_[t] = sum += y[t];
    }
    squares_ = squares;
  }

  STRUCTBREAK_INLINE void sum_moments() {
    V* moments = whole_.data();
    const V* y = series();
    const V* steps = steps_.data();
    std::array<V, kDrawLags> with_level;
    std::array<V, kDrawLags> with_step;
    for (Index a = 0; a < kDrawLags; ++a) with_level[a] = with_step[a] = 0.0;
    for (Index t = kDrawLags + 1; t <= nobs_; ++t) {
      for (Index a = 0; a < kDrawLags; ++a) {
        with_level[a] += y[t - 1] * steps[t - a];
        with_step[a] += steps[t] * steps[t - a];
      }
    }
    for (Index gap = 0; gap < kDrawLags; ++gap) {
      moments[packed(gap == 0 ? kDrawLags : gap, 0)] = with_level[gap];
      V sum = moments[packed(kDrawLags, gap == 0 ? kDrawLags : gap)] = with_step[gap];
      for (Index a = 1; a + gap < kDrawLags; ++a) {
        const Index gained = kDrawLags + 1 - a;
        const Index lost = nobs_ + 1 - a;
        sum += steps[gained] * steps[gained - gap] - steps[lost] * steps[lost - gap];
        moments[packed(a + gap, a)] = sum;
      }
    }
  }

  /// `at(values, offset)` reads an array at the date plus the offset.
  template <class D, class At>
  STRUCTBREAK_INLINE NearDate<D> near(const D& date, const At& at) {
    NearDate<D> found;
    found.date = date;
    found.sum = at(sums_.data(), 0);
    STRUCTBREAK_UNROLL
    for (Index a = 0; a < kDrawLags; ++a) {
      found.steps[kDrawLags - 1 - a] = at(steps_.data(), 1 - a);
      found.steps[kDrawLags - 1 + a] = at(steps_.data(), 1 + a);
      found.spans[a] = at(series(), 1 - a) - at(series(), a);
    }
    return found;
  }

  template <class D>
  STRUCTBREAK_INLINE void load_moments(const NearDate<D>& near, const D& early, const D& late,
                                       Solver<D>& solver) {
    const V* y = series();
    const D* spike = &near.steps[kDrawLags - 1];
    const D shift = late - early;
    D* moments = solver.moments();
    moments[0] = squares_ + near.sum * shift - (y[nobs_] - late) * (y[nobs_] - late);
    std::array<D, kDrawLags> by_gap;
    STRUCTBREAK_UNROLL
    for (Index a = 0; a < kDrawLags; ++a) {
      const D head = solver.head()[a] = y[a + 1] - early;
      if (a + 1 < kDrawLags) moments[0] -= head * head;
      by_gap[a] = shift * (spike[a] + (a == 0 ? spike[0] - shift : spike[-a]));
      const Index at = packed(a == 0 ? kDrawLags : a, 0);
      moments[at] = whole_[at] + (early * y[kDrawLags - a] - late * y[nobs_ - a]) +
                    shift * (near.spans[a] + (a == 0 ? early : late));
    }
    STRUCTBREAK_UNROLL
    for (Index i = 1; i <= kDrawLags; ++i) {
      STRUCTBREAK_UNROLL
      for (Index j = 1; j <= i; ++j) {
        const Index gap = i < kDrawLags ? i - j : j % kDrawLags;
        moments[packed(i, j)] = whole_[packed(i, j)] - by_gap[gap];
      }
    }
  }

  /// The sum of the errors' fourth powers, with a break at each lane's own date.
  STRUCTBREAK_INLINE V fourth_powers(const V& dates, const V& early, const V& late, const V& order,
                                     const V* slopes) {
    const V* y = series();
    V* u = residuals_.data() + kDrawLags;
    const Index used = any(order > 2.0) ? kDrawLags : 2;
    V fourths = 0.0;
    V time = 0.0;
    V previous = 0.0;
    for (Index t = 1; t <= nobs_; ++t) {
      time += 1.0;
      const V level = y[t] - select(time <= dates, early, late);
      V error = u[t] = level - previous;
      error -= slopes[0] * previous;
      for (Index c = 1; c < used; ++c) error -= slopes[c] * u[t - c];
      previous = level;
      error *= error;
      fourths += t > kDrawLags ? error * error : select(time > order, error * error, 0.0);
    }
    return fourths;
  }

  /// The path at a date, with its kurtosis term only if it is a single date.
  template <class D>
  STRUCTBREAK_INLINE D path_at(const NearDate<D>& near, D& least_pivot) {
    Solver<D> solver(setting_);
    const auto nobs = static_cast<double>(nobs_);
    const D share = near.sum / (near.date * (nobs - near.date));
    const D early = share * (nobs - near.date);
    const D late = -share * near.date;
    load_moments(near, early, late, solver);
    const ArFit<D> fit = solver.solve();
    least_pivot = lane_min(fit.least_pivot, least_pivot);
    D precision = is_corrected_ ? fit.reciprocal_bound(1) : fit.gap * fit.gap / fit.variance;
    if constexpr (std::is_same_v<D, V>) {
      const D fourths = fourth_powers(near.date, early, late, fit.order, solver.slopes());
      precision -= (fourths / (fit.rows * fit.variance * fit.variance) - 1) * fit.kurtosis_cost();
    }
    const D numerator = near.sum * (is_cusum_ ? near.sum * (1 / nobs) : share * nobs);
    return select(lane_min(fit.gap, precision) > 0.0, numerator * precision, 0.0);
  }

  /// Finishing a date only lowers it, so the dates are finished from the highest down.
  STRUCTBREAK_INLINE V largest(V& least_pivot) {
    const V first = static_cast<double>(first_);
    Twin<V> least = kInfinity;
    V date = first;
    for (Index k = first_; k <= nobs_ - first_; k += 2, date += 2.0) {
      const Index next = std::min(k + 1, nobs_ - first_);
      const auto at = [=](const V* values, Index offset) STRUCTBREAK_INLINE_LAMBDA {
        return Twin<V>(values[k + offset], values[next + offset]);
      };
      const Twin<V> bounds = path_at(near(Twin<V>(date, next > k ? date + 1.0 : date), at), least);
      bounds_[k - first_] = bounds.first;
      bounds_[next - first_] = bounds.second;
    }
    least_pivot = lane_min(least.first, least.second);
    V top = 0.0;
    while (true) {
      V highest = -1.0;
      V dates = date = first;
      for (const V& bound : bounds_) {
        dates = select(bound > highest, date, dates);
        highest = lane_max(bound, highest);
        date += 1.0;
      }
      if (!is_corrected_) return highest;
      MaskOf<V> is_open = highest > top;
      if (compared_) is_open = is_open & (top < *compared_) & (highest >= *compared_);
      if (!any(is_open)) return top;
      std::array<Index, kWidth<V>> own{};
      for (Index lane = 0; lane < kWidth<V>; ++lane) {
        own[lane] = static_cast<Index>(dates[lane]);
        lane_of(bounds_[own[lane] - first_], lane) = -1;
      }
      const auto at = [&](const V* values, Index offset) STRUCTBREAK_INLINE_LAMBDA {
        V gathered = 0.0;
        for (Index lane = 0; lane < kWidth<V>; ++lane)
          gathered.set(lane, lane_of(values[own[lane] + offset], lane));
        return gathered;
      };
      top = select(is_open, lane_max(path_at(near(dates, at), least_pivot), top), top);
    }
  }

  const Sieve& sieve_;
  Index nobs_;
  Index first_;
  bool is_cusum_;
  bool is_corrected_;
  std::optional<double> compared_;
  ArSetting setting_;
  std::vector<V> values_;
  std::vector<V> steps_;
  std::vector<V> residuals_;  // Their differences, after zeros.
  std::vector<V> sums_;
  std::vector<V> bounds_;                          // -1 once finished.
  std::array<V, packed(kDrawLags + 1, 0)> whole_;  // The cross-products of y, but for the first.
  V squares_ = 0.0;
};

template <class V>
BatchStatistic drawn_in(const Sieve& sieve, const MeanShiftOptions& options,
                        std::optional<double> compared, BatchStatistic carefully) {
  return [draws = std::make_shared<ShiftDraws<V>>(sieve, options, compared),
          carefully = std::move(carefully)](const DrawBatch& batch) {
    DrawBatch rest;
    for (Index first = 0; first < batch.count; first += kWidth<V>) {
      const Index count = std::min(kWidth<V>, batch.count - first);
      unsigned unsafe = draws->run(&batch.streams[first], &batch.statistics[first], count);
      for (Index i = first; unsafe != 0; ++i, unsafe >>= 1U) {
        if (unsafe % 2 == 0) continue;
        rest.streams[rest.count] = batch.streams[i];
        rest.statistics[rest.count++] = batch.statistics[i];
      }
    }
    carefully(rest);
  };
}

}  // namespace

bool has_draws_in_lanes(const MeanShiftOptions& options, Index nobs) {
  // Beyond this eight draws would take too much memory.
  constexpr Index kLongest = 200'000;
  const bool is_maximum =
      options.statistic == ShiftStatistic::kCusum || options.statistic == ShiftStatistic::kSup;
  const bool is_autoregression =
      options.variance == ShiftVariance::kBiasCorrected || options.variance == ShiftVariance::kAr;
  return is_maximum && is_autoregression && !options.lags && options.max_lags == kDrawLags &&
         trimmed_size(options.trim, nobs) >= kDrawLags && nobs <= kLongest;
}

BatchStatistic shift_draws_in_lanes(const Sieve& sieve, const MeanShiftOptions& options,
                                    std::optional<double> compared, BatchStatistic carefully) {
#ifdef STRUCTBREAK_HAS_AVX_PATHS
  if (vector_code() == VectorCode::kAvx512)
    return drawn_in<WideLanes>(sieve, options, compared, std::move(carefully));
#endif
  return drawn_in<Lanes>(sieve, options, compared, std::move(carefully));
}

}  // namespace structbreak
