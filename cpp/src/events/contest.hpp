#pragma once
// The contest between a steady level, a trend and a random walk, each with its own best events.
#include <optional>
#include <vector>

#include "events/event_problem.hpp"

namespace structbreak {

struct FormContest {
  std::vector<EventModel> models;  ///< One for each form that is allowed, the plainest first.

  [[nodiscard]] const EventModel& best() const;
  /// Nothing if the form was ruled out.
  [[nodiscard]] const EventModel* find(bool trend, bool unit_root) const;
};

/// Each form is searched from several starts, so that steps and persistence do not hide each other.
/// Every start has the `outliers`.
FormContest hold_contest(const EventProblem& problem, std::optional<bool> trend,
                         const Onsets& outliers = {});

}  // namespace structbreak
