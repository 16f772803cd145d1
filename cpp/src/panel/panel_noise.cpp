#include "panel/panel_noise.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fitting/split_fit.hpp"
#include "numeric/products.hpp"
#include "panel/principal_components.hpp"
#include "variance/noise_checks.hpp"

namespace structbreak {
namespace {

Vector unit_scales(const Matrix& residuals) {
  Vector scales(residuals.cols());
  for (Index i = 0; i < scales.size(); ++i) {
    scales[i] = residuals.col(i).norm() / std::sqrt(static_cast<double>(residuals.rows()));
  }
  return scales;
}

Matrix in_scales(Matrix residuals, const Vector& scales) {
  for (Index i = 0; i < scales.size(); ++i) residuals.col(i) /= scales[i];
  return residuals;
}

/// The mean of terms that are independent over time, in standard errors.
double t_ratio(const Vector& terms) {
  const double spread = (terms.array() - terms.mean()).matrix().norm();
  return spread > 0 ? terms.sum() / spread : 0;
}

struct LagEvidence {
  double pooled = 0;     ///< The units' mean autocorrelation, in standard errors.
  double dispersed = 0;  ///< Their sum of squares, likewise: signs may differ across units.
};

/// Fitting a unit's regression leaves an autocorrelation of its own, which is taken out.
LagEvidence lag_evidence(const Matrix& errors, const Matrix& basis, Index lag) {
  const Index units = errors.cols();
  const Index pairs = errors.rows() - lag;
  const auto periods = static_cast<double>(errors.rows());
  Vector terms = Vector::Zero(pairs);
  double squares = 0;
  for (Index i = 0; i < units; ++i) {
    double fitted = 1;
    for (Index a = i; a < basis.cols(); a += units) {
      fitted += dot(basis.col(a).data(), basis.col(a).data() + lag, pairs) / periods;
    }
    const Vector own = errors.col(i).head(pairs).cwiseProduct(errors.col(i).tail(pairs)).array() +
                       fitted / periods;
    terms += own;
    squares += square(t_ratio(own));
  }
  // Wilson and Hilferty's cube root makes a chi-square nearly normal.
  const double variance = 2 / (9 * static_cast<double>(units));
  return {t_ratio(terms),
          (std::cbrt(squares / static_cast<double>(units)) - 1 + variance) / std::sqrt(variance)};
}

bool spread_follows_regressors(const Matrix& errors, const UnitFits& fits, Index tested) {
  const Index units = errors.cols();
  Vector terms = Vector::Zero(errors.rows());
  for (Index a = 0; a < tested * units; ++a) {
    const Vector x = (fits.basis.col(a).array() + (a < units ? fits.levels[a] : 0)).square();
    const Vector size = errors.col(a % units).cwiseAbs();
    terms.array() += (x.array() / x.mean() - 1) * (size.array() - size.mean());
  }
  return t_ratio(terms) > 2;
}

/// The principal components that stand clear of those of independent noise, at most three.
Matrix factor_loadings(const Matrix& errors) {
  constexpr Index kMostFactors = 3;
  constexpr Index kLargestFactored = 500;
  const Index units = errors.cols();
  if (units < 3 || std::min(units, errors.rows()) > kLargestFactored) return {units, 0};
  const PrincipalComponents components(errors);
  const Matrix loadings =
      components.loadings(std::min({kMostFactors, units / 3, components.rank()}));
  const Matrix factors = product(errors, loadings);
  // Marchenko and Pastur's edge, with a margin because persistence shortens the sample.
  const auto periods = static_cast<double>(errors.rows());
  const double edge = 1.5 * square(1 + std::sqrt(static_cast<double>(units) / periods));
  Index count = 0;
  while (count < loadings.cols() && factors.col(count).squaredNorm() > edge * periods) ++count;
  return loadings.leftCols(count);
}

/// The least mean AIC, or the largest order that a factor asks for.
Index common_order(const Matrix& series, Index factors) {
  const Index periods = series.rows();
  const Index highest = std::clamp<Index>(periods / 4, 1, kUsualHighestOrder);
  Vector criteria = Vector::Zero(highest);
  Burg<double> burg(periods);
  Index order = 1;
  for (Index j = 0; j < series.cols(); ++j) {
    if (j < factors) order = std::max(order, noise_order(series.col(j)));
    burg.fit(series.col(j).data(), highest);
    for (Index p = 1; p <= highest; ++p) {
      criteria[p - 1] +=
          static_cast<double>(periods) * std::log(burg.variance(p)) + 2.0 * static_cast<double>(p);
    }
  }
  Index best = 0;
  criteria.minCoeff(&best);
  return std::max(order, best + 1);
}

constexpr Index kMonths = 12;

bool repeats_yearly(const Matrix& errors, const Matrix& basis) {
  return errors.rows() >= 4 * kMonths && lag_evidence(errors, basis, kMonths).pooled > 2.5;
}

std::string misfit_of(const ScaledPanel& panel, const UnitFits& fits, bool robust) {
  const Matrix errors = in_scales(fits.residuals, unit_scales(fits.residuals));
  const LagEvidence first = lag_evidence(errors, fits.basis, 1);
  const bool second = errors.rows() > 4 && lag_evidence(errors, fits.basis, 2).pooled > 2.5;
  if (std::abs(first.pooled) > 2 || first.dispersed > 2.5 || second ||
      repeats_yearly(errors, fits.basis)) {
    return "are serially correlated";
  }
  Vector spread = Vector::Zero(errors.rows());
  for (Index i = 0; i < errors.cols(); ++i) spread += errors.col(i).cwiseAbs();
  if (level_moves(spread)) return "change in variance";
  const bool follows = !robust && spread_follows_regressors(errors, fits, panel.tested);
  return follows ? "have a variance that moves with the regressors" : "";
}

/// Replaces a unit's residuals by those about one break, if that is far beyond chance.
bool remove_evident_break(const ScaledPanel& panel, Index unit, Eigen::Ref<Vector> residuals) {
  const Index periods = panel.periods();
  const Index shortest = std::max(periods / 10, 3 * (panel.regressors() + 1));
  if (2 * shortest > periods) return false;
  const ScaledPanel own = panel.unit(unit);
  const Design design(own.y.col(0), {own.x, {}}, /*exact_allowed=*/true);
  const Vector ssr =
      split_ssr(design, {shortest, periods - shortest}, {{}, 0, 1, {}}, Deficiency::kAllow);
  const Index best = earliest_minimum(ssr.data(), ssr.size());
  const auto rows = static_cast<double>(periods);
  const double ratio = rows * std::log(design.residuals().squaredNorm() / ssr[best]);
  if (design.is_exact(ssr[best]) || ratio < static_cast<double>(design.size() + 2) * std::log(rows))
    return false;
  SplitFit fit(design, 1, Deficiency::kAllow);
  fit.solve({shortest + best});
  residuals = fit.residuals();
  return true;
}

}  // namespace

std::string panel_misfit(const ScaledPanel& panel, bool robust) {
  UnitFits fits = fit_units(panel);
  std::string misfit = misfit_of(panel, fits, robust);
  if (misfit.empty()) return misfit;
  bool broken = false;
  for (Index i = 0; i < panel.units(); ++i) {
    broken = remove_evident_break(panel, i, fits.residuals.col(i)) || broken;
  }
  return broken ? misfit_of(panel, fits, robust) : misfit;
}

PanelSieve::PanelSieve(const UnitFits& fits, const Simulation& simulation)
    : scales_(unit_scales(fits.residuals)),
      loadings_(factor_loadings(in_scales(fits.residuals, scales_))) {
  const Matrix series = components(fits.residuals);
  const Index lags = repeats_yearly(in_scales(fits.residuals, scales_), fits.basis)
                         ? kMonths + 1
                         : common_order(series, loadings_.cols());
  for (Index j = 0; j < series.cols(); ++j) sieves_.emplace_back(series.col(j), lags);

  Bootstrap pilot;
  pilot.statistics = lags * series.cols();
  pilot.make_statistic = [&] {
    return each_in_turn([&](RandomStream& stream, double* partials) {
      Matrix y = draw(stream);
      for (Index a = 0; a < fits.basis.cols(); ++a) {
        double* own = y.col(a % y.cols()).data();
        const double* x = fits.basis.col(a).data();
        subtract_multiple(own, dot(x, own, y.rows()) / static_cast<double>(y.rows()), x, y.rows());
      }
      const Matrix refitted = components(std::move(y));
      for (Index j = 0; j < refitted.cols(); ++j) {
        write_partials(refitted.col(j), lags, partials + j * lags);
      }
    });
  };
  const Vector means = pilot_means(pilot, simulation);
  for (Index j = 0; j < series.cols(); ++j) sieves_[j].correct(means.segment(j * lags, lags));
}

Matrix PanelSieve::components(Matrix residuals) const {
  residuals = in_scales(std::move(residuals), scales_);
  const Index factors = loadings_.cols();
  if (factors == 0) return residuals;
  Matrix series(residuals.rows(), factors + residuals.cols());
  series.leftCols(factors) = product(residuals, loadings_);
  series.rightCols(residuals.cols()) =
      residuals - product(series.leftCols(factors), loadings_.transpose());
  return series;
}

Matrix PanelSieve::draw(RandomStream& stream) const {
  const Index periods = sieves_[0].shocks().size();
  const Index factors = loadings_.cols();
  Vector signs(periods);
  fill_signs(stream, signs.data(), periods);
  Matrix series(periods, static_cast<Index>(sieves_.size()));
  for (Index j = 0; j < series.cols(); ++j) {
    series.col(j) = signs;
    sieves_[j].apply(series.col(j).data());
  }
  Matrix y = series.rightCols(scales_.size());
  if (factors > 0) y += product(series.leftCols(factors), loadings_.transpose());
  for (Index i = 0; i < y.cols(); ++i) y.col(i) = (y.col(i).array() - y.col(i).mean()) * scales_[i];
  return y;
}

}  // namespace structbreak
