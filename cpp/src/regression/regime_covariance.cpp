#include "regression/regime_covariance.hpp"

#include <utility>

#include "numeric/constants.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/products.hpp"
#include "variance/autoregression.hpp"
#include "variance/prewhitened_covariance.hpp"

namespace structbreak {
namespace {

/// Turns the first `terms` basis columns into the user's, up to a common factor.
Matrix to_user_columns(const Design& design, Index terms) {
  Matrix map = triangular_inverse(design.to_columns().topLeftCorner(terms, terms));
  double largest = 0;
  for (Index j = 0; j < terms; ++j) largest = std::max(largest, design.column_scale(j));
  for (Index j = 0; j < terms; ++j) map.col(j) *= design.column_scale(j) / largest;
  return map;
}

/// As `long_run_variance` gives it by default.
double corrected_variance_of(const Vector& residuals, Index breaks) {
  const Index highest =
      std::min(VarianceTuning().max_lags, highest_ar_order(residuals.size(), breaks));
  const auto model = fit_autoregression(residuals, {0, std::max<Index>(highest, 0)}, breaks);
  if (!model) return kInfinity;
  return model->corrected_variance > 0 ? model->corrected_variance : model->variance;
}

}  // namespace

RegimeModel::RegimeModel(const Design& design, const std::vector<Index>& breaks,
                         const MultipleBreaksOptions& options)
    : design_(design),
      covariance_(options.covariance),
      prewhiten_(options.prewhiten),
      fit_(design, static_cast<Index>(breaks.size()), Deficiency::kAllow),
      ssr_(regimes()),
      score_variances_(regimes()) {
  require(design.fixed() == 0 || fit_.parameters().size() <= kMostCoefficients, regimes(),
          " regimes have ", fit_.parameters().size(),
          " coefficients, and with fixed terms the limit is ", kMostCoefficients,
          ". Use fewer breaks.");
  fit_.solve(breaks);
  residuals_ = fit_.residuals();
  for (Index regime = 0; regime < regimes(); ++regime) {
    auto own = residuals_.segment(start(regime), rows(regime));
    if (design.is_exact(fit_.ssr()) || design.is_exact(own.squaredNorm())) own.setZero();
    ssr_[regime] = own.squaredNorm();
  }
  if (covariance_ == RegimeCovariance::kBiasCorrected && ssr_.sum() > 0) {
    long_run_variance_ = corrected_variance_of(residuals_, regimes() - 1);
  }
}

Matrix RegimeModel::score_variance(Index regime, Index terms) const {
  const auto basis = design_.basis().block(start(regime), 0, rows(regime), terms);
  const auto size = static_cast<double>(rows(regime));
  if (covariance_ == RegimeCovariance::kIid) {
    return cross_product(basis, basis) * (ssr_.sum() / static_cast<double>(design_.nobs()));
  }
  if (covariance_ == RegimeCovariance::kBiasCorrected) {
    constexpr double kHuge = 1e30;
    return cross_product(basis, basis) * std::min(long_run_variance_, kHuge);
  }
  if (covariance_ == RegimeCovariance::kRegime || ssr(regime) == 0) {
    return cross_product(basis, basis) * (ssr(regime) / size);
  }
  Matrix scores = basis;
  for (Index j = 0; j < terms; ++j) {
    scores.col(j).array() *= residuals_.segment(start(regime), rows(regime)).array();
  }
  return size *
         prewhitened_covariance(std::move(scores), to_user_columns(design_, terms), prewhiten_);
}

const Matrix& RegimeModel::score_variance(Index regime) const {
  Matrix& held = score_variances_[regime];
  if (held.size() == 0) held = score_variance(regime, design_.size());
  return held;
}

Matrix RegimeModel::apply_score_variance(const Matrix& directions) const {
  Matrix result = Matrix::Zero(directions.rows(), directions.cols());
  for (Index regime = 0; regime < regimes(); ++regime) {
    const Matrix own = fit_.rows_of(directions, regime);
    if ((own.array() == 0).all()) continue;
    const Matrix part = product(score_variance(regime), own);
    for (Index term = 0; term < design_.size(); ++term) {
      result.row(fit_.place(term, regime)) += part.row(term);
    }
  }
  return result;
}

}  // namespace structbreak
