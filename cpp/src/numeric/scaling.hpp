#pragma once
// Checked data on a scale where no product overflows and no level costs digits.
#include <string_view>
#include <vector>

#include "structbreak/types.hpp"

namespace structbreak {

/// values = (y - y[0]) / scale, with the largest absolute value in [0.5, 1).
struct ScaledSeries {
  Vector values;
  double origin = 0;
  double scale = 1;       ///< A power of two, so that scaling rounds nothing.
  double resolution = 0;  ///< The rounding error of the data, in the units of `values`.

  /// Whether a residual sum of squares of `values` is no more than the data's own rounding.
  [[nodiscard]] bool is_rounding_error(double ssr) const;
};

/// @throws InputError at the first NaN or infinity.
void check_finite(const VectorView& y, std::string_view name);

/// The power of two that puts `magnitude` in [0.5, 1), or as near as doubles allow; 1 for 0.
double scale_of(double magnitude);

/// @throws InputError if y has under `min_size` values, is not finite, or is constant.
ScaledSeries scaled_series(const VectorView& y, Index min_size, std::string_view name = "y");

/// The mean, computed about the first value: exact for a constant.
double careful_mean(const VectorView& y);

double median_of(Vector values);

/// y less the mean of each regime. `breaks` count the observations before each shift.
Vector regime_residuals(const VectorView& y, const std::vector<Index>& breaks);

}  // namespace structbreak
