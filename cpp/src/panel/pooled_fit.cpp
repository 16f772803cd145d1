#include "panel/pooled_fit.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/linear_algebra.hpp"
#include "numeric/orthogonal_basis.hpp"
#include "numeric/products.hpp"
#include "numeric/skipping_cholesky.hpp"

namespace structbreak {
namespace {

/// Cancellation leaves this share of a variable's size as rounding error, or less.
constexpr double kLeftByRounding = 1e-12;

std::vector<Index> regime_edges(const std::vector<Index>& breaks, Index periods) {
  std::vector<Index> edges{0};
  edges.insert(edges.end(), breaks.begin(), breaks.end());
  edges.push_back(periods);
  return edges;
}

Matrix unit_terms_at(const PooledPanel& panel, const std::vector<Index>& breaks, UnitTerms kind) {
  Matrix whole = panel.unit_terms(kind == UnitTerms::kLoadingsBreak);
  if (kind == UnitTerms::kFixed) return whole;
  const Index held = kind == UnitTerms::kLoadingsBreak ? 1 : 0;
  const Index width = whole.cols() - held;
  const std::vector<Index> edges = regime_edges(breaks, panel.periods());
  const auto regimes = static_cast<Index>(breaks.size()) + 1;
  Matrix terms = Matrix::Zero(panel.periods(), held + regimes * width);
  terms.leftCols(held).setOnes();
  for (Index i = 0; i < regimes; ++i) {
    const Index size = edges[i + 1] - edges[i];
    terms.block(edges[i], held + i * width, size, width) = whole.block(edges[i], held, size, width);
  }
  return terms;
}

}  // namespace

PooledFit::PooledFit(const PooledPanel& panel, const std::vector<Index>& breaks,
                     UnitTerms unit_terms)
    : nuisance(panel, unit_terms_at(panel, breaks, unit_terms)), cells(panel.cells()) {
  const std::vector<Index> edges = regime_edges(breaks, panel.periods());
  const Index further = static_cast<Index>(breaks.size()) * panel.breaking;
  const Index count = panel.terms() + further;
  basis.resize(panel.y.size(), count);
  Matrix factor = Matrix::Zero(count, count);
  for (Index j = 0; j < count; ++j) {
    const bool is_breaking = j < further + panel.breaking;
    const Matrix& given = panel.x[is_breaking ? j % panel.breaking : j - further];
    Eigen::Map<Matrix> column(basis.col(j).data(), panel.periods(), panel.units());
    column = panel.centred(given);
    if (is_breaking) {
      column.topRows(edges[j / panel.breaking]).setZero();
      column.bottomRows(panel.periods() - edges[j / panel.breaking + 1]).setZero();
    }
    const double negligible = kCollinear * column.norm() + kLeftByRounding * given.norm();
    nuisance.remove_from(column);
    if (column.norm() <= negligible) absorbed.push_back(j);
    for (int pass = 0; pass < 2; ++pass) {
      const Vector along = basis.leftCols(j).transpose() * basis.col(j);
      basis.col(j) -= basis.leftCols(j) * along;
      factor.col(j).head(j) += along;
    }
    const double length = column.norm();
    if (length <= negligible) unidentified.push_back(j);
    factor(j, j) = length > negligible ? length : 1;
    column *= length > negligible ? 1 / length : 0;
  }
  residuals = panel.centred(panel.y);
  nuisance.remove_from(residuals);
  Eigen::Map<Vector> stacked(residuals.data(), residuals.size());
  const Vector along = basis.transpose() * stacked;
  stacked -= basis * along;
  to_terms = triangular_inverse(factor);
  coefficients = to_terms * along;
  ssr = stacked.squaredNorm();
  rounding = square(kLeftByRounding) * panel.y.squaredNorm();
  freedom = cells - nuisance.rank() - count + static_cast<Index>(unidentified.size());
}

Matrix PooledFit::covariance(PooledCovariance kind) const {
  if (kind == PooledCovariance::kIid)
    return to_terms * to_terms.transpose() * (ssr / static_cast<double>(cells));
  const bool is_clustered = kind == PooledCovariance::kCluster;
  Matrix scores(is_clustered ? residuals.cols() : residuals.size(), basis.cols());
  for (Index j = 0; j < basis.cols(); ++j) {
    const Matrix products = term(j).cwiseProduct(residuals);
    scores.col(j) = is_clustered ? Vector(products.colwise().sum())
                                 : Vector(Vector::Map(products.data(), products.size()));
  }
  return to_terms * gram(scores) * to_terms.transpose();
}

Matrix sums_from(const Matrix& by_period) {
  Matrix sums = Matrix::Zero(by_period.rows() + 1, by_period.cols());
  for (Index t = by_period.rows() - 1; t >= 0; --t)
    sums.row(t) = sums.row(t + 1) + by_period.row(t);
  return sums;
}

std::vector<Regime> pooled_regimes(const PooledPanel& panel, const std::vector<Index>& breaks,
                                   const PooledFit& fit, PooledCovariance covariance) {
  Vector estimates = fit.coefficients;
  Vector errors = fit.covariance(covariance).diagonal().cwiseMax(0).cwiseSqrt();
  // The scores of one cluster sum to zero, and so do those of two that time effects mirror.
  if (covariance == PooledCovariance::kCluster && panel.units() <= (panel.time_effects ? 2 : 1))
    errors.setConstant(std::nan(""));
  for (const Index j : fit.unidentified) estimates[j] = errors[j] = std::nan("");
  const std::vector<Index> edges = regime_edges(breaks, panel.periods());
  const Vector units = panel.y_scale * panel.x_scales.cwiseInverse();
  std::vector<Regime> regimes;
  for (Index i = 0; i <= static_cast<Index>(breaks.size()); ++i) {
    const auto own = [&](const Vector& all) -> Vector {
      Vector part = all.tail(panel.terms());
      part.head(panel.breaking) = all.segment(i * panel.breaking, panel.breaking);
      return part.cwiseProduct(units);
    };
    regimes.push_back({edges[i], edges[i + 1], own(estimates), own(errors)});
  }
  return regimes;
}

double pooled_wald(const PooledPanel& panel, const PooledFit& fit, PooledCovariance covariance,
                   Index first, Index end) {
  const Index count = (end - first) * panel.breaking;
  Matrix differences = Matrix::Zero(count, fit.coefficients.size());
  const auto is_known = [&](Index term) {
    return !std::binary_search(fit.unidentified.begin(), fit.unidentified.end(), term);
  };
  for (Index row = 0, term = first * panel.breaking; row < count; ++row, ++term) {
    if (!is_known(term) || !is_known(term + panel.breaking)) continue;
    differences(row, term) = -1;
    differences(row, term + panel.breaking) = 1;
  }
  Matrix variance = differences * fit.covariance(covariance) * differences.transpose();
  Vector changes = differences * fit.coefficients;
  const Vector floors = kCollinear * variance.diagonal();
  factor_skipping(variance.data(), count, floors.data());
  return solve_skipping(variance.data(), count, changes.data());
}

Matrix period_slopes(const PooledPanel& panel, const PooledFit& stable, const PooledFit& fit,
                     const std::vector<Regime>& regimes) {
  const Index count = panel.breaking;
  const Vector units = panel.y_scale * panel.x_scales.head(count).cwiseInverse();
  Matrix slopes = Matrix::Constant(panel.periods(), count, std::nan(""));
  Matrix x(panel.units(), count);
  for (const Regime& regime : regimes) {
    for (Index t = regime.start; t < regime.end; ++t) {
      for (Index j = 0; j < count; ++j) x.col(j) = stable.term(j).row(t);
      if (panel.seen.row(t).sum() <= static_cast<double>(count) || x.norm() <= kCollinear) continue;
      const Vector own =
          solve_least_norm(gram(x), x.transpose() * fit.residuals.row(t).transpose());
      slopes.row(t) = regime.coefficients.head(count) +
                      units.cwiseProduct(stable.to_terms.topLeftCorner(count, count) * own);
    }
  }
  return slopes;
}

}  // namespace structbreak
