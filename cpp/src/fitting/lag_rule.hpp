#pragma once
#include "structbreak/types.hpp"

namespace structbreak {

/// floor(12 (T / 100)^(1/4)) (Schwert 1989).
Index schwert_lags(Index nobs);

/// Schwert's lags, or as many as a regime of `shortest` observations can carry.
Index default_max_lags(Index nobs, Index shortest);

/// Kurozumi's rule: from `max_lags` down, the first number of lagged differences whose last one is
/// significant at 5% on the common sample, or 0. @throws InputError if y has no noise.
Index select_lags(const VectorView& y, bool trend, Index max_lags);

}  // namespace structbreak
