#pragma once
// The cycles that a calendar suggests.
#include <optional>
#include <string>
#include <vector>

#include "inputs/calendar.hpp"
#include "structbreak/timeline.hpp"

namespace structbreak {

struct Cycle {
  std::string name;      ///< As in "a yearly season"; empty if it has none.
  double period = 0;     ///< In observations.
  Vector phases;         ///< Of each observation, in turns.
  Index harmonics = 0;   ///< The most that are worth trying.
  bool regular = false;  ///< Whether it repeats after a whole number of rows, holidays aside.
  Vector mask{};         ///< If not empty, the cycle acts only where this is 1.
};

struct Rhythm {
  bool known = false;   ///< Whether the calendar says which cycles there can be.
  double per_year = 0;  ///< Observations; 0 if unknown.
  std::vector<Cycle> cycles;
};

/// From a calendar in order of time, and the `frequency` that an R time series states.
Timeline timeline_of(const Calendar& calendar, std::optional<double> frequency);

/// A cycle of `period` rows.
Cycle counted_cycle(double period, Index nobs);

/// Only cycles that the sample holds twice are listed.
/// @throws InputError if the timeline does not fit the sample.
Rhythm rhythm_of(const Timeline& timeline, Index nobs);

}  // namespace structbreak
