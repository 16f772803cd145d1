#pragma once
// The search for the best events and filter, from a given start.
#include "events/event_problem.hpp"

namespace structbreak {

/// The same events, with the filter fitted to the noise that they leave.
EventModel refitted(const EventProblem& problem, EventModel model);

/// The same, after each break has moved to its best date. None changes its kind.
EventModel redated(const EventProblem& problem, const EventModel& model);

/// Adds, drops and moves events, and refits the filter, until the criterion stops falling.
/// Whether there is a trend or a unit root does not change.
EventModel descend(const EventProblem& problem, EventModel start, int rounds = 4);

/// The best of `model` and those with fewer of its breaks, each with a filter of its own. A filter
/// that was fitted beside false breaks hides the persistence that they stand for.
EventModel thinned(const EventProblem& problem, const EventModel& model);

/// Without the events that do not earn the full price, which the criterion discounts.
EventModel pruned(const EventProblem& problem, const EventModel& model);

}  // namespace structbreak
