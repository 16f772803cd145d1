// Kim's (2009, Theorems 3 to 5) intervals for the date k: picks the theorem and estimates what its
// limit law needs. In the joint model k is normal. With l = k / T (`share`), slope changes gamma
// and the errors' long-run variance w (`variance`) along gamma / |gamma| (`direction`), it has
//   variance 4 w / (T l (1 - l) |gamma|^2)   if the errors are stationary,
//   variance 2 T w / (15 |gamma|^2)          if they are integrated, with w from their differences.
// So w comes from one projected series, or without factors from each unit's own: no N x N long-run
// covariance is needed. Integrated errors without factors also give k a `bias`, which is removed.
// In the disjoint model the interval is k less two quantiles of draws of the dating error.
#include <algorithm>
#include <cmath>
#include <string>

#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "numeric/products.hpp"
#include "numeric/special_functions.hpp"
#include "panel/disjoint_date_laws.hpp"
#include "panel/principal_components.hpp"
#include "panel/trend_intervals.hpp"
#include "variance/kernels.hpp"
#include "variance/score_covariance.hpp"

namespace structbreak {
namespace {

constexpr Kernel kTrendKernel = Kernel::kQs;
constexpr double kLargestTrendRoot = 0.97;
constexpr Index kDateLawReplications = 20'000;

Vector column_long_run_variances(const Matrix& series) {
  Vector variances(series.cols());
  for (Index j = 0; j < series.cols(); ++j) {
    variances[j] = clipped_long_run_variance(series.col(j), kTrendKernel, kLargestTrendRoot);
  }
  return variances;
}

Matrix differenced_rows(const Matrix& series) {
  return series.bottomRows(series.rows() - 1) - series.topRows(series.rows() - 1);
}

/// Theorems 3(i), 3(ii), 5(i) and 5(ii): the date is normal. `noise` is stationary.
void set_joint_limits(const TrendFit& fit, const Matrix& noise, bool factors, double level,
                      TrendInterval& interval) {
  const bool integrated = interval.errors == TrendErrors::kIntegrated;
  const double size = fit.slope_changes().norm();
  const Vector direction = fit.slope_changes() / size;
  const Vector variances = factors ? column_long_run_variances(product(noise, direction))
                                   : column_long_run_variances(noise);
  const double variance = factors ? variances[0] : variances.dot(direction.cwiseAbs2());
  const auto periods = static_cast<double>(fit.periods);
  const double share = static_cast<double>(fit.break_index) / periods;
  const double balance = share * (1 - share);
  const double standard_error =
      std::sqrt(variance * (integrated ? 2 * periods / 15 : 4 / (periods * balance))) / size;
  interval.settings.emplace_back("theorem",
                                 std::string(integrated ? "5" : "3") + (factors ? "(ii)" : "(i)"));
  interval.settings.emplace_back("standard_error", standard_error);
  auto centre = static_cast<double>(fit.break_index);
  if (integrated && !factors) {
    const double bias = (1 - 2 * share) * variances.sum() / (5 * balance * size * size);
    interval.settings.emplace_back("bias", bias);
    centre -= bias;
  }
  const double half_width = -normal_quantile((1 - level) / 2) * standard_error;
  interval.lower = centre - half_width;
  interval.upper = centre + half_width;
}

Index checked_factor_count(const PrincipalComponents& components, Index units,
                           const TrendIntervalOptions& options) {
  if (const auto given = options.n_factors) {
    require(*given >= 1 && *given <= components.rank(), "n_factors = ", *given,
            " must be from 1 to ", components.rank(), ", the rank of the differenced residuals.",
            " Leave it unset to have it estimated, or use method = \"bootstrap\".");
    return *given;
  }
  const Index count = units == 1 ? 1 : components.factor_count();
  require(count > 0,
          "Bai and Ng's criterion finds no common factor, and without one the disjoint model with "
          "integrated errors has no asymptotic interval: the limit law is a single point. Use "
          "method = \"bootstrap\", or set n_factors.");
  return count;
}

IntegratedDateLaw estimate_integrated_law(const TrendFit& fit, const Matrix& steps,
                                          const TrendIntervalOptions& options) {
  const PrincipalComponents components(steps);
  const Matrix loadings =
      components.loadings(checked_factor_count(components, steps.cols(), options));
  const Matrix factors = product(steps, loadings);
  const double bandwidth = pooled_bandwidth(factors, kTrendKernel, kLargestTrendRoot);
  const Vector weights = kernel_weights(kTrendKernel, bandwidth, steps.rows());
  return {kernel_covariance(factors, weights) / static_cast<double>(steps.rows()),
          cross_product(loadings, fit.slope_changes()),
          column_long_run_variances(steps - product(factors, loadings.transpose())).sum()};
}

/// Theorems 3(iii), 4 and 5(iii): draws of the estimated minus the true date.
Vector disjoint_date_errors(const TrendFit& fit, const Matrix& residuals, bool factors,
                            const TrendIntervalOptions& options, TrendInterval& interval) {
  const bool integrated = interval.errors == TrendErrors::kIntegrated;
  Settings& settings = interval.settings;
  if (!integrated && factors) {
    settings.emplace_back("theorem", std::string("3(iii)"));
    return rotated_date_errors(fit, residuals, options.simulation);
  }
  const Index replications = replications_or(options.simulation, kDateLawReplications);
  settings.emplace_back("theorem", std::string(integrated ? "5(iii)" : "4"));
  settings.emplace_back("replications", replications);
  settings.emplace_back("seed", static_cast<Index>(options.simulation.seed));
  if (!integrated) {
    interval.notes.emplace_back("Theorem 4 assumes that the errors are serially independent.");
    return independent_date_errors(fit, replications, options.simulation);
  }
  require(factors,
          "With factors off, the disjoint model with integrated errors has no asymptotic interval: "
          "the limit law is a single point. Allow factors, or use method = \"bootstrap\".");
  const IntegratedDateLaw law = estimate_integrated_law(fit, differenced_rows(residuals), options);
  settings.emplace_back("n_factors", law.factor_slopes.size());
  return integrated_date_errors(fit, law, replications, options.simulation);
}

/// The ceil(probability R)-th smallest of R draws, which are reordered.
double date_error_quantile(Vector& draws, double probability) {
  const double rank = std::ceil(probability * static_cast<double>(draws.size()) - 1e-9);
  double* place = draws.data() + std::max<Index>(static_cast<Index>(rank), 1) - 1;
  std::nth_element(draws.data(), place, draws.data() + draws.size());
  return *place;
}

}  // namespace

void asymptotic_interval(const TrendFit& fit, const Matrix& residuals,
                         const TrendIntervalOptions& options, TrendInterval& interval) {
  const bool joint = fit.model == TrendModel::kJoint;
  const bool integrated = interval.errors == TrendErrors::kIntegrated;
  // One unit's error is its own factor.
  const bool factors = options.factors || residuals.cols() == 1;
  require(!options.n_factors || (!joint && integrated && options.factors),
          "n_factors is used only by the disjoint model with integrated errors and factors on. ",
          "Here the model is ", fit.model, ", the errors are ", interval.errors,
          " and factors are ", options.factors ? "on" : "off", ", so leave it unset.");
  interval.notes.emplace_back(
      "The asymptotic interval covers the date less often than its level says unless the break is "
      "strong. The bootstrap interval is safer.");
  const double level = options.confidence_level;
  if (joint) {
    set_joint_limits(fit, integrated ? differenced_rows(residuals) : residuals, factors, level,
                     interval);
    return;
  }
  Vector errors = disjoint_date_errors(fit, residuals, factors, options, interval);
  const auto date = static_cast<double>(fit.break_index);
  interval.lower = date - date_error_quantile(errors, (1 + level) / 2);
  interval.upper = date - date_error_quantile(errors, (1 - level) / 2);
}

}  // namespace structbreak
