// S_k, the partial sum of y about its mean, is k (T - k) / T times the `gap` between the regime
// means. V(k) (Shao and Zhang 2010) has a part for each regime, found in one pass from each end.
// For the partial sums P_t about a regime's own mean, keep A = sum P_t^2 (`squares`),
// C = sum t P_t (`cross`) and Q = sum t^2 (`ramp`). A new value that moves the mean by f (`change`)
// turns each P_t into P_t - f t, and its own P_t is 0. So A gains f (f Q - 2 C) and C loses f Q.
#include "variance/self_normalizer.hpp"

#include "numeric/constants.hpp"

namespace structbreak {
namespace {

/// The sum of squared partial sums about the running mean. It is updated by the change in the
/// mean, so that nothing of the size of a shift is ever subtracted.
struct RunningBridge {
  double mean = 0;
  double squares = 0;
  double cross = 0;  // sum_t t S_t
  double ramp = 0;   // sum_t t^2
  double count = 0;

  void add(double value) {
    count += 1;
    const double change = (value - mean) * (1 / count);
    squares += change * (change * ramp - 2 * cross);
    cross -= change * ramp;
    mean += change;
    ramp += count * count;
  }
};

}  // namespace

void self_normalized_path(const VectorView& y, Vector& path) {
  const Index nobs = y.size();
  const auto length = static_cast<double>(nobs);
  path.resize(nobs - 1);
  Vector later_means(nobs - 1);
  RunningBridge later;
  for (Index k = nobs - 1; k >= 1; --k) {
    later.add(y[k] - y[nobs - 1]);
    path[k - 1] = later.squares;
    later_means[k - 1] = later.mean;
  }
  RunningBridge earlier;
  for (Index k = 1; k < nobs; ++k) {
    earlier.add(y[k - 1] - y[0]);
    const double gap = (earlier.mean - later_means[k - 1]) + (y[0] - y[nobs - 1]);
    path[k - 1] = square(gap * earlier.count * (length - earlier.count)) /
                  (length * (earlier.squares + path[k - 1]));
  }
}

}  // namespace structbreak
