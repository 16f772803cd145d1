#include "events/study_seasons.hpp"

#include <algorithm>
#include <cmath>

#include "events/event_search.hpp"
#include "numeric/scaling.hpp"

namespace structbreak {
namespace {

constexpr double kPatternPrice = 8;  // For the date of a new seasonal pattern.
constexpr Index kLongestDriftLag = 60;

/// Differences, with the wildest pulled in.
Vector tamed_changes(const Vector& values) {
  const Index count = values.size() - 1;
  Vector changes = values.tail(count) - values.head(count);
  const double centre = median_of(changes);
  Vector sizes = (changes.array() - centre).abs();
  // A season can make one change in six large, so the yardstick is a high quantile.
  double* const high = sizes.data() + count * 85 / 100;
  std::nth_element(sizes.data(), high, sizes.data() + count);
  if (*high == 0) return changes;
  return changes.cwiseMax(centre - 4 * *high).cwiseMin(centre + 4 * *high);
}

Rhythm rhythm_to_try(const Study& study, const FormOptions& options) {
  const Index nobs = study.problem.nobs();
  Rhythm rhythm = rhythm_of(options.timeline, nobs);
  if (options.period) {
    // The calendar keeps the phases, and a week of hours needs the day's cycle too.
    std::vector<Cycle> within;
    bool listed = false;
    for (const Cycle& cycle : rhythm.cycles) {
      const double repeats = *options.period / cycle.period;
      const bool same = std::abs(repeats - 1) < 1e-3;
      if (same || (cycle.name == "daily" && repeats > 1)) within.push_back(cycle);
      listed = listed || same;
    }
    if (!listed) within.assign(*options.period == 1 ? 0 : 1, counted_cycle(*options.period, nobs));
    rhythm.cycles = within;
  } else if (study.texture.stepwise) {
    rhythm.cycles.clear();
  } else if (!rhythm.known) {
    if (const auto period = hidden_period(tamed_changes(study.problem.values))) {
      rhythm.cycles.push_back(counted_cycle(static_cast<double>(*period), nobs));
    }
  }
  return rhythm;
}

Index drift_lag(const Rhythm& rhythm, Index nobs) {
  for (const Cycle& cycle : rhythm.cycles) {
    const auto lag = static_cast<Index>(std::round(cycle.period));
    if (cycle.regular && lag >= 4 && lag <= kLongestDriftLag && 4 * lag <= nobs) return lag;
  }
  return 0;
}

void use_seasons(Study& study, Seasons seasons) {
  study.seasons = std::move(seasons);
  study.problem.season = season_columns(study.rhythm.cycles, study.seasons, study.problem.nobs());
}

/// Holds the contest afresh with other seasons, and keeps them if they gain more than `price`.
bool try_seasons(Study& study, const Seasons& seasons, const FormOptions& options, double price) {
  Study other = study;
  use_seasons(other, seasons);
  const EventModel& best = study.contest.best();
  const double to_beat = best.criterion - price;
  const EventModel plain{best.trend, {}, outliers_among(best.onsets)};
  const double glimpse =
      std::min(refitted(other.problem, best).criterion, refitted(other.problem, plain).criterion);
  if (glimpse > to_beat + 2) return false;
  if (other.problem.is_very_long() && count_breaks(best.onsets) == 0) {
    for (EventModel& model : other.contest.models) model = refitted(other.problem, model);
  } else {
    other.contest = hold_contest(other.problem, options.trend);
  }
  if (!(other.contest.best().criterion < to_beat)) return false;
  study = std::move(other);
  return true;
}

}  // namespace

void sketch_seasons(Study& study, const FormOptions& options) {
  EventProblem& problem = study.problem;
  study.rhythm = rhythm_to_try(study, options);
  // A period that the data chose among many must do more than one that the calendar gave.
  problem.season_price = study.rhythm.known || options.period ? 4 : 14;
  problem.season_lag = drift_lag(study.rhythm, problem.nobs());
  const Index fewest = options.period ? 1 : 0;
  EventProblem tamed = problem;
  const Vector changes = tamed_changes(problem.values);
  for (Index t = 1; t < problem.nobs(); ++t) tamed.values[t] = tamed.values[t - 1] + changes[t - 1];
  use_seasons(study, choose_seasons(tamed, pilot(), study.rhythm.cycles, fewest));
}

void reconsider_seasons(Study& study, const FormOptions& options) {
  const Index fewest = options.period ? 1 : 0;
  const std::vector<Cycle> cycles = study.rhythm.cycles;
  if (cycles.empty()) return;
  // Persistence or breaks may have stood in for a slow season.
  const EventModel white{true, {}, outliers_among(study.contest.best().onsets)};
  for (const bool plain : {true, false}) {
    if (plain && study.problem.is_very_long() && study.contest.best().filter.parameters() == 0)
      continue;
    const Seasons seasons =
        choose_seasons(study.problem, plain ? white : study.contest.best(), cycles, fewest);
    if (seasons.harmonics != study.seasons.harmonics) try_seasons(study, seasons, options, 0);
  }
}

void find_pattern_changes(Study& study, const FormOptions& options) {
  for (int count = 0; count < 2 && !study.rhythm.cycles.empty(); ++count) {
    const auto seasons = propose_pattern_change(study.problem, study.contest.best(),
                                                study.rhythm.cycles, study.seasons);
    if (!seasons || !try_seasons(study, *seasons, options, kPatternPrice)) return;
  }
}

}  // namespace structbreak
