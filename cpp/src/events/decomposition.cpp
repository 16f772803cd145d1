#include "events/decomposition.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/date_law.hpp"
#include "events/event_regression.hpp"
#include "events/event_search.hpp"
#include "events/event_words.hpp"
#include "events/shock_sizes.hpp"

namespace structbreak {
namespace {

constexpr Index kLawPoints = 399;

std::size_t place_of(const Onsets& onsets, Onset onset) {
  return std::find(onsets.begin(), onsets.end(), onset) - onsets.begin();
}

/// The likelihood ratio of each other date for one break, between its neighbours of the same kind.
DateLaw date_law_for(EventRegression& fit, Onset onset, Index nobs) {
  if (fit.is_exact()) return {onset.start, nobs};
  const double variance = fit.variance();
  fit.drop(place_of(fit.onsets(), onset));
  const Vector gains = fit.gains(onset.kind) / variance;
  fit.add(onset);
  Index first = onset.start;
  Index last = onset.start;
  while (first > 1 && gains[first - 1] > 0) --first;
  while (last + 1 < nobs && gains[last + 1] > 0) ++last;
  const Vector ratios = gains[onset.start] - gains.segment(first, last - first + 1).array();
  return ratio_law(onset.start, nobs, {first, ratios}, Vector::Zero(kLawPoints),
                   faint_widening(gains[onset.start] / strong_ratio(1)));
}

/// The regime's average level and its growth, as combinations of the coefficients.
Regime regime_of(const Study& study, const EventRegression& fit, const Vector& spreads, Index start,
                 Index end) {
  const double middle = static_cast<double>(start + end + 1) / 2;
  Matrix combinations = Matrix::Zero(fit.size(), 2);
  combinations(0, 0) = 1;
  if (const auto trend = fit.trend_column()) combinations.row(*trend) << middle, 1;
  for (std::size_t i = 0; i < fit.onsets().size(); ++i) {
    const Onset onset = fit.onsets()[i];
    if (!onset.is_break() || onset.start > start) continue;
    auto row = combinations.row(fit.first_event() + static_cast<Index>(i));
    if (onset.kind == EventKind::kLevel) {
      row << 1, 0;
    } else {
      row << middle - static_cast<double>(onset.start), 1;
    }
  }
  Regime regime{start, end, study.scale * combinations.transpose() * fit.coefficients(), Vector(2)};
  for (const Index j : {0, 1}) {
    regime.standard_errors[j] = study.scale * fit.standard_error(combinations.col(j), spreads);
  }
  return regime;
}

/// The sizes come from `shown`, and the dates' intervals from `fit`, which has weights.
void add_events(const Study& study, const EventRegression& fit, const EventRegression& shown,
                const Vector& spreads, Reading& reading) {
  const Index nobs = study.problem.nobs();
  const Vector sizes = study.scale * shown.coefficients();
  Onsets in_order = shown.onsets();
  std::sort(in_order.begin(), in_order.end());
  EventRegression moving = fit;
  Vector aside = study.scale * study.set_aside;
  for (const Onset onset : in_order) {
    const Index place = shown.first_event() + static_cast<Index>(place_of(shown.onsets(), onset));
    const double error =
        study.scale * shown.standard_error(Vector::Unit(shown.size(), place), spreads);
    const Index index = onset.is_break() ? onset.start : onset.start + 1;
    Event event{onset.kind, index, sizes[place], error, index, index};
    if (onset.is_break()) {
      const DateLaw law = date_law_for(moving, onset, nobs);
      const DateInterval interval = confidence_interval(law);
      event.low = interval.low;
      event.high = interval.high;
      // A step sorts after a turn at its date, and pins that date more closely.
      if (!reading.break_indices.empty() && reading.break_indices.back() == index) {
        reading.date_laws.back() = law;
      } else {
        reading.break_indices.push_back(index);
        reading.date_laws.push_back(law);
      }
    } else {
      event.size += std::exchange(aside[onset.start], 0);
    }
    reading.events.push_back(event);
  }
  for (Index t = 0; t < nobs; ++t) {
    if (aside[t] == 0) continue;
    const double error = study.scale * spreads[t] * std::sqrt(1.5);  // Against its two neighbours.
    reading.events.push_back({EventKind::kOutlier, t + 1, aside[t], error, t + 1, t + 1});
  }
  std::stable_sort(reading.events.begin(), reading.events.end(),
                   [](const Event& one, const Event& other) { return one.index < other.index; });
}

}  // namespace

EventModel settled(const Study& study, const EventModel& model) {
  EventModel kept = pruned(study.problem, model);
  // Growth that wanders has no average to test, and yet it has one to show.
  if (kept.filter.is_smooth() && study.contest.find(true, true) != nullptr) kept.trend = true;
  EventRegression fit(study.problem, kept);
  // Two wild first values fit a first regime of three, with the third as its outlier.
  const Onsets given = fit.onsets();
  Onsets wild = given;
  for (Index t = 0; t < 3; ++t) {
    const std::size_t step = place_of(given, {EventKind::kLevel, 3});
    const std::size_t odd = place_of(given, {EventKind::kOutlier, t});
    if (step == given.size() || odd == given.size()) continue;
    wild[step] = {EventKind::kOutlier, (t + 1) % 3};
    wild[odd] = {EventKind::kOutlier, (t + 2) % 3};
    const double before = fit.criterion();
    fit.assign(wild);
    if (fit.criterion() > before + study.problem.price / 2) fit.assign(given);
    break;
  }
  for (const Onset turn : Onsets(fit.onsets())) {
    if (turn.kind != EventKind::kSlope || fit.is_exact()) continue;
    const Onsets before = fit.onsets();
    Onsets best = before;
    double most = fit.shocks().squaredNorm() + limit_ratio(0.95) * fit.variance();
    for (const Onset step : before) {
      const Onset joined{EventKind::kSlope, step.start};
      if (step.kind != EventKind::kLevel || place_of(before, joined) < before.size()) continue;
      if (std::abs(step.start - turn.start) > study.problem.nobs() / 5) continue;
      Onsets moved = before;
      moved[place_of(moved, turn)] = joined;
      fit.assign(moved);
      if (fit.shocks().squaredNorm() < most)
        std::tie(most, best) = std::pair(fit.shocks().squaredNorm(), moved);
    }
    fit.assign(best);
  }
  return fit.model();
}

Reading read_model(const VectorView& y, const Study& study, const EventModel& model) {
  const EventProblem& problem = study.problem;
  const Index nobs = problem.nobs();
  const EventRegression fit(problem, model);
  const std::vector<bool> ordinary = ordinary_shocks(fit, study.texture.flat, study.level);
  Reading reading;
  reading.model = fit.model();
  reading.exact = fit.is_exact();
  reading.large_shocks = std::count(ordinary.begin(), ordinary.end(), true);
  reading.form = form_of(study, reading.model, reading.exact);
  for (const PatternChange& change : study.seasons.changes)
    reading.season_indices.push_back(change.start);
  std::sort(reading.season_indices.begin(), reading.season_indices.end());

  // Sizes are unweighted, and take in the large shocks, so that a mean or a rate of growth is the
  // one that a reader would compute.
  EventProblem plain = problem;
  plain.weights.setOnes();
  const Vector spreads =
      problem.weights.cwiseInverse() * (reading.exact ? 0 : std::sqrt(fit.variance()));
  EventModel named(model.trend, model.filter);
  for (std::size_t i = 0; i < ordinary.size(); ++i) {
    if (!ordinary[i]) named.onsets.push_back(fit.onsets()[i]);
  }
  const EventRegression shown(plain, named);
  add_events(study, fit, shown, spreads, reading);

  const EventRegression::Parts parts = shown.parts();
  const Vector passing = parts.season + parts.outliers + study.set_aside;
  const Vector path = parts.line + parts.regressors + parts.breaks;
  // A walk has no level of its own, so its path is drawn through the middle of the data.
  const double lift =
      model.filter.unit_root ? (problem.values + study.set_aside - passing - path).mean() : 0;
  reading.path = study.origin + study.scale * (path.array() + lift);

  Index start = 0;
  std::vector<Index> ends = reading.break_indices;
  ends.push_back(nobs);
  for (const Index end : ends) {
    reading.regimes.push_back(regime_of(study, shown, spreads, std::exchange(start, end), end));
    reading.regimes.back().coefficients[0] += study.origin + study.scale * lift;
    double& level = reading.regimes.back().coefficients[0];
    if (std::abs(level) < study.scale * problem.resolution) level = 0;
  }

  const Vector removed = study.scale * passing;
  const auto in_units = [&](const Vector& values) {
    return study.log ? Vector(values.array().exp()) : values;
  };
  reading.cleaned = study.working - removed;
  reading.adjusted = (removed.array() == 0).select(y, in_units(reading.cleaned));
  reading.baseline = in_units(reading.path);
  reading.fitted = in_units(reading.path + removed);
  return reading;
}

}  // namespace structbreak
