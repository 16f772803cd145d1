#include "structbreak/forecast.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/prediction.hpp"
#include "events/seasons.hpp"
#include "fitting/design.hpp"
#include "fitting/dickey_fuller.hpp"
#include "fitting/lag_rule.hpp"
#include "inputs/continuation.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/scaling.hpp"

namespace structbreak {
namespace {

/// Gathers the columns of a forecast, each over the sample and the steps.
class ForecastColumns {
 public:
  ForecastColumns(Index nobs, Index regressors, const ForecastOptions& options)
      : nobs_(nobs), rows_(nobs + checked_steps(options)), future_(options.x) {
    require(nobs >= 3, "The sample is too short for a forecast.");
    require(future_.cols() == regressors && (regressors == 0 || future_.rows() == options.steps),
            "The forecast needs ", options.steps, " future rows of ",
            counted(regressors, "regressor"), ", but was given ", future_.rows(), " of ",
            future_.cols(), ".");
    for (Index j = 0; j < regressors; ++j) {
      for (Index h = 0; h < options.steps; ++h) {
        require(std::isfinite(future_(h, j)), Regressor{j}, " is missing or infinite at step ",
                h + 1, " of the forecast. Give its value, or forecast fewer steps.");
      }
    }
  }

  [[nodiscard]] Index rows() const { return rows_; }
  [[nodiscard]] Vector ones() const { return Vector::Ones(rows_); }

  /// The next regressor.
  Vector continued(const VectorView& past) {
    require(past.size() == nobs_, "y has ", nobs_, " observations, but x has ", past.size(),
            " rows.");
    check_finite(past, text(Regressor{taken_}));
    Vector column(rows_);
    column << past, future_.col(taken_++);
    return column;
  }

  void add(Vector column) {
    check_value_count(rows_ * static_cast<Index>(columns_.size() + 1));
    columns_.push_back(std::move(column));
  }

  void add_by_regime(const Vector& column, const std::vector<Index>& breaks) {
    for (std::size_t j = 0; j <= breaks.size(); ++j) {
      const Index start = j == 0 ? 0 : breaks[j - 1];
      const Index count = (j == breaks.size() ? rows_ : breaks[j]) - start;
      add(Vector::Zero(rows_));
      columns_.back().segment(start, count) = column.segment(start, count);
    }
  }

  [[nodiscard]] PredictionProblem problem(const VectorView& y,
                                          const std::vector<Index>& breaks) const {
    check_finite(y, "y");
    require(!columns_.empty(), "A forecast needs a constant or a regressor.");
    Matrix matrix(rows_, static_cast<Index>(columns_.size()));
    for (Index j = 0; j < matrix.cols(); ++j) matrix.col(j) = columns_[j];
    require(nobs_ > matrix.cols(), "The sample is too short for a forecast.");
    return {y, std::move(matrix), breaks.empty() ? 0 : breaks.back()};
  }

 private:
  static Index checked_steps(const ForecastOptions& options) {
    constexpr Index kMostSteps = 100'000;
    require(options.steps >= 1 && options.steps <= kMostSteps, "steps = ", options.steps,
            " must be from 1 to ", kMostSteps, ".");
    require(options.confidence_level > 0 && options.confidence_level < 1,
            "confidence_level = ", options.confidence_level,
            " must be between 0 and 1; 95% is 0.95.");
    return options.steps;
  }

