#pragma once
// Several dates for a cost that has no dynamic programme, by moving one date at a time.
#include <functional>
#include <optional>
#include <vector>

#include "structbreak/types.hpp"

namespace structbreak {

using Dates = std::vector<Index>;

struct DateSearch {
  /// The cost with one more break after 0..T observations; infinite where there is no room.
  std::function<Vector(const Dates& held)> costs;
  /// Dates for a number of breaks by another route, from which the rounds start as well.
  std::function<Dates(Index breaks)> start;
};

/// The dates for one break more than `held`, which must fit the sample.
Dates with_one_more(const DateSearch& search, const Dates& held);

Dates best_dates(const DateSearch& search, Index breaks);

/// All but one.
Dates without(Dates dates, std::size_t which);

/// Whether a date lies `min_size` from both ends and from each held date.
bool has_room(Index date, const Dates& held, Index nobs, Index min_size);

/// 0, the dates, and T.
Dates edges_of(const Dates& dates, Index nobs);

}  // namespace structbreak
