#pragma once
// Pooled least squares with slopes that change at given dates.
#include "panel/pooled_panel.hpp"

namespace structbreak {

/// What the units' own terms do at the breaks.
enum class UnitTerms { kFixed, kLoadingsBreak, kAllBreak };

/// Its terms are the breaking slopes, regime after regime, and then the fixed ones.
struct PooledFit {
  explicit PooledFit(const PooledPanel& panel, const std::vector<Index>& breaks = {},
                     UnitTerms unit_terms = UnitTerms::kFixed);

  /// One column of `basis`, with a row for each period.
  [[nodiscard]] Eigen::Map<const Matrix> term(Index j) const {
    return {basis.col(j).data(), residuals.rows(), residuals.cols()};
  }

  /// Whether the residuals are more than rounding error.
  [[nodiscard]] bool has_noise() const { return freedom > 0 && ssr > rounding; }

  /// Of the coefficients, in the units of the panel.
  [[nodiscard]] Matrix covariance(PooledCovariance kind) const;

  Nuisance nuisance;
  /// The projected terms, a unit after another, made orthonormal. One that is not identified is 0.
  Matrix basis;
  Matrix to_terms;  ///< Turns coefficients on the basis into those of the terms.
  Vector coefficients;
  Matrix residuals;
  std::vector<Index> absorbed;      ///< The terms of which the nuisance leaves nothing.
  std::vector<Index> unidentified;  ///< Those, and the ones that earlier terms explain.
  Index cells = 0;
  Index freedom = 0;
  double ssr = 0;
  double rounding = 0;
};

/// Row t sums the periods from t on, and the last row is 0.
Matrix sums_from(const Matrix& by_period);

/// The regimes with their coefficients, in the caller's units.
std::vector<Regime> pooled_regimes(const PooledPanel& panel, const std::vector<Index>& breaks,
                                   const PooledFit& fit, PooledCovariance covariance);

/// The Wald statistic that the breaks [first, end) of a fit change nothing.
double pooled_wald(const PooledPanel& panel, const PooledFit& fit, PooledCovariance covariance,
                   Index first, Index end);

/// Each regime's slopes, plus those of its residuals in each period alone.
Matrix period_slopes(const PooledPanel& panel, const PooledFit& stable, const PooledFit& fit,
                     const std::vector<Regime>& regimes);

}  // namespace structbreak
