#include "numeric/scaling.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numeric/constants.hpp"
#include "numeric/fresh_memory.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"

namespace structbreak {
namespace {

/// The least and the largest value. Going by blocks reads a long series from memory only once.
std::pair<double, double> finite_range(const VectorView& y, std::string_view name) {
  constexpr Index kBlock = 2048;
  std::pair<double, double> range{y[0], y[0]};
  for (Index start = 0; start < y.size(); start += kBlock) {
    const auto block = y.segment(start, std::min(kBlock, y.size() - start));
    if (!((block.array() * 0).sum() == 0)) check_finite(y, name);
    range = {std::min(range.first, block.minCoeff()), std::max(range.second, block.maxCoeff())};
  }
  return range;
}

}  // namespace

bool ScaledSeries::is_rounding_error(double ssr) const {
  return ssr <= static_cast<double>(values.size()) * square(2 * resolution);
}

void check_finite(const VectorView& y, std::string_view name) {
  if ((y.array() * 0).sum() == 0) return;
  for (Index t = 0; t < y.size(); ++t) {
    require(!std::isnan(y[t]), name, " is missing (NaN) at ", Observation{t},
            ". Fill the gap, or use missing = \"drop\" to leave such observations out.");
    require(std::isfinite(y[t]), name, " is infinite at ", Observation{t},
            ". Check for a division by zero or the log of zero.");
  }
}

double scale_of(double magnitude) {
  int exponent = 0;
  std::frexp(magnitude, &exponent);
  return std::ldexp(1.0, std::clamp(exponent, -1022, 1022));
}

ScaledSeries scaled_series(const VectorView& y, Index min_size, std::string_view name) {
  require(y.size() >= min_size, "The sample is too short: ", name, " has ", y.size(),
          " observations, and this method needs at least ", min_size, ".");
  check_length(y.size(), name);
  const auto [lowest, highest] = finite_range(y, name);
  const double largest = std::max(-lowest, highest);
  const double outer = scale_of(largest);  // Scaling first keeps the subtraction from overflowing.
  const double origin = y[0] / outer;
  const double spread = std::max(highest / outer - origin, origin - lowest / outer);
  const double resolution = kEpsilon * (largest / outer);
  require(spread > 4 * resolution, name, " is constant: all ", y.size(), " values are ", y[0],
          ", up to rounding. There is no variation to analyse.");
  const double inner = scale_of(spread);
  ScaledSeries scaled;
  scaled.origin = y[0];
  scaled.values = fresh_matrix<Vector>(y.size());
  scaled.values = (y.array() * (1 / outer) - origin) * (1 / inner);
  scaled.scale = outer * inner;
  scaled.resolution = resolution / inner;
  require(scaled.scale > 0 && std::isfinite(scaled.scale), name, " reaches ", largest,
          ", at the edge of floating-point numbers. Express it in other units.");
  return scaled;
}

double careful_mean(const VectorView& y) { return y[0] + (y.array() - y[0]).mean(); }

double median_of(Vector values) {
  double* middle = values.data() + values.size() / 2;
  std::nth_element(values.data(), middle, values.data() + values.size());
  return values.size() % 2 == 1 ? *middle
                                : (*middle + *std::max_element(values.data(), middle)) / 2;
}

Vector regime_residuals(const VectorView& y, const std::vector<Index>& breaks) {
  auto residuals = fresh_matrix<Vector>(y.size());
  Index start = 0;
  for (std::size_t i = 0; i <= breaks.size(); ++i) {
    const Index end = i < breaks.size() ? breaks[i] : y.size();
    auto regime = residuals.segment(start, end - start).array();
    regime = y.segment(start, end - start).array() - y[start];
    regime -= regime.mean();
    start = end;
  }
  return residuals;
}

}  // namespace structbreak
