#pragma once
#include <functional>

#include "fitting/break_search.hpp"
#include "resampling/wild_sieve.hpp"

namespace structbreak {

/// Samples like a fit with breaks: its fitted values plus a wild sieve of its residuals.
class LikelihoodDraws {
 public:
  /// The work on the draws that fill the lanes of a search's response.
  using Statistic = std::function<void(BreakSearch<Lanes>& search, const DrawBatch& batch)>;

  /// Breaks that `null` lacks would inflate the order and the shocks, so those come from the
  /// residuals of a `rival`.
  /// Each `stage` has its own random streams.
  LikelihoodDraws(const SearchSpace& space, const LikelihoodFit& null, const Vector& rival,
                  Index order, Index stage, const Simulation& simulation);

  /// Valid while `*this` lives.
  [[nodiscard]] Bootstrap bootstrap(Index statistics, Statistic statistic) const;

 private:
  const SearchSpace& space_;
  Index stage_;
  Vector fitted_;
  Vector spread_;  // The sieve draws the errors over this.
  WildSieve sieve_;
};

}  // namespace structbreak
