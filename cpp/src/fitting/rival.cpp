#include "fitting/rival.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"

namespace structbreak {

namespace {

/// Stable samples with autoregressive errors reach this about once in a few hundred.
constexpr double kEvidentMargin = 12;

}  // namespace

SearchLimits rival_limits(const Design& design) {
  constexpr Index kMostRivalBreaks = 5;
  constexpr Index kRivalGrid = 50;
  const Index nobs = design.nobs();
  const Index shortest = std::min(std::max(nobs / 10, 2 * design.breaking() + 3), nobs);
  // With more parameters than half the observations, BIC no longer holds a fit back.
  const Index estimable = (nobs / 2 - design.size()) / (design.breaking() + 1);
  const Index breaks = std::min({kMostRivalBreaks, nobs / shortest - 1, estimable});
  return {std::max<Index>(breaks, 0), shortest, std::clamp<Index>(nobs / 10, 1, kUsualHighestOrder),
          kRivalGrid};
}

template <class V>
RivalChoice<V> choose_rival(BreakSearch<V>& search, V* residuals) {
  const Design& design = search.space().design();
  const Index nobs = design.nobs();
  const double penalty = break_penalty(design);
  const Index most = search.space().limits().breaks;
  search.start(most);
  RivalChoice<V> choice{0.0, -kInfinity};
  V unbroken = 0.0;
  for (Index breaks = 0; breaks <= most; ++breaks) {
    search.take_start(breaks);
    const V criterion = search.fit() + penalty * static_cast<double>(breaks);
    if (breaks == 0) unbroken = criterion;
    for (Index lane = 0; lane < kWidth<V>; ++lane) {
      const double margin = lane_of(unbroken, lane) - lane_of(criterion, lane);
      if (breaks > 0) {
        if (!(margin > lane_of(choice.margin, lane))) continue;
        lane_of(choice.margin, lane) = margin;
        lane_of(choice.breaks, lane) = static_cast<double>(breaks);
        if (margin <= 0) continue;
      }
      const V* found = search.residuals();
      for (Index t = 0; t < nobs; ++t) lane_of(residuals[t], lane) = lane_of(found[t], lane);
    }
  }
  return choice;
}

template RivalChoice<double> choose_rival(BreakSearch<double>&, double*);
template RivalChoice<Lanes> choose_rival(BreakSearch<Lanes>&, Lanes*);

Rival rival_of(const SearchSpace& space) {
  const Vector& y = space.design().residuals();
  BreakSearch<double> search(space);
  std::copy_n(y.data(), y.size(), search.response());
  Rival rival{{}, 0, Vector(y.size()), y};
  const RivalChoice<double> choice = choose_rival(search, rival.residuals.data());
  if (space.limits().breaks == 0) return rival;
  search.take_start(static_cast<Index>(choice.breaks));
  search.fit();
  std::copy_n(search.residuals(), y.size(), rival.broken_residuals.data());
  if (choice.margin > 0) rival.breaks = search.dates(0);
  rival.margin = choice.margin;
  return rival;
}

double break_penalty(const Design& design) {
  return static_cast<double>(design.breaking() + 1) * std::log(static_cast<double>(design.nobs()));
}

std::vector<Index> evident_breaks(const Rival& rival) {
  return rival.margin > kEvidentMargin ? rival.breaks : std::vector<Index>();
}

bool could_be_long_memory(const Design& design, double margin) {
  constexpr double kPersistent = 0.3;
  return margin <= kEvidentMargin && burg_model(design.residuals(), 1).partials[1] > kPersistent;
}

std::vector<Index> evident_breaks(const Design& design) {
  const SearchLimits limits = rival_limits(design);
  if (limits.breaks == 0) return {};
  return evident_breaks(rival_of(SearchSpace(design, limits)));
}

}  // namespace structbreak
