#include "events/study.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/simulated_law.hpp"
#include "events/event_prices.hpp"
#include "events/event_regression.hpp"
#include "events/event_search.hpp"
#include "events/shock_sizes.hpp"
#include "numeric/limits.hpp"
#include "numeric/scaling.hpp"

namespace structbreak {
namespace {

constexpr double kLogPrice = 4;  // Levels are plainer.
constexpr double kClearLead = 15;
constexpr double kLeastLogRange = 1.2;  // Within a narrower range, logarithms are all but linear.
constexpr double kPatternPrice = 8;     // For the date of a new seasonal pattern.
constexpr Index kLongestDriftLag = 60;
constexpr Index kLongSeries = 1000;
constexpr Index kOutliersCarried = 8;

/// Between white noise and a random walk, so that neither steps nor trends mislead it much.
EventModel pilot() { return {true, {true, 0.5}}; }

void check_study(const VectorView& y, const Matrix& x, const FindChangesOptions& options) {
  check_level(options.level);
  require(!options.kinds.empty(),
          R"(kinds is empty. Give some of "outlier", "level" and "slope".)");
  scaled_series(y, kFewestToStudy + 2 * x.cols());
  check_memory(8.0 * static_cast<double>(y.size()) * static_cast<double>(100 + 3 * x.cols()),
               "The search for events", "Use fewer observations, such as daily averages.");
  if (options.period) {
    require(*options.period == 1 ||
                (*options.period >= 2 && 2 * *options.period <= static_cast<double>(y.size())),
            "period = ", *options.period, " must be 1, for no season, or from 2 to half of the ",
            y.size(), " observations.");
  }
  Index lowest = 0;
  const double least = y.minCoeff(&lowest);
  require(least > 0 || !options.log.value_or(false), "log = true needs positive values, but y is ",
          least, " at ", Observation{lowest}, ". Use log = false.");
}

Matrix scaled_regressors(Matrix x, Index nobs) {
  if (x.cols() == 0) return Matrix(nobs, 0);
  for (auto column : x.colwise()) {
    column /= scale_of(column.cwiseAbs().maxCoeff());
    column.array() -= careful_mean(column);
  }
  return x;
}

/// Differences, with the wildest pulled in.
Vector tamed_changes(const Vector& values) {
  const Index count = values.size() - 1;
  const Vector changes = values.tail(count) - values.head(count);
  const double centre = median_of(changes);
  Vector sizes = (changes.array() - centre).abs();
  // A season can make one change in six large, so the yardstick is a high quantile.
  const auto high = sizes.begin() + count * 85 / 100;
  std::nth_element(sizes.begin(), high, sizes.end());
  if (*high == 0) return changes;
  return changes.cwiseMax(centre - 4 * *high).cwiseMin(centre + 4 * *high);
}

Rhythm rhythm_to_try(const Study& study, const FormOptions& options) {
  const Index nobs = study.problem.nobs();
  Rhythm rhythm = rhythm_of(options.timeline, nobs);
  if (options.period) {
    const auto same = std::find_if(
        rhythm.cycles.begin(), rhythm.cycles.end(),
        [&](const Cycle& cycle) { return std::abs(cycle.period / *options.period - 1) < 1e-3; });
    const Cycle given = same != rhythm.cycles.end() ? *same : counted_cycle(*options.period, nobs);
    rhythm.cycles.assign(*options.period == 1 ? 0 : 1, given);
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

/// Takes lone spikes out of the values at one stroke, if there are many.
void set_aside_spikes(Study& study) {
  EventProblem& problem = study.problem;
  if (!problem.allows(EventKind::kOutlier) || study.texture.stepwise) return;
  const Index nobs = problem.nobs();
  EventRegression fit(problem, pilot());
  const Vector spikes = fit.gains(EventKind::kOutlier);
  const Vector steps = fit.gains(EventKind::kLevel);
  const Vector noise = fit.noise();
  // The spikes themselves swell the variance, so a winsorised one stands in.
  const double clip = 4 * median_of(fit.shocks().cwiseAbs()) / 0.6745;
  const double least =
      problem.price * fit.shocks().cwiseAbs().cwiseMin(clip).squaredNorm() / problem.shocks;
  Vector sizes = Vector::Zero(nobs);
  for (Index t = 2; t + 2 < nobs; ++t) {
    // Against its neighbours, so that a loud stretch does not count as many spikes.
    const Index first = std::clamp<Index>(t - 15, 0, std::max<Index>(nobs - 31, 0));
    if (spikes[t] < least || spikes[t] < spikes.segment(t - 2, 5).maxCoeff() ||
        spikes[t] < steps.segment(t, 2).maxCoeff())
      continue;
    const double usual =
        median_of(fit.shocks().segment(first, std::min<Index>(31, nobs)).cwiseAbs()) / 0.6745;
    const double floor =
        std::max(square(usual), problem.grid_variance + square(problem.resolution));
    if (spikes[t] > 1.2 * problem.price * floor)
      sizes[t] = noise[t] - (noise[t - 1] + noise[t + 1]) / 2;
  }
  if ((sizes.array() != 0).count() <= kOutliersCarried) return;
  problem.values -= sizes;
  study.set_aside = sizes;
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

/// Weights the observations if the shocks of `model` are louder at some times.
bool weigh(Study& study, const EventModel& model) {
  const EventRegression fit(study.problem, model);
  if (fit.is_exact() || study.texture.stepwise) return false;
  const auto weights = local_weights(fit.shocks(), study.texture.flat);
  if (!weights) return false;
  study.problem.weights = *weights;
  study.problem.grid_variance *= weights->squaredNorm() / static_cast<double>(weights->size());
  return study.weighted = true;
}

/// The study in levels or in logarithms, before any contest.
Study begin_study(const VectorView& y, bool log, Study study, const FindChangesOptions& options) {
  EventProblem& problem = study.problem;
  const Vector values = log ? Vector(y.array().log()) : Vector(y);
  study.log = log;
  study.origin = median_of(values);
  const double largest = values.cwiseAbs().maxCoeff();
  study.scale = scale_of(largest);
  problem.values = values / study.scale - Vector::Constant(y.size(), study.origin / study.scale);
  problem.resolution = 256 * kEpsilon * (log ? 1 + 1 / study.scale : 1);
  const double stretch = log ? std::exp(values.mean()) : 1;
  problem.grid_variance = square(study.texture.grid / study.scale / stretch) / 12;

  study.rhythm = rhythm_to_try(study, options);
  // A period that the data chose among many must do more than one that the calendar gave.
  problem.season_price = study.rhythm.known || options.period ? 4 : 14;
  problem.season_lag = drift_lag(study.rhythm, y.size());
  const Index fewest = options.period ? 1 : 0;
  EventProblem tamed = problem;
  const Vector changes = tamed_changes(problem.values);
  for (Index t = 1; t < y.size(); ++t) tamed.values[t] = tamed.values[t - 1] + changes[t - 1];
  use_seasons(study, choose_seasons(tamed, pilot(), study.rhythm.cycles, fewest));
  set_aside_spikes(study);
  return study;
}

void finish_study(Study& study, const FindChangesOptions& options) {
  // Unweighted, the loud stretches of a long series would fill with events, which takes time.
  if (study.problem.nobs() > kLongSeries) weigh(study, descend(study.problem, pilot(), 1));
  study.contest = hold_contest(study.problem, options.trend);
  reconsider_seasons(study, options);
  // False steps in a loud stretch would make it look quieter, and a walk has the fewest.
  const EventModel& best = study.contest.best();
  const EventModel& guide =
      count_breaks(best.onsets) > 0 && !EventRegression(study.problem, best).is_exact()
          ? *study.contest.find(best.trend, true)
          : best;
  if (!study.weighted && weigh(study, guide)) {
    study.contest = hold_contest(study.problem, options.trend);
  }
}

/// With one quick model in place of the contest.
Study sketched(Study study) {
  study.contest.models = {descend(study.problem, pilot(), 1)};
  if (weigh(study, study.contest.best()))
    study.contest.models = {refitted(study.problem, study.contest.best())};
  return study;
}

/// The criterion for y itself.
double criterion_in_units(const Study& study) {
  double log_stretch = std::log(study.scale) - study.problem.weights.array().log().mean();
  if (study.log) {
    const Vector outliers = EventRegression(study.problem, study.contest.best()).parts().outliers;
    log_stretch += study.origin + study.scale * (study.problem.values - outliers).mean();
  }
  const auto aside = static_cast<double>((study.set_aside.array() != 0).count());
  return study.contest.best().criterion + 2 * study.problem.shocks * log_stretch +
         aside * study.problem.price;
}

/// By how much logarithms are the better.
double log_advantage(const VectorView& y, const Study& levels, const Study& logs) {
  // Weights can mimic what logarithms do to the spread of a growing series.
  const EventModel& best = logs.contest.best();
  const bool grows = (best.trend || best.filter.unit_root) && y.maxCoeff() > 2 * y.minCoeff();
  const double price = levels.weighted && grows ? -0.05 * levels.problem.shocks : kLogPrice;
  return criterion_in_units(levels) - criterion_in_units(logs) - price;
}

/// Both are studied in full only if a sketch leaves the choice in doubt.
Study in_better_scale(const VectorView& y, const Study& blank, const FindChangesOptions& options) {
  Study levels = begin_study(y, false, blank, options);
  Study logs = begin_study(y, true, blank, options);
  const double glimpse = log_advantage(y, sketched(levels), sketched(logs));
  if (std::abs(glimpse) > kClearLead || blank.problem.weights.size() > kLongSeries) {
    Study& better = glimpse > 0 ? logs : levels;
    finish_study(better, options);
    return better;
  }
  finish_study(levels, options);
  finish_study(logs, options);
  return log_advantage(y, levels, logs) > 0 ? logs : levels;
}

void find_pattern_changes(Study& study, const FormOptions& options) {
  for (int count = 0; count < 2 && !study.rhythm.cycles.empty(); ++count) {
    const auto seasons = propose_pattern_change(study.problem, study.contest.best(),
                                                study.rhythm.cycles, study.seasons);
    if (!seasons || !try_seasons(study, *seasons, options, kPatternPrice)) return;
  }
}

}  // namespace

Study study_series(const VectorView& y, const Matrix& x, const FindChangesOptions& options) {
  check_study(y, x, options);
  const Index nobs = y.size();
  Study blank;
  blank.level = options.level;
  blank.texture = texture_of(y);
  blank.set_aside = Vector::Zero(nobs);
  EventProblem& problem = blank.problem;
  problem.x = scaled_regressors(x, nobs);
  problem.season.resize(nobs, 0);
  problem.weights = Vector::Ones(nobs);
  problem.shocks = static_cast<double>(blank.texture.shocks);
  problem.price = event_price(nobs, options.level);
  problem.progress = options.progress;
  problem.flat_before_turns = !options.trend.value_or(true);
  problem.allowed = {};
  for (const EventKind kind : options.kinds) problem.allowed[static_cast<std::size_t>(kind)] = true;

  const bool may_choose = !options.log && x.cols() == 0 && !blank.texture.stepwise &&
                          y.minCoeff() > 0 && y.maxCoeff() > kLeastLogRange * y.minCoeff();
  Study study = may_choose ? in_better_scale(y, blank, options)
                           : begin_study(y, options.log.value_or(false), blank, options);
  if (!may_choose) finish_study(study, options);
  find_pattern_changes(study, options);
  return study;
}

}  // namespace structbreak
