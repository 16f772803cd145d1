#pragma once
#include "structbreak/result.hpp"

namespace structbreak {

/// Options of `end_of_sample`.
struct EndOfSampleOptions {
  Index last = 1;  ///< The observations that are tested.
  double level = 0.05;
  bool pvalue = true;  ///< If false, only the statistic is computed.
};

/// A critical value is NaN where there are too few earlier stretches for its level.
struct EndOfSampleResult : TestResult {
  Index break_index = 0;  ///< The observations before those tested. It is given, not estimated.
  /// The statistic of each earlier stretch, placed at the stretch's last observation.
  std::optional<Path> path;
  Vector fitted;  ///< By the whole sample.
};

/// Tests that the last few observations follow the regression of those before them, on a constant
/// and the columns of `x` (Andrews 2003).
/// @throws InputError for collinear regressors, an exact fit or too few earlier observations.
EndOfSampleResult end_of_sample(const VectorView& y, const Matrix& x = {},
                                const EndOfSampleOptions& options = {});

}  // namespace structbreak
