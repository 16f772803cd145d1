#pragma once
#include <array>
#include <optional>

#include "structbreak/persistence.hpp"

namespace structbreak {

inline bool is_score(std::optional<PersistenceStatistic> statistic) {
  return statistic == PersistenceStatistic::kScore ||
         statistic == PersistenceStatistic::kSquaredScore;
}

/// Sums of t ratios or scores reject when small. Unset is such a sum at a known date.
inline Tail tail_of(std::optional<PersistenceStatistic> statistic) {
  const bool sums = !statistic || statistic == PersistenceStatistic::kInf ||
                    statistic == PersistenceStatistic::kScore;
  return sums ? Tail::kLower : Tail::kUpper;
}

/// The two terms of Kurozumi (2005, eq. 13), for a change after `date` observations. `u` comes from
/// `anchored`. With `demeaned` each regime's lagged levels lose their mean (ours, after eq. 16).
/// @throws InputError if the lags are collinear or fit exactly, or a regime is constant.
std::array<double, 2> root_scores(const VectorView& u, Index date, Index lags, bool demeaned);

}  // namespace structbreak
