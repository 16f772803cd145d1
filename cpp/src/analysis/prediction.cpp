// The noise's filter F makes the errors independent, so least squares on F y and F W is GLS. A
// forecast is the continuation of y for which the future shocks, F (y - W b), are zero.
#include "analysis/prediction.hpp"

#include <algorithm>
#include <cmath>

#include "events/noise_filter.hpp"
#include "numeric/constants.hpp"
#include "numeric/messages.hpp"
#include "numeric/orthogonal_basis.hpp"
#include "numeric/products.hpp"
#include "numeric/scaling.hpp"
#include "numeric/student.hpp"
#include "variance/noise_checks.hpp"

namespace structbreak {
namespace {

/// Scales the columns, and drops those that repeat others in the sample and in the steps alike.
void keep_independent(Matrix& columns, Index nobs) {
  const Index steps = columns.rows() - nobs;
  for (Index j = 0; j < columns.cols(); ++j) {
    columns.col(j) /= scale_of(columns.col(j).head(nobs).cwiseAbs().maxCoeff());
  }
  while (const auto j = OrthogonalBasis(columns.topRows(nobs)).collinear) {
    Vector gaps = columns.col(*j).tail(steps);
    if (*j > 0) {
      const OrthogonalBasis earlier(columns.topLeftCorner(nobs, *j));
      Vector own = columns.col(*j).head(nobs);
      const Matrix shares = product(triangular_inverse(earlier.factor), earlier.remove_from(own));
      gaps -= product(columns.bottomLeftCorner(steps, *j), shares);
    }
    Index step = 0;
    const double gap = gaps.cwiseAbs().maxCoeff(&step);
    require(gap < 1e-7, "Step ", step + 1,
            " cannot be forecast: a regressor that was constant or collinear in the last regime "
            "takes a new value, whose effect is unknown. Hold that regressor fixed in the fit.");
    const Index later = columns.cols() - *j - 1;
    Matrix kept(columns.rows(), *j + later);
    kept.leftCols(*j) = columns.leftCols(*j);
    kept.rightCols(later) = columns.rightCols(later);
    columns = std::move(kept);
  }
}

Matrix filtered_columns(const NoiseFilter& filter, Matrix columns) {
  for (Index j = 0; j < columns.cols(); ++j) {
    Vector column = columns.col(j);
    filter.apply(column);
    columns.col(j) = column;
  }
  return columns;
}

/// Undoes the filter on rows that follow zeros.
Matrix unfiltered_columns(const NoiseFilter& filter, Matrix columns) {
  const Index steps = columns.rows();
  Vector pulse = Vector::Unit(2 * filter.head() + steps, filter.head());
  filter.apply(pulse);
  const auto weights = pulse.segment(filter.head(), steps);
  Index reach = steps - 1;
  while (reach > 0 && std::abs(weights[reach]) < 1e-17) --reach;
  for (Index j = 0; j < columns.cols(); ++j) {
    for (Index t = 1; t < steps; ++t) {
      for (Index lag = 1; lag <= std::min(t, reach); ++lag)
        columns(t, j) -= weights[lag] * columns(t - lag, j);
    }
  }
  return columns;
}

struct GlsFit {
  GlsFit(const PredictionProblem& problem, NoiseFilter chosen)
      : filter(std::move(chosen)),
        columns(filtered_columns(filter, problem.columns)),
        basis(columns.topRows(problem.y.size())),
        response(Vector::Zero(columns.rows())) {
    require(!basis.collinear, "The regressors are too nearly collinear for a forecast.");
    response.head(problem.y.size()) = problem.y;
    filter.apply(response);
    shocks = response.head(problem.y.size());
    inverse = triangular_inverse(basis.factor);
    coefficients = product(inverse, basis.remove_from(shocks));
  }

