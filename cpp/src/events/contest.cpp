#include "events/contest.hpp"

#include <algorithm>
#include <cmath>

#include "events/event_prices.hpp"
#include "events/event_regression.hpp"
#include "events/event_search.hpp"
#include "events/staircase.hpp"

namespace structbreak {
namespace {

constexpr Index kStairOutliers = 8;
// From white noise, steps would only trace a series as persistent as this. A turn may explain it.
constexpr double kAllButWandering = 0.97;

void keep_better(EventModel& best, const EventModel& other) {
  if (other.criterion < best.criterion - 1e-7) best = other;
}

/// The steps that `staircase` sees once the trend, the season and the outliers of `guide` are gone.
/// Nothing if they are far from the criterion `to_beat`.
std::optional<EventModel> stair_start(const EventProblem& problem, const EventModel& guide,
                                      bool trend, double to_beat) {
  if (!problem.allows(EventKind::kLevel)) return {};
  const EventRegression::Parts parts = EventRegression(problem, guide).parts();
  Vector values = problem.values - parts.outliers - parts.regressors - parts.season;
  if (trend) values -= parts.line;
  const Staircase stairs = staircase(problem, values);
  if (count_breaks(stairs.onsets) < 2) return {};
  EventModel start{trend, {}, outliers_among(guide.onsets)};
  start.onsets.insert(start.onsets.end(), stairs.onsets.begin(), stairs.onsets.end());
  const double spread = stairs.ssr / problem.shocks + problem.grid_variance;
  const double rough =
      problem.shocks * std::log(spread + square(problem.resolution)) +
      model_price(problem, trend, {}, start.onsets, problem.x.cols() + problem.season.cols());
  // Under white noise the staircase is within a few events of its own best.
  if (rough > to_beat + 2 * problem.price) return {};
  // The search adds outliers as it needs them, and a long list would slow it.
  if (static_cast<Index>(stairs.onsets.size()) - count_breaks(stairs.onsets) > kStairOutliers) {
    const auto added = start.onsets.end() - static_cast<Index>(stairs.onsets.size());
    start.onsets.erase(
        std::remove_if(added, start.onsets.end(), [](Onset one) { return !one.is_break(); }),
        start.onsets.end());
  }
  return start;
}

EventModel best_stationary(const EventProblem& problem, bool trend, const EventModel& wandering,
                           double to_beat) {
  const EventModel white{trend, {}, outliers_among(wandering.onsets)};
  const EventModel fitted = refitted(problem, white);
  const bool hopeless = problem.is_very_long() && fitted.filter.persistence() > kAllButWandering &&
                        fitted.criterion > to_beat;
  EventModel best = hopeless ? fitted : descend(problem, fitted);
  if (problem.is_very_long() && best.filter.persistence() < 0.05) return best;
  if (fitted.filter.parameters() > 0 && (trend || fitted.filter.persistence() < kAllButWandering) &&
      !problem.is_very_long()) {
    keep_better(best, thinned(problem, descend(problem, white)));
  }
  if (count_breaks(wandering.onsets) > 0) {
    const EventModel start = refitted(problem, {trend, {}, wandering.onsets});
    keep_better(best, thinned(problem, descend(problem, start)));
  }
  if (const auto start = stair_start(problem, best, trend, std::min(to_beat, best.criterion))) {
    keep_better(best, thinned(problem, descend(problem, *start)));
  }
  return best;
}

EventModel best_wandering(const EventProblem& problem, bool trend, const Onsets& outliers) {
  // A wild value would pass for noise about a slow level, so the first round has a fixed filter.
  EventModel best = thinned(problem, descend(problem, {trend, {true, 0.4}, outliers}));
  if (problem.is_very_long()) return best;
  const EventModel plain = refitted(problem, {trend, {true}, outliers_among(best.onsets)});
  keep_better(best, descend(problem, plain));
  return best;
}

}  // namespace

const EventModel& FormContest::best() const {
  const EventModel* best = &models.front();
  for (const EventModel& model : models) {
    if (model.criterion < best->criterion - 1e-7) best = &model;
  }
  return *best;
}

const EventModel* FormContest::find(bool trend, bool unit_root) const {
  for (const EventModel& model : models) {
    if (model.trend == trend && model.filter.unit_root == unit_root) return &model;
  }
  return nullptr;
}

FormContest hold_contest(const EventProblem& problem, std::optional<bool> trend,
                         const Onsets& outliers) {
  FormContest contest;
  std::vector<EventModel> wandering;
  double to_beat = kInfinity;
  for (const bool with_trend : {false, true}) {
    if (trend.value_or(with_trend) != with_trend) continue;
    wandering.push_back(best_wandering(problem, with_trend, outliers));
    to_beat = std::min(to_beat, wandering.back().criterion);
  }
  for (const EventModel& walk : wandering) {
    contest.models.push_back(best_stationary(problem, walk.trend, walk, to_beat));
  }
  contest.models.insert(contest.models.end(), wandering.begin(), wandering.end());
  return contest;
}

}  // namespace structbreak
