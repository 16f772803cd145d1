#include "variance/noise_checks.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"

namespace structbreak {
namespace {

/// A smaller autocorrelation moves a 5% test's level by about a point, however significant it is.
constexpr double kHarmlessCorrelation = 0.03;

double correlation_bound(double deviations, Index nobs) {
  return std::max(deviations / std::sqrt(static_cast<double>(nobs)), kHarmlessCorrelation);
}

/// The order up to 5 with the least criterion.
Index order_by(double penalty, const Vector& residuals) {
  Burg<double> burg(residuals.size());
  burg.fit(residuals.data(), std::clamp<Index>(residuals.size() / 4, 1, kUsualHighestOrder));
  ArModel<double> model;
  burg.choose(penalty, model);
  return model.highest;
}

}  // namespace

Index seasonal_lag(const Vector& residuals) {
  constexpr Index kFewestCycles = 4;
  struct Season {
    Index lag;
    double deviations;  ///< Months are the commonest season, and need the least evidence.
  };
  constexpr std::array<Season, 4> kSeasons{{{24, 3}, {12, 2}, {7, 3}, {6, 3}}};
  const Index longest = std::min(residuals.size() / kFewestCycles, kSeasons[0].lag);
  if (longest <= kUsualHighestOrder) return 0;
  const ArModel<double> model = burg_model(residuals, longest);
  for (const auto& [lag, deviations] : kSeasons) {
    if (lag > longest) continue;
    if (model.partials[lag] > correlation_bound(deviations, residuals.size())) return lag;
  }
  return 0;
}

Index noise_order(const Vector& residuals) {
  const Index season = seasonal_lag(residuals);
  return season > 0 ? season + 1 : order_by(2, residuals);
}

Index cautious_order(const Vector& residuals) {
  constexpr Index kCautiousOrder = 3;
  const Index nobs = residuals.size();
  const bool remembers = burg_model(residuals, 1).partials[1] > correlation_bound(1.645, nobs);
  return std::max(noise_order(residuals), remembers ? std::min(kCautiousOrder, nobs / 4) : 1);
}

double excess_kurtosis_ratio(const Vector& innovations) {
  const auto nobs = static_cast<double>(innovations.size());
  const double kurtosis =
      nobs * innovations.array().square().square().sum() / square(innovations.squaredNorm());
  return (kurtosis - 3) / std::sqrt(24 / nobs);
}

bool is_serially_correlated(const Vector& residuals) {
  const Index nobs = residuals.size();
  const Index order = order_by(std::log(static_cast<double>(nobs)), residuals);
  const double last = burg_model(residuals, order).partials[order];
  // Fitting makes residuals a little negatively correlated, and that raises no false alarm.
  return last > correlation_bound(1.645, nobs) || -last > correlation_bound(2.5, nobs) ||
         seasonal_lag(residuals) > 0;
}

double bridge_extent(const Vector& series) {
  const Vector centred = series.array() - series.mean();
  double sum = 0;
  double largest = 0;
  for (Index t = 0; t < centred.size(); ++t)
    largest = std::max(largest, std::abs(sum += centred[t]));
  return largest > 0 ? largest / centred.norm() : 0;
}

}  // namespace structbreak
