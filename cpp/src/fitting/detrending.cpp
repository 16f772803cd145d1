#include "fitting/detrending.hpp"

#include <utility>

#include "numeric/constants.hpp"
#include "numeric/messages.hpp"
#include "numeric/scaling.hpp"

namespace structbreak {

Vector anchored(Vector y, bool trend) {
  const Index last = y.size() - 1;
  const double first = y[0];
  const double slope = trend ? (y[last] - first) / static_cast<double>(last) : 0;
  for (Index t = 0; t <= last; ++t) y[t] = (y[t] - first) - slope * static_cast<double>(t);
  return y;
}

Vector checked_anchored(const VectorView& y, bool trend, Index min_size) {
  ScaledSeries scaled = scaled_series(y, min_size);
  Vector rest = std::move(scaled.values);
  if (trend) rest = anchored(std::move(rest), trend);
  const Index steps = y.size() - 1;
  const double roughness = (rest.tail(steps) - rest.head(steps)).cwiseAbs().maxCoeff();
  require(roughness > 1e-13 * scaled.resolution / kEpsilon, "y is ",
          trend ? "a straight line" : "constant", ", up to rounding. There is no noise to test.");
  if (trend) rest *= 1 / scale_of(rest.cwiseAbs().maxCoeff());
  return rest;
}

}  // namespace structbreak
