#pragma once
#include <vector>

#include "structbreak/find_changes.hpp"
#include "structbreak/regressors.hpp"
#include "structbreak/result.hpp"
#include "structbreak/trend_model.hpp"

namespace structbreak {

/// What to forecast.
struct ForecastOptions {
  Index steps = 1;
  Matrix x;  ///< The regressors, a row for each step: the breaking columns, then the fixed ones.
  double confidence_level = 0.95;
};

/// A value for each step. The interval allows for the noise and for the error in the coefficients.
/// It takes the break dates as known, and presumes that there is no further break.
struct Forecast : Result {
  Vector values;
  Vector standard_errors;
  Vector low;
  Vector high;
};

/// From the last regime of a regression, or of a mean, whose noise is stationary. `breaks` count
/// the observations before each break. With no breaking term, only the variance breaks.
/// @throws InputError if the data or the future regressors do not fit, or are not finite.
Forecast forecast_regression(const VectorView& y, const Regressors& x,
                             const std::vector<Index>& breaks, const ForecastOptions& options = {});

/// From the last regime of a broken trend, whose noise may have a unit root.
Forecast forecast_trend(const VectorView& y, TrendModel model, const std::vector<Index>& breaks,
                        const ForecastOptions& options = {});

/// From what `find_changes` found with the regressors `x`, season included. `timeline` is the
/// sample's, and may go on over the steps. In logarithms the value is the median.
Forecast forecast_changes(const Decomposition& found, const Matrix& x, Timeline timeline,
                          const ForecastOptions& options = {});

}  // namespace structbreak
