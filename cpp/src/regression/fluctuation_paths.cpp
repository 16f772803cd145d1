#include "regression/fluctuation_paths.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "numeric/cholesky.hpp"
#include "numeric/constants.hpp"
#include "numeric/messages.hpp"
#include "numeric/products.hpp"
#include "numeric/recursive_fit.hpp"
#include "variance/estimators.hpp"
#include "variance/kernels.hpp"
#include "variance/score_covariance.hpp"

namespace structbreak {
namespace {

Vector running_sums(Vector terms) {
  std::partial_sum(terms.data(), terms.data() + terms.size(), terms.data());
  return terms;
}

/// The standard deviation of the sum of all `terms`, whose mean cost `lost` degrees of freedom.
double deviation_of_sum(const Vector& terms, Index lost, const FluctuationOptions& options,
                        Result& result) {
  const auto count = static_cast<double>(terms.size());
  if (options.variance == FluctuationVariance::kGaussian) {
    return std::sqrt(2 * count) * terms.mean();
  }
  double variance =
      (terms.array() - terms.mean()).square().sum() / (count - static_cast<double>(lost));
  const double negligible = kVanishingVariance * terms.squaredNorm() / count;
  if (options.variance != FluctuationVariance::kIid && variance > negligible) {
    const VarianceMethod method = estimator_of(options.variance);
    const VarianceEstimate estimate = estimate_variance(terms, {}, method, options);
    record_estimate(estimate, method, options, result);
    variance = estimate.value;
  }
  require(variance > negligible, "The terms that process = ", options.process,
          " sums have no variance under variance = ", options.variance,
          ", so their sums cannot be standardised. Choose another process or variance.");
  return std::sqrt(count * variance);
}

/// One value per recursive residual becomes one per date, from the first residual on. A date
/// without a residual repeats the value before it.
Path by_date(const Vector& values, const std::vector<Index>& skipped) {
  const auto count = static_cast<Index>(skipped.size());
  Index passed = 0;
  while (passed < count && skipped[passed] == passed) ++passed;
  Path path{passed + 1, Vector(values.size() + count - passed)};
  for (Index i = 0; i < path.values.size(); ++i) {
    const Index row = path.first - 1 + i;
    if (passed < count && skipped[passed] == row) ++passed;
    path.values[i] = values[row - passed];
  }
  return path;
}

FluctuationPath with_flat_boundary(Path path, double variance) {
  Vector shape = Vector::Ones(path.values.size());
  return {std::move(path), std::move(shape), variance};
}

FluctuationPath recursive_path(const Design& design, const FluctuationOptions& options,
                               Result& result) {
  auto [terms, skipped] = scaled_recursive_residuals(design);
  const Index count = terms.size();
  const bool squares = options.process == FluctuationProcess::kCusumSquares;
  if (squares) terms = terms.cwiseAbs2();
  const double deviation = deviation_of_sum(terms, 1, options, result);
  if (squares) terms.array() -= terms.mean();
  Path path = by_date(running_sums(terms) / deviation, skipped);
  const double variance = square(deviation) / static_cast<double>(count);
  if (squares) return with_flat_boundary(std::move(path), variance);
  const Vector lines = Vector::LinSpaced(count, 1 + 2 / static_cast<double>(count), 3);
  return {std::move(path), by_date(lines, skipped).values, variance};
}

FluctuationPath ols_path(const Design& design, const FluctuationOptions& options, Result& result) {
  const double deviation = deviation_of_sum(design.residuals(), design.size(), options, result);
  const double variance = square(deviation) / static_cast<double>(design.nobs());
  const Vector sums = running_sums(design.residuals()) / deviation;
  if (options.process == FluctuationProcess::kOlsCusum)
    return with_flat_boundary({1, sums}, variance);
  const Index window = mosum_window(options.window, design.nobs());
  const Index moves = design.nobs() - window;
  Path path{window / 2, sums.tail(moves + 1)};
  path.values.tail(moves) -= sums.head(moves);
  return with_flat_boundary(std::move(path), variance);
}

/// The scores of the coefficients and of the variance, each of order 1.
Matrix nyblom_scores(const Design& design) {
  const Vector errors =
      design.residuals().normalized() * std::sqrt(static_cast<double>(design.nobs()));
  Matrix scores(design.nobs(), design.size() + 1);
  for (Index j = 0; j < design.size(); ++j) {
    scores.col(j) = design.basis().col(j).cwiseProduct(errors);
  }
  scores.col(design.size()) = errors.array().square() - 1;
  return scores;
}

Matrix nyblom_covariance(const Matrix& scores, const FluctuationOptions& options, Result& result) {
  if (options.variance == FluctuationVariance::kIid) return cross_product(scores, scores);
  constexpr double kLargestScoreRoot = 0.97;
  VarianceEstimate estimate;
  estimate.bandwidth = options.bandwidth
                           ? *options.bandwidth
                           : pooled_bandwidth(scores, options.kernel, kLargestScoreRoot);
  record_estimate(estimate, VarianceMethod::kKernel, options, result);
  return kernel_covariance(scores,
                           kernel_weights(options.kernel, *estimate.bandwidth, scores.rows()));
}

Path nyblom_path(const Design& design, const FluctuationOptions& options, Result& result) {
  const Matrix scores = nyblom_scores(design);
  Matrix factor = nyblom_covariance(scores, options, result);
  const bool singular = cholesky_in_place(factor, kVanishingVariance).has_value();
  require(!singular && square(factor.diagonal().minCoeff()) >
                           kVanishingVariance * static_cast<double>(design.nobs()),
          "The scores of the Nyblom test have a singular covariance. That happens with a dummy for "
          "a single date, a y with two values or a very large bandwidth. Remove the cause, or "
          "choose another process.");
  Path path{1, Vector(design.nobs())};
  Vector sum = Vector::Zero(scores.cols());
  Vector whitened(scores.cols());
  for (Index t = 0; t < design.nobs(); ++t) {
    sum += scores.row(t).transpose();
    whitened = sum;
    solve_lower(factor, whitened.data());
    path.values[t] = whitened.squaredNorm();
  }
  return path;
}

}  // namespace

RecursiveResiduals scaled_recursive_residuals(const Design& design) {
  constexpr Index kBlockRows = 64;
  const Index size = design.size();
  RecursiveResiduals residuals{Vector(design.nobs() - size), {}};
  RecursiveFit fit(size);
  Matrix rows(size + 1, kBlockRows);  // One to a column.
  Index t = 0;
  // The basis is orthogonal, so the rank is full by the last row.
  for (; fit.rank() < size; ++t) {
    const Index rank = fit.rank();
    design.load_row(t, rows.data());
    const double residual = fit.add(rows.data());
    if (fit.rank() > rank) {
      residuals.skipped.push_back(t);
    } else {
      residuals.values[t - rank] = residual;
    }
  }
  for (; t < design.nobs(); t += kBlockRows) {
    const Index count = std::min(kBlockRows, design.nobs() - t);
    for (Index i = 0; i < count; ++i) design.load_row(t + i, rows.col(i).data());
    fit.add_at_full_rank(rows.data(), count);
    residuals.values.segment(t - size, count) = rows.row(size).head(count);
  }
  return residuals;
}

Index mosum_window(double share, Index nobs) {
  require(share > 0 && share < 1, "window = ", share,
          " must be between 0 and 1: it is a share of the sample.");
  const auto window = static_cast<Index>(share * static_cast<double>(nobs) + 1e-9);
  require(window >= 2 && window <= nobs - 2, "window = ", share, " holds ", window, " of ", nobs,
          " observations, but must hold from 2 to ", nobs - 2, ". Use a share nearer 0.5.");
  return window;
}

double fluctuation_statistic(const FluctuationPath& found, FluctuationProcess process) {
  const Vector& values = found.path.values;
  if (process == FluctuationProcess::kNyblom) return values.mean();
  return values.cwiseAbs().cwiseQuotient(found.shape).maxCoeff();
}

VarianceMethod estimator_of(FluctuationVariance variance) {
  if (variance == FluctuationVariance::kKernel) return VarianceMethod::kKernel;
  return variance == FluctuationVariance::kAr ? VarianceMethod::kAr : VarianceMethod::kIid;
}

FluctuationPath fluctuation_path(const Design& design, const FluctuationOptions& options,
                                 Result& result) {
  switch (options.process) {
    case FluctuationProcess::kOlsCusum:
    case FluctuationProcess::kOlsMosum:
      return ols_path(design, options, result);
    case FluctuationProcess::kNyblom:
      return with_flat_boundary(
          nyblom_path(design, options, result),
          design.residuals().squaredNorm() / static_cast<double>(design.nobs()));
    default:
      return recursive_path(design, options, result);
  }
}

}  // namespace structbreak
