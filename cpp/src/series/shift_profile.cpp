#include "series/shift_profile.hpp"

#include <algorithm>

#include "numeric/scaling.hpp"

namespace structbreak {

ShiftProfile::ShiftProfile(Index length, double trim) : nobs(length), dates() {
  dates.first = std::max<Index>(trimmed_size(trim, nobs), 1);
  dates.last = nobs - dates.first;
  early_means.resize(dates.count());
  late_means.resize(dates.count());
  balances.resize(dates.count());
  for (Index k = dates.first; k <= dates.last; ++k) {
    balances[k - dates.first] =
        static_cast<double>(k) * static_cast<double>(nobs - k) / static_cast<double>(nobs);
  }
}

void ShiftProfile::fit(const VectorView& y) {
  const Index edge = dates.first;
  const Index count = dates.count();
  early_level = careful_mean(y.head(edge));
  late_level = careful_mean(y.tail(edge));
  double early = (y.head(edge - 1).array() - early_level).sum();
  double late = (y.tail(edge - 1).array() - late_level).sum();
  for (Index i = 0; i < count; ++i) {
    early += y[edge - 1 + i] - early_level;
    late += y[nobs - edge - i] - late_level;
    const double share = 1 / static_cast<double>(edge + i);
    early_means[i] = early * share;
    late_means[count - 1 - i] = late * share;
  }
  const double levels = late_level - early_level;
  gains = balances.array() * ((late_means - early_means).array() + levels).square();
  best = earliest_maximum(gains.data(), count);
  shift = (late_means[best] - early_means[best]) + levels;
  residuals = regime_residuals(y, {break_index()});
  least_ssr = residuals.squaredNorm();
}

}  // namespace structbreak
