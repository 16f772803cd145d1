#include "persistence/detrending.hpp"

#include "numeric/messages.hpp"
#include "numeric/scaling.hpp"

namespace structbreak {

Vector anchored(const VectorView& y, bool trend) {
  const Index last = y.size() - 1;
  const double slope = trend ? (y[last] - y[0]) / static_cast<double>(last) : 0;
  Vector rest(y.size());
  for (Index t = 0; t <= last; ++t) rest[t] = (y[t] - y[0]) - slope * static_cast<double>(t);
  return rest;
}

Vector checked_anchored(const VectorView& y, bool trend, Index min_size) {
  const ScaledSeries scaled = scaled_series(y, min_size);
  const Vector rest = anchored(scaled.values, trend);
  const Index steps = y.size() - 1;
  const double roughness = (rest.tail(steps) - rest.head(steps)).cwiseAbs().maxCoeff();
  require(roughness > 1e-13 * y.cwiseAbs().maxCoeff() / scaled.scale, "y is ",
          trend ? "a straight line" : "constant", ", up to rounding. There is no noise to test.");
  return rest * (1 / scale_of(rest.cwiseAbs().maxCoeff()));
}

}  // namespace structbreak
