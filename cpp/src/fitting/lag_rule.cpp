#include "fitting/lag_rule.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/dickey_fuller.hpp"
#include "numeric/messages.hpp"

namespace structbreak {

Index schwert_lags(Index nobs) {
  return static_cast<Index>(12 * std::sqrt(std::sqrt(static_cast<double>(nobs) / 100)) + 1e-9);
}

Index default_max_lags(Index nobs, Index shortest) {
  return std::max<Index>(0, std::min({schwert_lags(nobs), shortest / 2 - 1, shortest - 4}));
}

Index select_lags(const VectorView& y, bool trend, Index max_lags) {
  constexpr double kTwoSidedFivePercent = 1.959963984540054;
  if (max_lags == 0) return 0;
  const Deterministic terms = trend ? Deterministic::kTrend : Deterministic::kLevel;
  const Index needed = DickeyFuller::min_size(terms, max_lags);
  require(y.size() >= needed, "max_lags = ", max_lags, " needs ", needed,
          " observations, and y has ", y.size(), ". Use max_lags = ",
          std::max<Index>(0, (y.size() - DickeyFuller::min_size(terms, 0)) / 2), " or less.");
  const DickeyFuller fits(y, terms, max_lags);
  require(fits.is_regular(max_lags), "The lags cannot be selected: after ", Observation{max_lags},
          ", y follows its own past exactly or its lags are collinear, as when it is constant or "
          "periodic. If y does hold noise, give lags or a max_lags below ",
          max_lags, ".");
  Index lags = max_lags;
  while (lags > 0 && std::abs(fits.last_lag_t_ratio(lags)) <= kTwoSidedFivePercent) --lags;
  return lags;
}

}  // namespace structbreak
