#include "fitting/penalised_dating.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/split_fit.hpp"
#include "numeric/constants.hpp"
#include "numeric/near_best.hpp"
#include "numeric/products.hpp"

namespace structbreak {
namespace {

Index count_of(const Partition& partition) { return static_cast<Index>(partition.breaks.size()); }

/// For a model in which the first `terms` terms break, and there are no others.
Partition pure_partition(const Design& design, const Vector& y, Index terms, double penalty,
                         Index min_size, const Simulation& simulation) {
  if (terms == design.size() && penalty >= design.ssr()) return {{}, design.ssr()};
  if (terms == 1 && design.constant() == 0)
    return traced(mean_costs(y, penalty, min_size, simulation), y, Matrix(), min_size);
  const auto x = design.basis().leftCols(terms);
  return traced(regression_costs(y, x, penalty, min_size, simulation), y, x, min_size);
}

/// Takes the dates and the fixed coefficients in turn, as `date_breaks` does.
Partition alternated(const Design& design, std::vector<Index> breaks, double penalty,
                     Index min_size, const Simulation& simulation) {
  Partition best{{}, kInfinity};
  const auto cost = [&](const Partition& fit) {
    return fit.ssr + penalty * static_cast<double>(count_of(fit));
  };
  while (true) {
    SplitFit fit(design, static_cast<Index>(breaks.size()), Deficiency::kAllow);
    fit.solve(breaks);
    Partition next{std::move(breaks), fit.ssr()};
    if (!(cost(next) < (1 - 1e-12) * cost(best))) return best;
    best = std::move(next);
    const Vector rest = design.residuals() - product(design.basis().rightCols(design.fixed()),
                                                     fit.parameters().tail(design.fixed()));
    breaks = pure_partition(design, rest, design.breaking(), penalty, min_size, simulation).breaks;
  }
}

}  // namespace

Partition penalised_partition(const Design& design, double penalty, Index min_size,
                              const Simulation& simulation) {
  penalty = std::min(penalty, 2 * design.ssr());
  Partition all_break =
      pure_partition(design, design.residuals(), design.size(), penalty, min_size, simulation);
  if (design.fixed() == 0) return all_break;
  Partition first = alternated(design, {}, penalty, min_size, simulation);
  Partition second = alternated(design, all_break.breaks, penalty, min_size, simulation);
  const double dearer = penalty * static_cast<double>(count_of(second) - count_of(first));
  return second.ssr + dearer < (1 - 1e-12) * first.ssr ? second : first;
}

PenaltySearch::PenaltySearch(const Design& design, Index min_size, const Simulation& simulation)
    : design_(design), min_size_(min_size), simulation_(simulation) {
  settled_[0] = hull_[0] = {{}, design.ssr()};
}

bool PenaltySearch::step_towards(Index breaks) {
  constexpr std::size_t kMostPasses = 60;
  if (minima_.size() >= kMostPasses) return false;
  const auto more = hull_.upper_bound(breaks);
  const auto& [fewer_count, fewer] = *std::prev(more);
  const Vector& y = design_.residuals();
  const auto nobs = static_cast<double>(y.size());
  double penalty = 0;
  if (more != hull_.end()) {
    // Under it the two neighbours tie (Haynes, Eckley and Fearnhead 2017).
    penalty = (fewer.ssr - more->second.ssr) / static_cast<double>(more->first - fewer_count);
  } else if (minima_.empty()) {
    const double variance =
        (y.tail(y.size() - 1) - y.head(y.size() - 1)).squaredNorm() / (2 * nobs);
    penalty = static_cast<double>(design_.size() + 1) * std::log(nobs) * variance;
  } else {
    penalty = minima_.begin()->first / 2;
  }
  // Past an exact fit, or where the least length binds, more breaks gain nothing.
  if (design_.is_exact(fewer.ssr) || !(penalty > 1e-6 * fewer.ssr / nobs)) return false;
  if (minima_.count(penalty) > 0) {
    if (!design_.is_mean()) return false;
    auto between = near_best_partition(y, breaks, penalty, min_size_, simulation_);
    if (between) settled_[breaks] = std::move(*between);
    return settled_.count(breaks) > 0;
  }
  const Partition found = penalised_partition(design_, penalty, min_size_, simulation_);
  minima_[penalty] = found.ssr + penalty * static_cast<double>(count_of(found));
  settled_.emplace(count_of(found), found);
  hull_.emplace(count_of(found), found);
  return true;
}

std::optional<Partition> PenaltySearch::with_count(Index breaks) {
  while (settled_.count(breaks) == 0) {
    if (!step_towards(breaks)) return std::nullopt;
  }
  return settled_[breaks];
}

double PenaltySearch::least_possible_ssr(Index breaks) const {
  if (const auto known = settled_.find(breaks); known != settled_.end()) return known->second.ssr;
  double least = 0;
  for (const auto& [penalty, minimum] : minima_)
    least = std::max(least, (1 - 1e-10) * minimum - penalty * static_cast<double>(breaks));
  return least;
}

std::optional<Partition> PenaltySearch::best_by(const CountCriterion& criterion, Index most) {
  while (true) {
    Index best = 0;
    double least = kInfinity;
    for (Index breaks = 0; breaks <= most; ++breaks) {
      const double bound = criterion(breaks, least_possible_ssr(breaks));
      if (!(bound < least)) continue;
      least = bound;
      best = breaks;
    }
    if (settled_.count(best) > 0) return settled_[best];
    if (!step_towards(best)) return std::nullopt;
  }
}

}  // namespace structbreak
