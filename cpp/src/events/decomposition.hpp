#pragma once
// From a chosen model to sizes, intervals and fitted values in the user's units.
#include <string>
#include <vector>

#include "events/study.hpp"

namespace structbreak {

/// A decomposition, with what its sentences and the report's tests need beside.
struct Reading : Decomposition {
  EventModel model;
  bool exact = false;
  Index large_shocks = 0;  ///< Changes that the model absorbs, and that are no events.
  Vector cleaned;          ///< `adjusted`, in logarithms if the form is.
  Vector path;             ///< `baseline`, likewise.
};

/// Drops the breaks that do not earn their full price, and gives one date to a step and a turn that
/// the data cannot set apart.
EventModel settled(const Study& study, const EventModel& model);

Reading read_model(const VectorView& y, const Study& study, const EventModel& model);

}  // namespace structbreak
