#pragma once
// What residuals show about their noise: how to model it, and whether a law for independent errors
// fits. The thresholds are ours.
#include "variance/burg.hpp"

namespace structbreak {

/// Autoregressive coefficients that sum to this cannot be told from a unit root.
inline constexpr double kDoubtfulPersistence = 0.85;

/// The longest lag beyond the usual orders at which the residuals repeat themselves, as monthly
/// ones do at 12; 0 if there is none.
Index seasonal_lag(const Vector& residuals);

/// The order of a bootstrap's autoregression: by AIC, and long enough for a season.
Index noise_order(const Vector& residuals);

/// The same for residuals that have lost some breaks, and with them part of their memory: at least
/// 3 if any is left.
Index cautious_order(const Vector& residuals);

/// The kurtosis above a normal's, in standard errors.
double excess_kurtosis_ratio(const Vector& innovations);

bool is_serially_correlated(const Vector& residuals);

/// The CUSUM statistic of an uncorrelated series.
double bridge_extent(const Vector& series);

/// By that statistic, at 2%.
inline bool level_moves(const Vector& series) { return bridge_extent(series) > 1.5; }

inline bool spread_moves(const Vector& innovations) { return level_moves(innovations.cwiseAbs()); }

}  // namespace structbreak
