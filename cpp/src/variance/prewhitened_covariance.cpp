#include "variance/prewhitened_covariance.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/orthogonal_basis.hpp"
#include "numeric/products.hpp"
#include "numeric/recursive_fit.hpp"
#include "numeric/scaling.hpp"
#include "variance/kernels.hpp"
#include "variance/score_covariance.hpp"

namespace structbreak {
namespace {

/// The least-squares B in row_t = row_(t-1) B + error. A lag that depends on others gets zeros.
Matrix var_coefficients(const Matrix& scores) {
  const Index size = scores.cols();
  RecursiveFit fit(2 * size - 1);
  Vector row(2 * size);
  for (Index t = 1; t < scores.rows(); ++t) {
    for (Index j = 0; j < size; ++j) {
      row[j] = scores(t - 1, j);
      row[size + j] = scores(t, j);
    }
    fit.add(row.data());
  }
  Matrix lags(size, size);
  Matrix current(size, size);
  for (Index i = 0; i < size; ++i) {
    for (Index j = 0; j < size; ++j) {
      lags(i, j) = fit.at(i, j);
      current(i, j) = fit.at(i, size + j);
    }
    if (lags(i, i) == 0) lags(i, i) = 1;
  }
  return product(triangular_inverse(lags), current);
}

/// Replaces the scores by their VAR residuals, and returns (I - B)^-1, which undoes that.
Matrix whiten(Matrix& scores) {
  const Index size = scores.cols();
  const Index rows = scores.rows() - 1;
  const Matrix slopes = var_coefficients(scores);
  const OrthogonalBasis filter(Matrix::Identity(size, size) - slopes);
  if (filter.collinear) return Matrix::Identity(size, size);
  Matrix errors = product(scores.topRows(rows), slopes);
  errors = scores.bottomRows(rows) - errors;
  // Scores that alternate exactly would leave a covariance made of rounding error.
  if (errors.squaredNorm() <= 1e-24 * scores.squaredNorm()) return Matrix::Identity(size, size);
  scores.swap(errors);
  return product(triangular_inverse(filter.factor), filter.basis.transpose()) /
         static_cast<double>(size);
}

/// Andrews' (1991) equation 6.4, from an AR(1) for each column.
double weighted_bandwidth(const Matrix& scores, const Matrix& to_units) {
  const Index lags = scores.rows() - 1;
  double weighted = 0;
  double total = 0;
  for (Index j = 0; j < scores.cols(); ++j) {
    const Matrix column = product(scores, to_units.col(j));
    const auto series = column.col(0);
    const double rho = first_autocorrelation(series);
    const double ssr = (series.tail(lags) - rho * series.head(lags)).squaredNorm();
    if (ssr == 0 || rho == 1) continue;
    const double weight = square(ssr / square(1 - rho));
    weighted += weight * andrews_alpha(Kernel::kQs, rho);
    total += weight;
  }
  return total > 0 ? andrews_bandwidth(Kernel::kQs, weighted / total, scores.rows()) : 0;
}

}  // namespace

Matrix prewhitened_covariance(Matrix scores, const Matrix& to_units, bool prewhiten) {
  const Index size = scores.cols();
  const double scale = scale_of(scores.cwiseAbs().maxCoeff());
  scores *= 1 / scale;
  Matrix recolour = Matrix::Identity(size, size);
  if (prewhiten && scores.rows() >= rows_to_prewhiten(size)) recolour = whiten(scores);
  const double bandwidth = weighted_bandwidth(scores, to_units);
  Matrix sum(size, size);
  if (size == 1) {
    sum(0, 0) = std::max(kernel_sum(scores.col(0), Kernel::kQs, bandwidth), 0.0);
  } else {
    sum = kernel_covariance(scores, kernel_weights(Kernel::kQs, bandwidth, scores.rows()));
  }
  const auto divisor = static_cast<double>(std::max<Index>(scores.rows() - size, 1));
  return cross_product(recolour, product(sum, recolour)) * (square(scale) / divisor);
}

}  // namespace structbreak
