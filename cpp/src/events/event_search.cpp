#include "events/event_search.hpp"

#include <algorithm>

#include "events/event_regression.hpp"

namespace structbreak {
namespace {

constexpr int kStepsPastBest = 2;  // The first edge of a dip gains little alone.
constexpr int kAddedInRound = 8;   // More would trace persistence that the next filter explains.
constexpr Index kFewBreaks = 6;
constexpr std::size_t kFewOutliers = 8;

bool same_events(Onsets one, Onsets other) {
  std::sort(one.begin(), one.end());
  std::sort(other.begin(), other.end());
  return one == other;
}

/// The event that adds least to the fit, and the squared t ratio of its size.
std::pair<std::size_t, double> weakest_event(const EventRegression& fit, bool breaks_only) {
  const Vector variances = fit.event_variances();
  const Vector sizes = fit.coefficients().tail(variances.size());
  std::pair<std::size_t, double> weakest{0, kInfinity};
  for (Index i = 0; i < sizes.size(); ++i) {
    const double loss = square(sizes[i]) / variances[i];
    if (loss < weakest.second && (!breaks_only || fit.onsets()[i].is_break())) weakest = {i, loss};
  }
  return {weakest.first, weakest.second / fit.variance()};
}

/// Takes out each break in turn, and puts in the best event. Returns whether any moved.
bool move_breaks(EventRegression& fit, bool keep_kinds = false) {
  bool moved = false;
  for (const Onset onset : Onsets(fit.onsets())) {
    const auto place = std::find(fit.onsets().begin(), fit.onsets().end(), onset);
    if (!onset.is_break() || place == fit.onsets().end()) continue;
    fit.drop(place - fit.onsets().begin());
    const auto best = fit.best_candidate(keep_kinds ? std::optional(onset.kind) : std::nullopt);
    if (best && fit.add(*best)) {
      moved = moved || !(*best == onset);
    } else {
      fit.add(onset);
    }
  }
  return moved;
}

/// Forward and then backward selection under one filter. It leaves `fit` at the best set seen.
void select_events(const EventProblem& problem, EventRegression& fit) {
  EventModel best = fit.model();
  const auto improves = [&](bool move) {
    const Index breaks = count_breaks(fit.onsets());
    // Only a set that is nearly the best is worth the moves.
    if (move && breaks > 0 && breaks <= kFewBreaks &&
        fit.criterion() < best.criterion + problem.price / 2) {
      move_breaks(fit);
    }
    if (!(fit.criterion() < best.criterion - 1e-7)) return false;
    best = fit.model();
    return true;
  };
  int past = 0;
  for (int added = 0; added < kAddedInRound && past < kStepsPastBest && !fit.is_exact(); ++added) {
    if (static_cast<Index>(fit.onsets().size()) >= problem.most_events()) break;
    // In a very long series the wildest values were set aside, and the rest do no harm.
    const bool enough =
        problem.is_very_long() && outliers_among(fit.onsets()).size() >= kFewOutliers;
    const auto candidate = fit.best_candidate({}, /*outliers=*/!enough);
    if (!candidate || !fit.add(*candidate)) break;
    past = improves(candidate->is_break() && count_breaks(fit.onsets()) > 1) ? 0 : past + 1;
  }
  while (!fit.onsets().empty() && fit.onsets().size() + kStepsPastBest > best.onsets.size()) {
    const std::size_t weakest = weakest_event(fit, false).first;
    const bool was_break = fit.onsets()[weakest].is_break();
    fit.drop(weakest);
    improves(was_break && !same_events(fit.onsets(), best.onsets));
  }
  fit.assign(best.onsets);
  for (int pass = 0; pass < 3 && move_breaks(fit); ++pass) {
  }
}

NoiseFilter filter_after(const EventProblem& problem, const EventRegression& fit, bool unit_root) {
  if (fit.is_exact()) return {unit_root};
  return fit_filter(fit.noise(), problem.weights, unit_root, problem.season_lag);
}

void poll(const EventProblem& problem) {
  if (problem.progress && !problem.progress(0, 1)) throw Cancelled();
}

}  // namespace

EventModel refitted(const EventProblem& problem, EventModel model) {
  poll(problem);
  const EventRegression before(problem, model);
  model.filter = filter_after(problem, before, model.filter.unit_root);
  const EventModel after = EventRegression(problem, model).model();
  return after.criterion <= before.criterion() ? after : before.model();
}

EventModel redated(const EventProblem& problem, const EventModel& model) {
  EventRegression fit(problem, refitted(problem, model));
  move_breaks(fit, true);
  return refitted(problem, fit.model());
}

EventModel descend(const EventProblem& problem, EventModel start, int rounds) {
  EventModel best = start;
  best.criterion = kInfinity;
  for (int round = 0; round <= rounds; ++round) {
    poll(problem);
    EventRegression fit(problem, start);
    if (round < rounds) select_events(problem, fit);
    if (!(fit.criterion() < best.criterion)) break;
    best = fit.model();
    if (round > 0 && same_events(start.onsets, best.onsets)) break;
    start = best;
    start.filter = filter_after(problem, fit, best.filter.unit_root);
    if (start.filter.parameters() == 0 && best.filter.parameters() == 0 &&
        static_cast<int>(best.onsets.size()) < kAddedInRound - kStepsPastBest) {
      break;
    }
  }
  return best;
}

EventModel thinned(const EventProblem& problem, const EventModel& model) {
  EventModel best = model;
  EventModel fewer = model;
  while (count_breaks(fewer.onsets) > 0 && fewer.criterion < best.criterion + problem.price) {
    EventRegression fit(problem, fewer);
    // A long list sheds a share at a time, so that the work does not grow with its cube.
    for (Index left = 1 + count_breaks(fewer.onsets) / kFewBreaks; left > 0; --left) {
      fit.drop(weakest_event(fit, true).first);
    }
    move_breaks(fit);
    fewer = fit.model();
    fewer.filter = filter_after(problem, fit, model.filter.unit_root);
    fewer = EventRegression(problem, fewer).model();
    if (fewer.criterion < best.criterion) best = fewer;
  }
  return best;
}

EventModel pruned(const EventProblem& problem, const EventModel& model) {
  EventRegression fit(problem, model);
  while (count_breaks(fit.onsets()) > 2 && !fit.is_exact()) {
    const auto [weakest, ratio] = weakest_event(fit, true);
    if (ratio >= 2 * problem.price) break;
    // Its neighbours may make up for it by moving.
    const Onsets before = fit.onsets();
    const double variance = fit.variance();
    const double ssr = fit.shocks().squaredNorm();
    fit.drop(weakest);
    move_breaks(fit, true);
    if (fit.shocks().squaredNorm() - ssr < problem.price * variance) continue;
    fit.assign(before);
    break;
  }
  if (fit.onsets().size() == model.onsets.size()) return model;
  return redated(problem, fit.model());
}

}  // namespace structbreak
