#pragma once
#include <functional>
#include <string>

#include "numeric/roots.hpp"
#include "structbreak/distributions.hpp"

namespace structbreak {

/// The law of a positive variable S.
struct Survival {
  RealFunction beyond;  ///< P(S > x), asked only for finite x > 0.
  double typical;       ///< Where the search for a quantile starts,
  double spread;        ///< and its first step, as a share of `typical`.
};

/// The law of S (upper tail) or of -S (lower tail), through the cache. It remembers its critical
/// values at the usual levels.
Law cached_exact_law(const std::string& key, Tail tail, const std::function<Survival()>& make);

/// For formulas with an absolute error, which could otherwise make p-values near 1 rise and fall.
inline double settled_near_one(double probability) {
  return probability > 1 - 1e-9 ? 1 : probability;
}

/// @throws InputError unless `df` is a number of restrictions that the laws can handle.
void check_df(Index df);

}  // namespace structbreak
