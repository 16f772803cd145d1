#include "fitting/date_rounds.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numeric/constants.hpp"

namespace structbreak {
namespace {

struct CostedDates {
  Dates dates;
  double cost = kInfinity;
};

CostedDates with_best_added(const DateSearch& search, Dates held) {
  const Vector costs = search.costs(held);
  const double least = costs.minCoeff();
  if (std::isinf(least)) return {};
  Index date = 0;
  while (costs[date] > least + 1e-12 * std::abs(least)) ++date;
  held.insert(std::upper_bound(held.begin(), held.end(), date), date);
  return {std::move(held), least};
}

CostedDates after_rounds(const DateSearch& search, CostedDates best) {
  constexpr int kMostRounds = 20;
  for (int round = 0; round < kMostRounds; ++round) {
    const Dates before = best.dates;
    for (std::size_t i = 0; i < before.size(); ++i) {
      CostedDates moved = with_best_added(search, without(best.dates, i));
      if (!moved.dates.empty()) best = std::move(moved);
    }
    if (best.dates == before) break;
  }
  return best;
}

}  // namespace

Dates with_one_more(const DateSearch& search, const Dates& held) {
  CostedDates added = with_best_added(search, held);
  if (held.empty() && !added.dates.empty()) return added.dates;
  added = after_rounds(search, std::move(added));
  const CostedDates other =
      after_rounds(search, {search.start(static_cast<Index>(held.size()) + 1)});
  const bool better = added.dates.empty() || other.cost < added.cost - 1e-12 * std::abs(added.cost);
  return better ? other.dates : added.dates;
}

Dates best_dates(const DateSearch& search, Index breaks) {
  Dates dates;
  for (Index i = 0; i < breaks; ++i) dates = with_one_more(search, dates);
  return dates;
}

Dates without(Dates dates, std::size_t which) {
  dates.erase(dates.begin() + static_cast<Index>(which));
  return dates;
}

bool has_room(Index date, const Dates& held, Index nobs, Index min_size) {
  const auto near = [=](Index other) { return std::abs(other - date) < min_size; };
  return date >= min_size && date <= nobs - min_size &&
         std::none_of(held.begin(), held.end(), near);
}

Dates edges_of(const Dates& dates, Index nobs) {
  Dates edges{0};
  edges.insert(edges.end(), dates.begin(), dates.end());
  edges.push_back(nobs);
  return edges;
}

}  // namespace structbreak
