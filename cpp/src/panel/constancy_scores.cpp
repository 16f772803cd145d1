// The scores D_t' V^-1 u_t of Yamazaki (2016, chapter 2), for the tested regressors D_t, the GLS
// residuals u_t and the covariance V of the errors across units. No NT x NT matrix is formed.
// With heterogeneous slopes, entry (a, b) of the normal matrix is x_a'x_b times the entry of V^-1
// (`precision`) for the units of columns a and b (`UnitSystem`). With homogeneous slopes, each
// period is whitened by the inverse Cholesky factor of V, and GLS is OLS on the stacked units
// (`PooledGls`).
// The Wald path refits at each date with the break's regressors last. The statistic is then a
// multiple of the sum of squares of the last orthogonalised coefficients (`effects`).
#include "panel/constancy_scores.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "numeric/cholesky.hpp"
#include "numeric/constants.hpp"
#include "numeric/lanes.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/orthogonal_basis.hpp"
#include "numeric/products.hpp"
#include "numeric/scaling.hpp"
#include "panel/split_panels.hpp"
#include "variance/kernels.hpp"
#include "variance/score_covariance.hpp"

namespace structbreak {
namespace {

/// A Cholesky pivot at most this share of its variance means a singular covariance.
constexpr double kSingularShare = 1e-11;
constexpr double kLargestScoreRoot = 0.97;

double length_of(const Matrix& series) { return static_cast<double>(series.rows()); }

/// L'^-1, from the lower triangle L.
Matrix whitener_of(const Matrix& lower) { return triangular_inverse(lower.transpose()); }

/// The covariance V of the errors across units.
class ErrorCovariance {
 public:
  ErrorCovariance(const Matrix& residuals, bool diagonal) : diagonal_(diagonal) {
    if (diagonal) {
      whitener_.resize(residuals.cols(), 1);
      for (Index i = 0; i < residuals.cols(); ++i) {
        whitener_(i, 0) = std::sqrt(length_of(residuals)) / residuals.col(i).norm();
      }
      return;
    }
    Matrix factor = gram(residuals) / length_of(residuals);
    if (const auto unit = cholesky_in_place(factor, kSingularShare)) {
      fail("The covariance of the errors is singular: the residuals of ", Unit{*unit},
           " are a linear combination of those of the units before it. That happens with a "
           "repeated unit, shares that add to one, or data from which period means were removed. "
           "Leave that unit out.");
    }
    whitener_ = whitener_of(factor);
  }

  /// Each period's values in coordinates where the errors are uncorrelated, with variance 1.
  [[nodiscard]] Matrix whiten(const MatrixView& values) const {
    if (!diagonal_) return triangular_product(values, whitener_);
    Matrix result = values;
    for (Index i = 0; i < result.cols(); ++i) result.col(i) *= whitener_(i, 0);
    return result;
  }

  /// V^-1, unless V is diagonal.
  [[nodiscard]] Matrix precision() const { return gram(whitener_.transpose()); }

 private:
  bool diagonal_;
  Matrix whitener_;
};

struct GlsScores {
  Matrix values;
  Matrix covariance;  ///< Classical; empty if it is the identity.
  Matrix as_given;    ///< On the columns of x as given, where the bandwidth rule needs them.
};

bool chooses_bandwidth(const PanelConstancyOptions& options) {
  return options.covariance == PanelCovariance::kHac && !options.bandwidth;
}

// Heterogeneous slopes.

/// The GLS normal equations A b = c on the units' bases, both divided by T.
struct UnitSystem {
  UnitSystem(const UnitFits& fits, const Matrix& response, Index tested)
      : precision(ErrorCovariance(fits.residuals, false).precision()),
        factor(gram(fits.basis) / length_of(response)),
        effects(factor.cols()) {
    const Index units = response.cols();
    const Matrix weighted = product(response, precision);
    for (Index a = 0; a < factor.cols(); ++a) {
      for (Index first = 0; first < factor.rows(); first += units) {
        factor.col(a).segment(first, units).array() *= precision.col(a % units).array();
      }
      effects[a] = dot(fits.basis.col(a).data(), weighted.col(a % units).data(), response.rows()) /
                   length_of(response);
    }
    tested_block = factor.topLeftCorner(tested * units, tested * units);
    if (const auto column = cholesky_in_place(factor, kSingularShare)) {
      fail("The slopes of ", Unit{*column % units},
           " cannot be estimated, because its errors nearly repeat those of other units. Leave "
           "that unit out.");
    }
    solve_lower(factor, effects.data());
  }