  Index nobs_;
  Index rows_;
  const Matrix& future_;
  Index taken_ = 0;
  std::vector<Vector> columns_;
};

/// Our rule: a unit root stands unless a Dickey-Fuller test on the residuals rejects it. Each
/// estimated break makes them look more stationary, and so moves the threshold.
bool keeps_unit_root(const PredictionProblem& problem, std::size_t breaks) {
  constexpr double kAboutATrend = -3.45;
  constexpr double kForEachBreak = -0.9;
  Vector residuals = plain_residuals(problem);
  const Index nobs = residuals.size();
  if (nobs < DickeyFuller::min_size(Deterministic::kNone, 4)) return true;
  residuals /= scale_of(residuals.cwiseAbs().maxCoeff());
  const DickeyFuller test(residuals, Deterministic::kNone, std::min<Index>(nobs / 20, 4));
  const Index lags = test.bic_lags();
  return test.is_regular(lags) &&
         test.t_ratio(lags) > kAboutATrend + kForEachBreak * static_cast<double>(breaks);
}

void extend_days(Vector& days, Index nobs, Index steps) {
  if (days.size() != nobs) return;
  Vector longer(nobs + steps);
  longer << days, later_days(days, steps);
  days = std::move(longer);
}

/// y, in logarithms if the form is, without its outliers.
Vector without_outliers(const Decomposition& found) {
  const Index nobs = found.fitted.size();
  require(found.baseline.size() == nobs && found.adjusted.size() == nobs,
          "The parts of the series differ in length.");
  const auto working = [&](const Vector& values) {
    return found.form.log ? Vector(values.array().log()) : values;
  };
  const Vector noise = working(found.adjusted) - working(found.baseline);
  // A zero has no logarithm.
  Vector values = working(found.fitted) + noise.array().isFinite().select(noise, 0).matrix();
  for (const Event& event : found.events) {
    require(event.index >= 1 && event.index <= nobs, "An event lies outside the sample.");
    if (event.kind == EventKind::kOutlier) values[event.index - 1] -= event.size;
  }
  return values;
}

}  // namespace

Forecast forecast_regression(const VectorView& y, const Regressors& x,
                             const std::vector<Index>& breaks, const ForecastOptions& options) {
  const Index nobs = y.size();
  check_breaks(breaks, nobs);
  ForecastColumns columns(nobs, x.breaking.cols() + x.fixed.cols(), options);
  if (x.intercept == Intercept::kBreaking) columns.add_by_regime(columns.ones(), breaks);
  if (x.intercept == Intercept::kFixed) columns.add(columns.ones());
  for (Index j = 0; j < x.breaking.cols(); ++j)
    columns.add_by_regime(columns.continued(x.breaking.col(j)), breaks);
  for (Index j = 0; j < x.fixed.cols(); ++j) columns.add(columns.continued(x.fixed.col(j)));
  PredictionProblem problem = columns.problem(y, breaks);
  const Vector roots = weight_roots(x.weights, nobs);
  if (roots.size() > 0) {
    const Vector relative = roots / roots[nobs - 1];
    problem.y.array() *= relative.array();
    problem.columns.topRows(nobs).array().colwise() *= relative.array();
  }
  Forecast result = predict(std::move(problem), options.confidence_level);
  if (roots.size() > 0)
    result.notes.emplace_back("The interval is for observations with the last one's weight.");
  return result;
}

Forecast forecast_trend(const VectorView& y, TrendModel model, const std::vector<Index>& breaks,
                        const ForecastOptions& options) {
  check_breaks(breaks, y.size());
  ForecastColumns columns(y.size(), 0, options);
  columns.add(columns.ones());
  columns.add(Onset{EventKind::kSlope, 0}.column(columns.rows()));
  for (const Index date : breaks) {
    if (model != TrendModel::kLevel)
      columns.add(Onset{EventKind::kSlope, date}.column(columns.rows()));
    if (model != TrendModel::kJoint)
      columns.add(Onset{EventKind::kLevel, date}.column(columns.rows()));
  }
  PredictionProblem problem = columns.problem(y, breaks);
  problem.unit_root = keeps_unit_root(problem, breaks.size());
  return predict(std::move(problem), options.confidence_level);
}

Forecast forecast_changes(const Decomposition& found, const Matrix& x, Timeline timeline,
                          const ForecastOptions& options) {
  const Vector y = without_outliers(found);
  check_breaks(found.break_indices, y.size());
  ForecastColumns columns(y.size(), x.cols(), options);
  columns.add(columns.ones());
  for (Index j = 0; j < x.cols(); ++j) columns.add(columns.continued(x.col(j)));
  if (found.form.trend) columns.add(Onset{EventKind::kSlope, 0}.column(columns.rows()));
  extend_days(timeline.days, y.size(), options.steps);
  const Matrix season = wave_columns(found.form.waves, timeline, columns.rows());
  for (Index j = 0; j < season.cols(); ++j) columns.add(season.col(j));
  for (const Event& event : found.events) {
    if (event.kind != EventKind::kOutlier)
      columns.add(Onset{event.kind, event.index}.column(columns.rows()));
  }
  PredictionProblem problem = columns.problem(y, found.break_indices);
  problem.unit_root = found.form.unit_root;
  problem.drift_lag = found.form.drift_lag;
  Forecast result = predict(std::move(problem), options.confidence_level);
  if (!found.form.log) return result;
  for (Vector* values : {&result.values, &result.low, &result.high})
    *values = values->array().exp();
  result.standard_errors.array() *= result.values.array();
  return result;
}

}  // namespace structbreak
