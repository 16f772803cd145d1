#include "regression/break_estimates.hpp"

#include <array>

#include "distributions/date_law.hpp"
#include "numeric/products.hpp"
#include "regression/wald_path.hpp"
#include "variance/kernels.hpp"
#include "variance/score_covariance.hpp"

namespace structbreak {
namespace {

/// As functions of the parameters: every coefficient before the break, the same after it, and the
/// changes in the breaking ones.
Matrix reported_functions(const Design& design, const SplitFit& fit) {
  const Index size = design.size();
  const Index breaking = design.breaking();
  Matrix functions = Matrix::Zero(size + breaking, 2 * size + breaking);
  for (Index regime = 0; regime < 2; ++regime) {
    for (Index term = 0; term < size; ++term) {
      functions.block(fit.place(term, regime), regime * size, 1, size) =
          design.to_columns().col(term).transpose();
    }
  }
  functions.rightCols(breaking) =
      functions.middleCols(size, breaking) - functions.leftCols(breaking);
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

void describe_break(const Design& design, const SplitFit& fit, double bandwidth,
                    const RegressionBreakOptions& options, RegressionBreakResult& result) {
  const Index size = design.size();
  const Matrix functions = reported_functions(design, fit);
  const Vector weights = options.covariance == WaldCovariance::kIid
                             ? Vector()
                             : kernel_weights(options.kernel, bandwidth, design.nobs());
  Vector errors =
      split_covariance(design, fit, functions, weights).diagonal().cwiseMax(0).cwiseSqrt();
  // A fixed coefficient appears in both regimes, where rounding could give it two errors.
  errors.segment(size + design.breaking(), design.fixed()) =
      errors.segment(design.breaking(), design.fixed());
  Vector changes = cross_product(functions.rightCols(design.breaking()), fit.parameters());
  for (Index i = 0; i < errors.size(); ++i) errors[i] *= design.unit(i % size);
  for (Index term = 0; term < changes.size(); ++term) changes[term] *= design.unit(term);

  const std::array<Index, 3> edges{0, fit.break_index(), design.nobs()};
  for (Index regime = 0; regime < 2; ++regime) {
    result.regimes.push_back({edges[regime], edges[regime + 1],
                              design.coefficients(fit.rows_of(fit.parameters(), regime)),
                              errors.segment(regime * size, size)});
  }
  result.differences = {changes, errors.tail(design.breaking())};
  if (!options.break_index) result.date_law = break_date_law(design, fit, options);
}

}  // namespace structbreak