  Matrix precision;
  Matrix factor;   ///< L, with L L' = A.
  Vector effects;  ///< L^-1 c.
  Matrix tested_block;
};

GlsScores heterogeneous_scores(const ScaledPanel& panel, const PanelConstancyOptions& options) {
  const Index units = panel.units();
  const Index count = panel.tested * units;
  UnitFits fits = fit_units(panel);
  GlsScores scores;
  Matrix weighted;
  if (options.diagonal) {
    weighted = ErrorCovariance(fits.residuals, true).whiten(fits.residuals);
    for (Index i = 0; i < units; ++i) {
      const double size = std::sqrt(1 + square(fits.levels[i]));
      fits.basis.col(i) /= size;
      fits.levels[i] /= size;
    }
  } else {
    UnitSystem system(fits, fits.residuals, panel.tested);
    solve_lower_transposed(system.factor, system.effects.data());
    for (Index a = 0; a < fits.basis.cols(); ++a) {
      subtract_multiple(fits.residuals.col(a % units).data(), system.effects[a],
                        fits.basis.col(a).data(), panel.periods());
    }
    weighted = product(fits.residuals, system.precision);
    scores.covariance = std::move(system.tested_block);
    for (Index i = 0; i < units; ++i) {
      scores.covariance.col(i).head(units) +=
          fits.levels[i] * fits.levels.cwiseProduct(system.precision.col(i));
    }
  }
  scores.values.resize(panel.periods(), count);
  if (chooses_bandwidth(options)) scores.as_given.resize(panel.periods(), count);
  for (Index a = 0; a < count; ++a) {
    const auto errors = weighted.col(a % units).array();
    const double level = a < units ? fits.levels[a] : 0;
    scores.values.col(a) = (fits.basis.col(a).array() + level) * errors;
    if (chooses_bandwidth(options)) {
      scores.as_given.col(a) = (panel.x.col(a).array() + panel.means[a]) * errors;
    }
  }
  return scores;
}

double heterogeneous_wald(const ScaledPanel& wider, const Matrix& null_residuals, bool diagonal) {
  const UnitFits fits = fit_units(wider);
  const Index added = wider.tested * wider.units();
  if (!diagonal) {
    return length_of(wider.y) *
           UnitSystem(fits, null_residuals, 0).effects.tail(added).squaredNorm();
  }
  double sum = 0;
  for (Index a = fits.basis.cols() - added; a < fits.basis.cols(); ++a) {
    const Index i = a % wider.units();
    sum +=
        square(fits.basis.col(a).dot(null_residuals.col(i))) / fits.residuals.col(i).squaredNorm();
  }
  return sum;
}

// Homogeneous slopes. The units are stacked in one column for each variable.

/// A variable with unit i divided by 2^divisors[i], up to a common factor that prevents overflow.
Matrix in_common_units(Matrix values, const int* exponents, const std::vector<int>& divisors) {
  int largest = std::numeric_limits<int>::min();
  for (std::size_t i = 0; i < divisors.size(); ++i) {
    largest = std::max(largest, exponents[i] - divisors[i]);
  }
  for (std::size_t i = 0; i < divisors.size(); ++i) {
    values.col(static_cast<Index>(i)) *= std::ldexp(1.0, exponents[i] - divisors[i] - largest);
  }
  return values;
}

Eigen::Map<Vector> stacked(Matrix& values) { return {values.data(), values.size()}; }

/// The first `count` regressors, stacked, and whitened if a covariance is given.
Matrix stacked_regressors(const ScaledPanel& panel, Index count, bool with_means,
                          const std::vector<int>& divisors, const ErrorCovariance* covariance) {
  const Index units = panel.units();
  Matrix columns(panel.y.size(), count);
  for (Index j = 0; j < count; ++j) {
    Matrix values = panel.x.middleCols(j * units, units);
    for (Index i = 0; with_means && i < units; ++i) {
      values.col(i).array() += panel.means[j * units + i];
    }
    values = in_common_units(std::move(values), panel.x_exponents.data() + j * units, divisors);
    if (covariance != nullptr) values = covariance->whiten(values);
    columns.col(j) = stacked(values);
  }
  return columns;
}

OrthogonalBasis pooled_basis(const ScaledPanel& panel, Matrix columns) {
  OrthogonalBasis fit(std::move(columns));
  if (fit.collinear) {
    const Index original = panel.regressors() - (panel.split ? panel.tested : 0);
    fail(Regressor{*fit.collinear % original},
         " is collinear with the other regressors once the units are pooled. Leave it out, or "
         "use center if the regressors vary very little about their levels.");
  }
  return fit;
}

/// The residuals that estimate V, with unit i's divided by 2^divisors[i] up to a common factor.
Matrix covariance_residuals(const ScaledPanel& panel, bool pooled, std::vector<int>& divisors) {
  Matrix residuals = fit_units(panel).residuals;
  divisors = panel.y_exponents;
  if (!pooled) return residuals;
  std::fill(divisors.begin(), divisors.end(), *std::max_element(divisors.begin(), divisors.end()));
  residuals = in_common_units(panel.y, panel.y_exponents.data(), divisors);
  pooled_basis(panel, stacked_regressors(panel, panel.regressors(), false, divisors, nullptr))
      .remove_from(stacked(residuals));
  for (Index i = 0; i < panel.units(); ++i) {
    const double scale = scale_of(residuals.col(i).cwiseAbs().maxCoeff());
    residuals.col(i) /= scale;
    divisors[static_cast<std::size_t>(i)] += std::ilogb(scale);
  }
  return residuals;
}

struct PooledGls {
  PooledGls(const ScaledPanel& panel, const PanelConstancyOptions& options)
      : covariance(covariance_residuals(panel, options.pooled_residuals, divisors),
                   options.diagonal),
        residuals(panel.y) {
    for (std::size_t i = 0; i < divisors.size(); ++i) {
      residuals.col(static_cast<Index>(i)) *= std::ldexp(1.0, panel.y_exponents[i] - divisors[i]);
    }
    residuals = covariance.whiten(residuals);
    effects = pooled_basis(panel, stacked_regressors(panel, panel.regressors(), false, divisors,
                                                     &covariance))
                  .remove_from(stacked(residuals));
  }

