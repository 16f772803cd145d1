#include "variance/smoother.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "numeric/messages.hpp"
#include "numeric/scaling.hpp"

namespace structbreak {

Vector smoother_residuals(const VectorView& y, double smoothing) {
  const Index nobs = y.size();
  const auto length = static_cast<double>(nobs);
  const double unit = std::pow(length, 0.8);
  const double half_width = smoothing * unit;
  require(half_width > 1 && std::isfinite(half_width), "smoothing = ", smoothing,
          " must be finite and above ", rounded(1 / unit, 3), " for ", nobs,
          " observations, or the window holds one value only. smoothing = 2 is usual.");
  const auto reach = static_cast<Index>(std::min(std::ceil(half_width) - 1, length));
  const Vector centred = regime_residuals(y, {});

  // The weights are quadratic in s - t, so three moments of the window give its weighted sum.
  // Moving a window adds rounding error; starting afresh once per window keeps that small.
  Vector residuals(nobs);
  std::array<double, 3> values{};
  std::array<double, 3> weights{};
  Index origin = 0;
  const auto enter = [&](Index s, double sign) {
    if (s < 0 || s >= nobs) return;
    const double offset = static_cast<double>(s - origin) / half_width;
    for (std::size_t power = 0; power < 3; ++power, sign *= offset) {
      values[power] += sign * centred[s];
      weights[power] += sign;
    }
  };
  for (Index t = 0; t < nobs; ++t) {
    if (t % reach == 0) {
      origin = t;
      values = weights = {};
      for (Index s = t - reach; s <= t + reach; ++s) enter(s, 1);
    } else {
      enter(t + reach, 1);
      enter(t - reach - 1, -1);
    }
    const double offset = static_cast<double>(t - origin) / half_width;
    const auto weighted = [offset](const std::array<double, 3>& moments) {
      return (1 - offset * offset) * moments[0] + 2 * offset * moments[1] - moments[2];
    };
    residuals[t] = centred[t] - weighted(values) / weighted(weights);
  }
  return residuals;
}

}  // namespace structbreak
