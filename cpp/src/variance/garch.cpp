#include "variance/garch.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/mean_partition.hpp"
#include "variance/noise_checks.hpp"

namespace structbreak {
namespace {

/// The sum of log h_t + e_t^2 / h_t.
double garch_deviance(const Garch& model, const Vector& errors) {
  constexpr Index kTermsALog = 16;  // Their product cannot overflow.
  double sum = 0;
  double variance = 1;
  for (Index first = 0; first < errors.size(); first += kTermsALog) {
    double product = 1;
    for (Index t = first; t < std::min(first + kTermsALog, errors.size()); ++t) {
      product *= variance;
      sum += square(errors[t]) / variance;
      variance = model.next(variance, errors[t]);
    }
    sum += std::log(product);
  }
  return sum;
}

struct SpreadRegimes {
  Vector standardized;
  double gain = 0;  ///< As `Garch::gain`.
  Index breaks = 0;
};

SpreadRegimes spread_regimes(const Vector& errors) {
  const Index nobs = errors.size();
  const Index shortest = std::max<Index>(nobs / 10, 5);
  const Index most = std::clamp<Index>(nobs / shortest - 1, 0, 3);
  const double penalty = 2 * std::log(static_cast<double>(nobs));
  SpreadRegimes best{errors};
  if (most == 0) return best;
  for (Partition& partition : mean_partitions(errors.cwiseAbs(), most, shortest, 0, {})) {
    SpreadRegimes own{errors, 0, static_cast<Index>(partition.breaks.size())};
    partition.breaks.push_back(nobs);
    Index start = 0;
    for (const Index end : partition.breaks) {
      auto regime = own.standardized.segment(start, end - start);
      const auto rows = static_cast<double>(regime.size());
      const double variance = std::max(regime.squaredNorm() / rows, kEpsilon);
      regime /= std::sqrt(variance);
      own.gain -= rows * std::log(variance);
      start = end;
    }
    if (own.gain - best.gain > penalty * static_cast<double>(own.breaks - best.breaks)) best = own;
  }
  return best;
}

}  // namespace

Vector unit_mean_square(const Vector& errors) {
  const double size = std::sqrt(errors.squaredNorm() / static_cast<double>(errors.size()));
  return size > 0 ? Vector(errors / size) : errors;
}

Garch fit_garch(const Vector& errors) {
  constexpr std::array kPersistences{0.3, 0.5, 0.7, 0.8, 0.85, 0.9, 0.93, 0.95, 0.97, 0.98, 0.99};
  constexpr std::array kAlphas{0.03, 0.06, 0.1, 0.15, 0.2, 0.3};
  Garch best;
  const double constant = garch_deviance(best, errors);
  for (const double persistence : kPersistences) {
    for (const double alpha : kAlphas) {
      Garch model{alpha, persistence - alpha};
      model.gain = constant - garch_deviance(model, errors);
      if (model.gain > best.gain) best = model;
    }
  }
  return best;
}

SpreadChecks check_spread(const Vector& innovations) {
  constexpr double kClearGain = 4;
  constexpr double kKurtosisDeviations = 2.5;
  const auto nobs = static_cast<double>(innovations.size());
  const Vector errors = unit_mean_square(innovations);
  const SpreadRegimes regimes = spread_regimes(errors);
  const Vector left = unit_mean_square(regimes.standardized);
  const double whole = fit_garch(errors).gain;
  const double further = std::log(nobs) * static_cast<double>(regimes.breaks - 1);
  SpreadChecks checks;
  checks.clusters = whole > kClearGain && (regimes.breaks == 0 || whole > regimes.gain - further ||
                                           fit_garch(left).gain > kClearGain);
  checks.lead = regimes.gain - whole;
  checks.fat_tails = excess_kurtosis_ratio(left) > kKurtosisDeviations;
  return checks;
}

}  // namespace structbreak
