#pragma once
#include "numeric/messages.hpp"
#include "structbreak/persistence.hpp"

namespace structbreak {

/// @throws InputError if `lags` or `max_lags` is out of range, or both are given.
inline void check_lag_options(const AdfGlsOptions& options) {
  constexpr Index kMostLags = 1000;
  require(!options.lags || !options.max_lags,
          "Give lags or max_lags, not both: max_lags bounds a search that lags replaces.");
  const Index given = options.lags.value_or(options.max_lags.value_or(0));
  require(given >= 0 && given <= kMostLags, options.lags ? "lags" : "max_lags",
          " must be from 0 to ", kMostLags, ", not ", given, ".");
}

}  // namespace structbreak
