// The SSR of Kim's (2009, Models I and II) broken trends at each date k, in O(T) time in all.
// Let e_m (`error`) be the error in predicting y_m from the line through the values before it.
// The line through y_1..y_m has the last residual d_m (`residual`) and the SSR S_m (`ssr`):
//   d_m = e_m (m - 1)(m - 2) / (m (m + 1)),   S_m = S_{m-1} + e_m d_m.
// With a star for the reversed series (`late`) and n = T - k, the disjoint SSR is S_k + S*_n.
// The joint model makes the two lines meet at k. That one restriction adds gap^2 / v, where
//   gap = d_k - e*_{n+1},   v = 2 (2k - 1) / (k (k + 1)) + 2 (2n + 1) / (n (n - 1))
// are the distance between the lines at k and its variance under unit noise. `joining_` is 1 / v.
#include "fitting/trend_scan.hpp"

namespace structbreak {
namespace {

struct RunningLine {
  Lanes carry = 0.0;
  Lanes error = 0.0;     // Of predicting the last observation from those before it.
  Lanes residual = 0.0;  // Of the last observation.
  Lanes ssr = 0.0;

  /// `y` points at the new observation, and `back` steps to the one before.
  STRUCTBREAK_INLINE void add(const Lanes* y, Index back, double slope_gain, double residual_gain) {
    error = ((y[0] - y[back]) - (y[back] - y[2 * back])) + (carry + residual);
    carry = (error - residual) - slope_gain * error;
    residual = residual_gain * error;
    ssr += error * residual;
  }
};

}  // namespace

TrendScan::TrendScan(TrendModel model, Index periods, const Candidates& dates)
    : dates_(dates),
      periods_(periods),
      gains_(dates.last + 2),
      early_residuals_(dates.count(), 0.0),
      late_errors_(dates.count()) {
  for (Index count = 3; count <= dates.last + 1; ++count) {
    const auto m = static_cast<double>(count);
    gains_[count] = {6 / (m * (m + 1)), (m - 1) * (m - 2) / (m * (m + 1))};
  }
  for (Index date = dates.first; model == TrendModel::kJoint && date <= dates.last; ++date) {
    const auto k = static_cast<double>(date);
    const auto n = static_cast<double>(periods - date);
    joining_.push_back(0.5 / ((2 * k - 1) / (k * (k + 1)) + (2 * n + 1) / (n * (n - 1))));
  }
}

void TrendScan::add(const Lanes* y, Lanes* ssr) {
  vectorized([&, dates = dates_, last = y + periods_ - 1, gains = gains_.data(),
              residuals = early_residuals_.data(), errors = late_errors_.data()]()
                 STRUCTBREAK_INLINE_LAMBDA {
                   // The dates are symmetric, so the two ends share a loop and hide each other's
                   // latency.
                   RunningLine early;
                   RunningLine late;
                   for (Index m = 3; m <= dates.last + 1; ++m) {
                     early.add(y + m - 1, -1, gains[m].slope, gains[m].residual);
                     late.add(last - (m - 1), 1, gains[m].slope, gains[m].residual);
                     if (m > dates.first) errors[dates.last + 1 - m] = late.error;
                     if (m < dates.first || m > dates.last) continue;
                     residuals[m - dates.first] = early.residual;
                     ssr[m - dates.first] += early.ssr;
                     ssr[dates.last - m] += late.ssr;
                   }
                   for (std::size_t i = 0; i < joining_.size(); ++i) {
                     const Lanes gap = residuals[i] - errors[i];
                     ssr[i] += joining_[i] * gap * gap;
                   }
                 });
}

}  // namespace structbreak
