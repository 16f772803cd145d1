#include "events/study.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/simulated_law.hpp"
#include "events/event_prices.hpp"
#include "events/event_regression.hpp"
#include "events/event_search.hpp"
#include "events/shock_sizes.hpp"
#include "events/study_seasons.hpp"
#include "numeric/limits.hpp"
#include "numeric/scaling.hpp"

namespace structbreak {
namespace {

constexpr double kLogPrice = 4;  // Levels are plainer.
constexpr double kClearLead = 15;
constexpr double kLeastLogRange = 1.2;  // Within a narrower range, logarithms are all but linear.
constexpr Index kLongSeries = 1000;
constexpr Index kOutliersCarried = 8;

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
  if (x.cols() == 0) x.resize(nobs, 0);
  for (Index j = 0; j < x.cols(); ++j) {
    auto column = x.col(j);
    column /= scale_of(column.cwiseAbs().maxCoeff());
    column.array() -= careful_mean(column);
  }
  return x;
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

/// Weights the observations if the shocks of `model` are louder at some times.
bool weigh(Study& study, const EventModel& model) {
  const EventRegression fit(study.problem, model);
  if (fit.is_exact() || study.texture.stepwise || study.texture.coarse) return false;
  const auto weights = local_weights(shocks_with_clusters(fit), study.texture.flat);
  if (!weights) return false;
  study.problem.weights = *weights;
  study.problem.grid_variance *= weights->squaredNorm() / static_cast<double>(weights->size());
  return study.weighted = true;
}

double least_positive(const VectorView& y) {
  return (y.array() > 0).select(y, kInfinity).minCoeff();
}

/// The study in levels or in logarithms, before any contest.
Study begin_study(const VectorView& y, bool log, Study study, const FindChangesOptions& options) {
  EventProblem& problem = study.problem;
  // A stray zero becomes a value far below the others, and so an outlier.
  study.working =
      log ? Vector((y.array() > 0).select(y, least_positive(y) / 20).array().log()) : Vector(y);
  const Vector& values = study.working;
  study.log = log;
  study.has_zeros = log && y.minCoeff() <= 0;
  study.origin = median_of(values);
  const double largest = values.cwiseAbs().maxCoeff();
  study.scale = scale_of(largest);
  problem.values = values / study.scale - Vector::Constant(y.size(), study.origin / study.scale);
  problem.resolution = 256 * kEpsilon * (log ? 1 + 1 / study.scale : 1);
  const double stretch = log ? std::exp(values.mean()) : 1;
  problem.grid_variance = square(study.texture.grid / study.scale / stretch) / 12;

  sketch_seasons(study, options);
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
  // With regressors, a new slope on a seasonal one would pass for a new pattern.
  if (study.problem.x.cols() == 0) find_pattern_changes(study, options);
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
  const bool grows = (best.trend || best.filter.unit_root) && y.maxCoeff() > 2 * least_positive(y);
  const double price = levels.weighted && grows ? -0.05 * levels.problem.shocks : kLogPrice;
  return criterion_in_units(levels) - criterion_in_units(logs) - price;
}

/// Logarithms stand only if every value that has none is an outlier.
bool has_logarithms(const VectorView& y, const Study& logs) {
  Vector left = (logs.set_aside.array() != 0).select(1, y);
  for (const Onset outlier : outliers_among(logs.contest.best().onsets)) left[outlier.start] = 1;
  return left.minCoeff() > 0;
}

/// Both are studied in full only if a sketch leaves the choice in doubt.
Study in_better_scale(const VectorView& y, const Study& blank, const FindChangesOptions& options) {
  Study levels = begin_study(y, false, blank, options);
  Study logs = begin_study(y, true, blank, options);
  const double glimpse = log_advantage(y, sketched(levels), sketched(logs));
  const bool clear = std::abs(glimpse) > kClearLead || y.size() > kLongSeries;
  const bool tried = glimpse > 0 || !clear;
  if (tried) finish_study(logs, options);
  const bool usable = tried && has_logarithms(y, logs);
  // A season that widens also speaks for logarithms, until its pattern may change.
  if (usable && clear && logs.seasons.changes.empty()) return logs;
  finish_study(levels, options);
  return usable && log_advantage(y, levels, logs) > 0 ? logs : levels;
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
                          (y.array() <= 0).count() <= (blank.texture.coarse ? 0 : 1 + nobs / 100) &&
                          y.maxCoeff() > kLeastLogRange * least_positive(y);
  Study study = may_choose ? in_better_scale(y, blank, options)
                           : begin_study(y, options.log.value_or(false), blank, options);
  if (!may_choose) finish_study(study, options);
  return study;
}

}  // namespace structbreak
