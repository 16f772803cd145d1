#include "regression/break_estimates.hpp"

#include "distributions/date_law.hpp"
#include "numeric/products.hpp"
#include "regression/wald_path.hpp"
#include "variance/kernels.hpp"
#include "variance/score_covariance.hpp"

namespace structbreak {
namespace {

/// As functions of the parameters: every coefficient of each regime, and then the changes in the
/// breaking ones at each break.
Matrix reported_functions(const Design& design, const SplitFit& fit) {
  const Index size = design.size();
  const Index breaking = design.breaking();
  const Matrix own = coefficient_functions(design, fit);
  const Index breaks = own.cols() / size - 1;
  Matrix functions(own.rows(), own.cols() + breaks * breaking);
  functions.leftCols(own.cols()) = own;
  for (Index j = 0; j < breaks; ++j) {
    functions.middleCols(own.cols() + j * breaking, breaking) =
        own.middleCols((j + 1) * size, breaking) - own.middleCols(j * size, breaking);
  }
  return functions;
}

ChangeMoments change_moments(const VectorView& change, const VectorView& residuals,
                             double pooled_variance, const RegressionBreakOptions& options) {
  const auto size = static_cast<double>(change.size());
  const double signal = change.squaredNorm() / size;
  if (options.covariance == WaldCovariance::kIid) return {signal, signal * pooled_variance};
  const Vector scores = change.cwiseProduct(residuals);
  if (options.covariance == WaldCovariance::kWhite) return {signal, scores.squaredNorm() / size};
  return {signal, clipped_long_run_variance(scores, options.kernel, kLargestScoreRoot)};
}

DateLaw break_date_law(const Design& design, const SplitFit& fit,
                       const RegressionBreakOptions& options) {
  const Index k = fit.break_index();
  const Index later = design.nobs() - k;
  const Vector step = fit.rows_of(fit.parameters(), 1) - fit.rows_of(fit.parameters(), 0);
  const Vector change = product(design.basis(), step);
  const Vector residuals = fit.residuals();
  const double pooled = fit.ssr() / static_cast<double>(design.nobs());
  return date_law_of(k, design.nobs(),
                     change_moments(change.head(k), residuals.head(k), pooled, options),
                     change_moments(change.tail(later), residuals.tail(later), pooled, options));
}

}  // namespace

Matrix coefficient_functions(const Design& design, const SplitFit& fit) {
  const Index size = design.size();
  const auto regimes = static_cast<Index>(fit.edges().size()) - 1;
  Matrix functions = Matrix::Zero(fit.parameters().size(), regimes * size);
  for (Index regime = 0; regime < regimes; ++regime) {
    for (Index term = 0; term < size; ++term) {
      functions.block(fit.place(term, regime), regime * size, 1, size) =
          design.to_columns().col(term).transpose();
    }
  }
  return functions;
}

std::vector<Regime> regimes_of(const Design& design, const SplitFit& fit,
                               const VectorView& errors) {
  const std::vector<Index>& edges = fit.edges();
  std::vector<Regime> regimes;
  for (Index regime = 0; regime + 1 < static_cast<Index>(edges.size()); ++regime) {
    Vector own(design.size());
    for (Index term = 0; term < design.size(); ++term) {
      // A fixed coefficient appears in every regime, where rounding could give it several errors.
      const Index source = term < design.breaking() ? regime : 0;
      own[term] = errors[source * design.size() + term] * design.unit(term);
    }
    regimes.push_back({edges[regime], edges[regime + 1],
                       design.coefficients(fit.rows_of(fit.parameters(), regime)), own});
  }
  return regimes;
}

Matrix correlations_of(const MatrixView& covariance) {
  const Vector inverses = covariance.diagonal().unaryExpr(
      [](double variance) { return variance > 0 ? 1 / std::sqrt(variance) : 0; });
  Matrix correlations =
      inverses.asDiagonal() * (covariance + covariance.transpose()) * (inverses / 2).asDiagonal();
  correlations.diagonal().setOnes();
  return correlations;
}

void describe_break(const Design& design, const SplitFit& fit, double bandwidth,
                    const RegressionBreakOptions& options, RegressionBreakResult& result) {
  const Index count = design.size() * static_cast<Index>(fit.edges().size() - 1);
  const Matrix functions = reported_functions(design, fit);
  const Vector weights = options.covariance == WaldCovariance::kIid
                             ? Vector()
                             : kernel_weights(options.kernel, bandwidth, design.nobs());
  const Matrix covariance = split_covariance(design, fit, functions, weights);
  Vector errors = covariance.diagonal().cwiseMax(0).cwiseSqrt();
  result.regimes = regimes_of(design, fit, errors);
  result.correlations = correlations_of(covariance.topLeftCorner(count, count));
  Vector changes = cross_product(functions.rightCols(functions.cols() - count), fit.parameters());
  for (Index i = 0; i < changes.size(); ++i) {
    changes[i] *= design.unit(i % design.breaking());
    errors[count + i] *= design.unit(i % design.breaking());
  }
  result.differences = {changes, errors.tail(changes.size())};
  if (!options.break_index) result.date_law = break_date_law(design, fit, options);
}

}  // namespace structbreak