  /// For each stacked column, its products with the residuals summed over the units.
  [[nodiscard]] Matrix scores_of(const Matrix& columns) const {
    const Index periods = residuals.rows();
    Matrix scores = Matrix::Zero(periods, columns.cols());
    for (Index j = 0; j < columns.cols(); ++j) {
      for (Index i = 0; i < residuals.cols(); ++i) {
        scores.col(j) +=
            columns.col(j).segment(i * periods, periods).cwiseProduct(residuals.col(i));
      }
    }
    return scores;
  }

  std::vector<int> divisors;
  ErrorCovariance covariance;
  Matrix residuals;  ///< Whitened.
  Vector effects;    ///< The coefficients on the orthogonal basis.
};

GlsScores homogeneous_scores(const ScaledPanel& panel, const PanelConstancyOptions& options) {
  const PooledGls fit(panel, options);
  Matrix tested = stacked_regressors(panel, panel.tested, true, fit.divisors, &fit.covariance);
  GlsScores scores;
  if (chooses_bandwidth(options)) scores.as_given = fit.scores_of(tested);
  scores.values = fit.scores_of(pooled_basis(panel, std::move(tested)).basis) /
                  std::sqrt(static_cast<double>(panel.units()));
  return scores;
}

}  // namespace

double panel_fit_seconds(const ScaledPanel& panel, const PanelConstancyOptions& options) {
  const auto slopes = static_cast<double>(panel.regressors() +
                                          (options.sup_form == SupForm::kWald ? panel.tested : 0));
  const double side = slopes * static_cast<double>(panel.units());
  const double own = 8e-9 * length_of(panel.y) * side * slopes;
  if (options.diagonal) return own;
  if (options.slopes == PanelSlopes::kHomogeneous) {
    return own + 2e-10 * length_of(panel.y) * side * static_cast<double>(panel.units());
  }
  return own + 2e-10 * square(side) * (length_of(panel.y) + side);
}

PanelScores standardized_scores(const ScaledPanel& panel, const PanelConstancyOptions& options) {
  const bool common = options.slopes == PanelSlopes::kHomogeneous;
  GlsScores scores =
      common ? homogeneous_scores(panel, options) : heterogeneous_scores(panel, options);
  std::optional<double> bandwidth = options.bandwidth;
  if (options.covariance == PanelCovariance::kHac) {
    if (!bandwidth) bandwidth = pooled_bandwidth(scores.as_given, Kernel::kQs, kLargestScoreRoot);
    const Vector weights = kernel_weights(Kernel::kQs, *bandwidth, panel.periods());
    scores.covariance = kernel_covariance(scores.values, weights) / length_of(panel.y);
  }
  if (scores.covariance.size() == 0) return {std::move(scores.values), bandwidth};
  if (const auto column = cholesky_in_place(scores.covariance, kSingularShare)) {
    const char* remedy = bandwidth ? ". Use a smaller bandwidth, fewer units or regressors, or "
                                     "covariance = \"classical\"."
                                   : ". Leave that unit out.";
    require(!common, "The covariance of the scores is singular at ", Regressor{*column}, remedy);
    fail("The covariance of the scores is singular at ", Regressor{*column / panel.units()}, " of ",
         Unit{panel.first_unit + *column % panel.units()}, remedy);
  }
  return {triangular_product(scores.values, whitener_of(scores.covariance)), bandwidth};
}

Vector panel_wald_path(const ScaledPanel& panel, const Candidates& dates,
                       const PanelConstancyOptions& options) {
  check_time(panel_fit_seconds(panel, options) * static_cast<double>(dates.count()) *
                 split_rows_share(panel),
             text("Refitting ", panel.units(), " units at ", dates.count(), " dates"),
             R"(Use sup_form = "score", which needs one fit.)");
  Vector path(dates.count());
  visit_split_panels(
      panel, dates, options.simulation,
      [&](const ScaledPanel& wider, const Matrix& null_residuals) {
        const double wald =
            options.slopes == PanelSlopes::kHomogeneous
                ? static_cast<double>(wider.y.size()) *
                      PooledGls(wider, options).effects.tail(panel.tested).squaredNorm()
                : heterogeneous_wald(wider, null_residuals, options.diagonal);
        path[wider.split.value() - dates.first] = wald * (length_of(panel.y) / length_of(wider.y));
      });
  return path;
}

}  // namespace structbreak
