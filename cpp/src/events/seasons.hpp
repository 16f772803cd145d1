#pragma once
// Which seasons a series has, as sines and cosines, and whether their pattern changed.
#include <optional>
#include <vector>

#include "events/event_problem.hpp"
#include "inputs/rhythm.hpp"

namespace structbreak {

/// A new pattern from `start` on, in the first harmonics of one cycle.
struct PatternChange {
  std::size_t cycle = 0;
  Index harmonics = 0;
  Index start = 0;
};

struct Seasons {
  std::vector<Index> harmonics;  ///< For each cycle.
  std::vector<PatternChange> changes{};
};

Matrix season_columns(const std::vector<Cycle>& cycles, const Seasons& seasons, Index nobs);

/// The seasons in a form that outlives their sample.
std::vector<SeasonalWaves> waves_of(const std::vector<Cycle>& cycles, const Seasons& seasons);

/// Their columns on any timeline that starts as the sample's did.
Matrix wave_columns(const std::vector<SeasonalWaves>& waves, const Timeline& timeline, Index nobs);

/// The harmonics that BIC chooses beside `model`, at least `fewest` for each cycle.
Seasons choose_seasons(EventProblem problem, EventModel model, const std::vector<Cycle>& cycles,
                       Index fewest);

/// The most promising further change in the pattern, if any could pay its price.
std::optional<Seasons> propose_pattern_change(EventProblem problem, EventModel model,
                                              const std::vector<Cycle>& cycles, Seasons seasons);

/// The whole period at which `changes`, the differences of a series with no calendar, repeat.
std::optional<Index> hidden_period(const Vector& changes);

}  // namespace structbreak
