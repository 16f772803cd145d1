#include "variance/yule_walker.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/lanes.hpp"

namespace structbreak {
namespace {

double lag_sum(const Vector& series, Index lag) {
  return lag < series.size() ? dot(series.data(), series.data() + lag, series.size() - lag) : 0;
}

}  // namespace

Index short_lags(Index nobs) {
  return static_cast<Index>(4 * std::sqrt(std::sqrt(static_cast<double>(nobs) / 100)) + 1e-9);
}

double bartlett_variance(const Vector& residuals, Index lags) {
  double sum = lag_sum(residuals, 0);
  for (Index j = 1; j <= lags; ++j) {
    sum += 2 * (1 - static_cast<double>(j) / static_cast<double>(lags + 1)) * lag_sum(residuals, j);
  }
  return sum / static_cast<double>(residuals.size());
}

Vector yule_walker(const Vector& residuals, Index highest, double penalty) {
  Vector sums(highest + 1);
  for (Index j = 0; j <= highest; ++j) sums[j] = lag_sum(residuals, j);
  Vector phi = Vector::Zero(highest);
  Vector best;
  double variance = sums[0];
  double least = 0;
  for (Index p = 1; p <= highest && variance > kEpsilon * sums[0]; ++p) {
    double left = sums[p];
    for (Index j = 1; j < p; ++j) left -= phi[j - 1] * sums[p - j];
    const double partial = left / variance;
    const Vector reversed = phi.head(p - 1).reverse();
    phi.head(p - 1) -= partial * reversed;
    phi[p - 1] = partial;
    variance *= 1 - square(partial);
    const double criterion = static_cast<double>(residuals.size()) * std::log(variance / sums[0]) +
                             penalty * static_cast<double>(p);
    if (criterion < least) best = phi.head(p);
    least = std::min(least, criterion);
  }
  return best;
}

Vector filtered(const Vector& series, const Vector& phi) {
  Vector errors = series;
  for (Index j = 1; j <= std::min(phi.size(), series.size()); ++j) {
    subtract_multiple(errors.data() + j, phi[j - 1], series.data(), series.size() - j);
  }
  return errors;
}

}  // namespace structbreak