  NoiseFilter filter;
  Matrix columns;
  OrthogonalBasis basis;
  Vector response;  ///< Of y followed by zeros.
  Vector shocks;
  Matrix inverse;
  Vector coefficients;
};

GlsFit fit_with_noise(const PredictionProblem& problem) {
  const Index nobs = problem.y.size();
  GlsFit fit(problem, {problem.unit_root});
  if (fit.shocks.squaredNorm() <= 1e-26 * problem.y.squaredNorm()) return fit;
  Index lag = problem.drift_lag ? *problem.drift_lag : seasonal_lag(fit.shocks);
  if (lag < 0 || 4 * lag > nobs) lag = 0;
  for (int round = 0; round < 2; ++round) {
    const Vector noise = problem.y - product(problem.columns.topRows(nobs), fit.coefficients);
    fit = GlsFit(problem, fit_filter(noise, Vector::Ones(nobs), problem.unit_root, lag));
  }
  return fit;
}

struct ShockSpread {
  double variance = 0;
  double degrees = 0;
};

/// From the last regime, and from as many rows before it as a very short one needs.
ShockSpread recent_spread(const GlsFit& fit, Index last_break) {
  constexpr double kFewestDegrees = 5;
  const Index nobs = fit.shocks.size();
  const auto rows = static_cast<double>(nobs);
  const double spent = static_cast<double>(fit.filter.parameters()) / rows;
  ShockSpread spread;
  for (Index t = nobs - 1; t >= 0 && (t >= last_break || spread.degrees < kFewestDegrees - 1e-9);
       --t) {
    spread.variance += square(fit.shocks[t]);
    spread.degrees += 1 - spent - fit.basis.basis.row(t).squaredNorm() / rows;
  }
  require(spread.degrees > 0.5, "The sample is too short to measure the noise of a forecast.");
  spread.variance /= spread.degrees;
  return spread;
}

}  // namespace

Vector plain_residuals(const PredictionProblem& problem) {
  Vector residuals = problem.y;
  const OrthogonalBasis basis(problem.columns.topRows(residuals.size()));
  require(!basis.collinear, "The breaks are too close for a trend in each regime.");
  basis.remove_from(residuals);
  return residuals;
}

Forecast predict(PredictionProblem problem, double confidence_level) {
  const Index nobs = problem.y.size();
  const Index steps = problem.columns.rows() - nobs;
  const double scale = scale_of(problem.y.cwiseAbs().maxCoeff());
  problem.y /= scale;
  keep_independent(problem.columns, nobs);
  const GlsFit fit = fit_with_noise(problem);
  const ShockSpread spread = recent_spread(fit, problem.last_break);

  const Matrix loadings = unfiltered_columns(fit.filter, fit.columns.bottomRows(steps));
  const Matrix doubts = product(loadings, fit.inverse);
  const Vector responses = unfiltered_columns(fit.filter, Vector::Unit(steps, 0));
  Forecast result;
  result.method = "Forecast from the last regime";
  result.nobs = nobs;
  result.values = scale * (product(loadings, fit.coefficients) -
                           unfiltered_columns(fit.filter, fit.response.tail(steps)));
  result.standard_errors.resize(steps);
  double accumulated = 0;
  for (Index h = 0; h < steps; ++h) {
    accumulated += square(responses[h]);
    const double estimation = doubts.row(h).squaredNorm() / static_cast<double>(nobs);
    result.standard_errors[h] = scale * std::sqrt(spread.variance * (accumulated + estimation));
  }
  const Vector reach = student_bound(1 - confidence_level, spread.degrees) * result.standard_errors;
  result.low = result.values - reach;
  result.high = result.values + reach;
  result.settings = {{"confidence_level", confidence_level},
                     {"unit_root", problem.unit_root},
                     {"lags", static_cast<Index>(fit.filter.partials.size())}};
  if (fit.filter.season > 0) result.settings.emplace_back("seasonal_lag", fit.filter.season);
  if (!problem.unit_root && fit.filter.persistence() >= kDoubtfulPersistence) {
    result.notes.emplace_back(
        "The noise is very persistent. If it has a unit root, the interval is too narrow far "
        "ahead.");
  }
  return result;
}

}  // namespace structbreak
