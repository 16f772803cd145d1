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
        solver_({0, kDrawLags, false}, nobs_, 1),
        values_(kBurnIn + nobs_, 0.0),
        steps_(nobs_ + 1, 0.0),
        residuals_(kDrawLags + nobs_ + 1, 0.0),
        bounds_(nobs_ - 2 * first_ + 1),
        fits_(bounds_.size()) {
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
      const V squares = load_series();
      const MaskOf<V> is_safe = scan(squares) > kSafeShare * squares;
      const V top = largest_finished();
      unsigned unsafe = 0;
      for (Index lane = 0; lane < count; ++lane) {
        *statistics[lane] = is_cusum_ ? std::sqrt(top[lane]) : top[lane];
        unsafe |= is_safe[lane] ? 0U : 1U << static_cast<unsigned>(lane);
      }
      return unsafe;
    });
  }

 private:
  /// What the kurtosis term needs of a date.
  struct DateFit {
    V early, late, order, cost, scale;
    std::array<V, kDrawLags> slopes;
  };

  /// y_t is at place t, from 1.
  STRUCTBREAK_INLINE V* series() { return values_.data() + kBurnIn - 1; }

  /// Runs the autoregression, centres it, and returns its sum of squares.
  STRUCTBREAK_INLINE V load_series() {
    const double* phi = sieve_.coefficients().data();
    const Index order = sieve_.order();
    V* values = values_.data();
    V previous = 0.0;
    for (Index t = 0; order > 0 && t < kBurnIn + nobs_; ++t) {
      V sum = values[t];
      for (Index j = std::min(order, t); j > 1; --j) sum += phi[j - 1] * values[t - j];
      values[t] = previous = sum + phi[0] * previous;
    }
    V* y = series();
    V mean = 0.0;
    V squares = 0.0;
    for (Index t = 1; t <= nobs_; ++t) mean += y[t];
    mean = mean / static_cast<double>(nobs_);
    for (Index t = 1; t <= nobs_; ++t) {
      y[t] -= mean;
      squares += y[t] * y[t];
      steps_[t] = y[t] - y[t - 1];
    }
    return squares;
  }

  /// The cross-products of y itself, in the solver's order, but for the first.
  STRUCTBREAK_INLINE void whole_moments(V* moments) {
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

  STRUCTBREAK_INLINE void load_date(Index k, const V& early, const V& late, const V& ssr,
                                    const V* whole, BasicArSolver<V, kDrawLags>& solver) {
    const V* y = series();
    const V* spike = steps_.data() + k + 1;
    const V shift = late - early;
    V* moments = solver.moments();
    moments[0] = ssr - (y[nobs_] - late) * (y[nobs_] - late);
    std::array<V, kDrawLags> by_gap;
    STRUCTBREAK_UNROLL
    for (Index a = 0; a < kDrawLags; ++a) {
      const V head = solver.head()[a] = y[a + 1] - early;
      if (a + 1 < kDrawLags) moments[0] -= head * head;
      by_gap[a] = shift * (a == 0 ? spike[0] + (spike[0] - shift) : spike[a] + spike[-a]);
      const Index at = packed(a == 0 ? kDrawLags : a, 0);
      moments[at] = whole[at] + (early * y[kDrawLags - a] - late * y[nobs_ - a]) +
                    shift * (y[k + 1 - a] - y[k + a] + (a == 0 ? early : late));
    }
    STRUCTBREAK_UNROLL
    for (Index i = 1; i <= kDrawLags; ++i) {
      STRUCTBREAK_UNROLL
      for (Index j = 1; j <= i; ++j) {
        const Index gap = i < kDrawLags ? i - j : j % kDrawLags;
        moments[packed(i, j)] = whole[packed(i, j)] - by_gap[gap];
      }
    }
  }

  /// Fills the path without its kurtosis term, and returns the least pivot of any date.
  STRUCTBREAK_INLINE V scan(const V& squares) {
    std::array<V, packed(kDrawLags + 1, 0)> whole;
    whole_moments(whole.data());
    BasicArSolver<V, kDrawLags> solver = solver_;
    const auto nobs = static_cast<double>(nobs_);
    V least = kInfinity;
    V sum = 0.0;
    for (Index k = 1; k <= nobs_ - first_; ++k) {
      sum += series()[k];
      if (k < first_) continue;
      const auto before = static_cast<double>(k);
      const V early = sum * (1 / before);
      const V late = sum * (-1 / (nobs - before));
      const V gain = sum * (early - late);
      load_date(k, early, late, squares - gain, whole.data(), solver);
      const ArFit<V> fit = solver.solve();
      least = lane_min(fit.least_pivot, least);
      const V precision =
          is_corrected_ ? fit.reciprocal_bound(1) : fit.gap * fit.gap / fit.variance;
      const V numerator = is_cusum_ ? sum * sum * (1 / nobs) : gain;
      bounds_[k - first_] = select(fit.gap > 0.0, numerator * lane_max(precision, 0.0), 0.0);
      DateFit& kept = fits_[k - first_];
      kept.early = early;
      kept.late = late;
      kept.order = fit.order;
      kept.cost = numerator * fit.gap * fit.gap;
      kept.scale = fit.variance;
      for (Index c = 0; c < kDrawLags; ++c) kept.slopes[c] = solver.slopes()[c];
    }
    return least;
  }

  /// The path with its kurtosis term, at a date of each lane's own.
  STRUCTBREAK_INLINE V finished(const V& places, const V& bounds) {
    constexpr Index kFields = sizeof(DateFit) / sizeof(V);
    DateFit fit;
    for (Index lane = 0; lane < kWidth<V>; ++lane) {
      const auto place = static_cast<Index>(places[lane]);
      const auto* from = reinterpret_cast<const double*>(&fits_[place]) + lane;
      auto* to = reinterpret_cast<double*>(&fit) + lane;
      for (Index field = 0; field < kFields; ++field)
        to[field * kWidth<V>] = from[field * kWidth<V>];
      lane_of(bounds_[place], lane) = -1;
    }
    const V* y = series();
    const V dates = places + static_cast<double>(first_);
    V* u = residuals_.data() + kDrawLags;
    const Index used = any(fit.order > 2.0) ? kDrawLags : 2;
    V fourths = 0.0;
    V time = 0.0;
    V previous = 0.0;
    for (Index t = 1; t <= nobs_; ++t) {
      time += 1.0;
      const V level = y[t] - select(time <= dates, fit.early, fit.late);
      V error = u[t] = level - previous;
      error -= fit.slopes[0] * previous;
      for (Index c = 1; c < used; ++c) error -= fit.slopes[c] * u[t - c];
      previous = level;
      error *= error;
      fourths += t > kDrawLags ? error * error : select(time > fit.order, error * error, 0.0);
    }
    const V ssr = (static_cast<double>(nobs_) - fit.order) * fit.scale;
    return bounds - (fourths / (ssr * fit.scale) - 1) * (fit.cost / ssr);
  }

  /// Finishing a date only lowers it, so the dates are finished from the highest down.
  STRUCTBREAK_INLINE V largest_finished() {
    V top = 0.0;
    while (true) {
      V highest = -1.0;
      V places = 0.0;
      V place = 0.0;
      for (const V& bound : bounds_) {
        places = select(bound > highest, place, places);
        highest = lane_max(bound, highest);
        place += 1.0;
      }
      if (!is_corrected_) return highest;
      MaskOf<V> is_open = highest > top;
      if (compared_) is_open = is_open & (top < *compared_) & (highest >= *compared_);
      if (!any(is_open)) return top;
      top = select(is_open, lane_max(finished(places, highest), top), top);
    }
  }

  const Sieve& sieve_;
  Index nobs_;
  Index first_;
  bool is_cusum_;
  bool is_corrected_;
  std::optional<double> compared_;
  BasicArSolver<V, kDrawLags> solver_;
  std::vector<V> values_;
  std::vector<V> steps_;
  std::vector<V> residuals_;  // Their differences, after zeros.
  std::vector<V> bounds_;     // -1 once finished.
  std::vector<DateFit> fits_;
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
  // Beyond this the fits of eight draws at every date would outgrow the cache.
  constexpr Index kLongest = 20'000;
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
