// The variance needs the dates, and the dates need the variance. So the two are found in turn,
// starting from a variance of differences, which breaks hardly touch. Spurious breaks make noise
// look less persistent, and so can confirm themselves. The answer is therefore the best of the fits
// that were met, and of that with no break, by a likelihood with autoregressive errors.
#include "regression/scaled_penalty.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/split_fit.hpp"
#include "numeric/constants.hpp"
#include "numeric/scaling.hpp"
#include "variance/autoregression.hpp"

namespace structbreak {
namespace {

/// From the differences at lags 1 and 2, as for an AR(1) (Chakar and others 2017). The largest are
/// cut down, since they may be breaks.
double variance_from_differences(const Vector& y) {
  constexpr Index kMostDifferences = 8000;
  const Index stride = (y.size() - 3) / kMostDifferences + 1;
  const auto mean_square = [&](Index lag) {
    const Vector squares = Vector::NullaryExpr((y.size() - 3) / stride + 1, [&](Index i) {
      return square(y[i * stride + lag] - y[i * stride]);
    });
    const double typical = median_of(squares);
    return typical > 0 ? squares.cwiseMin(30 * typical).mean() : squares.mean();
  };
  const double first = mean_square(1);
  const double root = first > 0 ? std::clamp(mean_square(2) / first - 1, 0.0, 0.9) : 0;
  return first / 2 * (1 + root) / square(1 - root);
}

struct NoiseOfFit {
  double long_run_variance;
  double misfit;  ///< T times the logarithm of the innovations' variance, with BIC for the lags.
};

NoiseOfFit noise_of(const Design& design, const std::vector<Index>& breaks) {
  constexpr double kSmallestGap = 0.01;
  const auto count = static_cast<Index>(breaks.size());
  Vector residuals;
  if (design.is_mean()) {
    residuals = regime_residuals(design.residuals(), breaks);
  } else {
    SplitFit fit(design, count, Deficiency::kAllow);
    fit.solve(breaks);
    residuals = fit.residuals();
  }
  const auto nobs = static_cast<double>(design.nobs());
  const Index highest = std::min<Index>(5, design.nobs() / 10);
  const auto model = fit_autoregression(residuals, {std::min<Index>(highest, 1), highest}, count);
  if (!model)
    return {residuals.squaredNorm() / nobs,
            design.is_exact(residuals.squaredNorm()) ? -kInfinity : kInfinity};
  const double variance = model->errors.squaredNorm() / static_cast<double>(model->errors.size());
  // Each estimated date biases the coefficients about as much as two known ones.
  const double bias = coefficient_bias(model->coefficients, 2 * count).sum() / nobs;
  const double gap = std::max(1 - model->coefficients.sum() - bias, kSmallestGap);
  const auto fitted = static_cast<double>(design.size() + count * (design.breaking() + 1));
  return {
      variance * nobs / std::max(nobs - fitted, 1.0) / square(std::min(gap, 1.0)),
      nobs * std::log(variance) + static_cast<double>(model->coefficients.size()) * std::log(nobs)};
}

}  // namespace

PenalisedFit modified_bic_fit(const Design& design, Index min_size, const Simulation& simulation) {
  constexpr int kMostRounds = 8;
  constexpr double kCloseEnough = 0.2;
  const double price =
      static_cast<double>(design.breaking() + 2) * std::log(static_cast<double>(design.nobs()));
  // Without noise any penalty will do that rounding error cannot pay.
  const double smallest = 1e-20 * design.ssr();
  const auto fit_under = [&](double variance) {
    const double penalty = std::max(price * variance, smallest);
    return PenalisedFit{penalty, penalised_partition(design, penalty, min_size, simulation)};
  };
  const auto is_near = [&](double variance, const PenalisedFit& fit) {
    return std::abs(std::log(std::max(price * variance, smallest) / fit.penalty)) < kCloseEnough;
  };
  const NoiseOfFit unbroken = noise_of(design, {});
  double chosen = unbroken.long_run_variance;
  double least = unbroken.misfit;
  PenalisedFit fit = fit_under(variance_from_differences(design.residuals()));
  for (int round = 0; round < kMostRounds; ++round) {
    const std::vector<Index> breaks = fit.partition.breaks;
    const NoiseOfFit noise = breaks.empty() ? unbroken : noise_of(design, breaks);
    // Many dates are cheaper to state than a few, since each lies close to the one before.
    const auto count = static_cast<double>(breaks.size());
    const double saving =
        static_cast<double>(design.breaking() + 2) * std::log(std::max(count / 5, 1.0));
    const double criterion = noise.misfit + (price - saving) * count;
    if (criterion < least) {
      least = criterion;
      chosen = noise.long_run_variance;
    }
    if (is_near(noise.long_run_variance, fit)) break;
    fit = fit_under(noise.long_run_variance);
    if (fit.partition.breaks == breaks) break;
  }
  return is_near(chosen, fit) ? fit : fit_under(chosen);
}

}  // namespace structbreak
