#include "events/event_words.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/significance.hpp"
#include "numeric/figures.hpp"

namespace structbreak {
namespace {

constexpr std::size_t kMostNamed = 10;
constexpr std::size_t kMostWorded = 6;
constexpr Index kShortRegime = 12;

std::string noise_words(const EventModel& model, bool exact) {
  if (exact) return model.slopes() ? "a straight line" : "a constant";
  const NoiseFilter& filter = model.filter;
  if (filter.is_smooth()) return "a smooth curve whose growth wanders";
  if (filter.unit_root) {
    return text("a random walk", model.slopes() ? " with a drift" : "",
                filter.persistence() > 0.3 ? ", whose changes are autocorrelated"
                : filter.smoothing > 0     ? ", seen through noise"
                                           : "");
  }
  const double persistence = filter.persistence();
  return text(model.slopes() ? "a linear trend" : "a steady level", " with ",
              filter.partials.empty() ? "uncorrelated"
              : persistence > 0.7     ? "persistent"
                                      : "autocorrelated",
              " noise");
}

std::string share_words(double log_change) { return figure(100 * std::expm1(log_change), 3) + "%"; }

std::string moved(double change) { return change > 0 ? "rose" : "fell"; }

/// "From 1097.75 it fell by 247.78 to 849.97."
std::string level_sentence(const Study& study, const Reading& reading) {
  std::vector<std::array<double, 2>> estimates;
  for (const Regime& regime : reading.regimes) {
    const double level = study.log ? std::exp(regime.coefficients[0]) : regime.coefficients[0];
    estimates.push_back({level, regime.standard_errors[0] * (study.log ? level : 1)});
  }
  const std::size_t count = estimates.size();
  for (std::size_t i = 1; i < count; ++i) {
    estimates.push_back({std::abs(estimates[i][0] - estimates[i - 1][0]), 0});
  }
  auto cells = estimate_figures(estimates);
  for (std::size_t i = 0; reading.exact && i < cells.size(); ++i) {
    cells[i][0] = figure(estimates[i][0], 10);
  }
  std::vector<std::string> moves;
  for (std::size_t i = 1; i < count; ++i) {
    const double change =
        reading.regimes[i].coefficients[0] - reading.regimes[i - 1].coefficients[0];
    moves.push_back(text(moved(change), " by ", cells[count + i - 1][0],
                         study.log ? text(" (", share_words(change), ")") : "", " to ",
                         cells[i][0]));
  }
  return text("From ", cells[0][0], " it ", joined(moves, " and "), ".");
}

std::string event_sentence(const Study& study, const Reading& reading, const Event& event) {
  const Observation date{event.index - 1};
  if (event.kind == EventKind::kLevel) {
    const std::string size = study.log ? figure(100 * std::abs(std::expm1(event.size)), 3) + "%"
                                       : figure(std::abs(event.size), 4);
    if (reading.form.unit_root) {
      return text("It jumped ", event.size > 0 ? "up" : "down", " by ", size, " after ", date, ".");
    }
    return text("The level ", moved(event.size), " by ", size, " after ", date, ".");
  }
  const auto after =
      std::find_if(reading.regimes.begin(), reading.regimes.end(),
                   [&](const Regime& regime) { return regime.start == event.index; });
  return text("Growth ", moved(event.size), " from ",
              growth_words(study, (after - 1)->coefficients[1], false), " to ",
              growth_words(study, after->coefficients[1]), " after ", date, ".");
}

void note_outliers(const Study& study, const Reading& reading, std::vector<std::string>& notes) {
  std::vector<Event> outliers;
  std::copy_if(reading.events.begin(), reading.events.end(), std::back_inserter(outliers),
               [](const Event& event) { return event.kind == EventKind::kOutlier; });
  if (outliers.empty()) return;
  const bool ends_wild = outliers.back().index == study.problem.nobs();
  const std::size_t count = outliers.size();
  std::stable_sort(outliers.begin(), outliers.end(), [](const Event& one, const Event& other) {
    return std::abs(one.size) > std::abs(other.size);
  });
  std::vector<Index> named;
  for (std::size_t i = 0; i < std::min(count, kMostNamed); ++i) named.push_back(outliers[i].index);
  std::sort(named.begin(), named.end());
  notes.push_back(text(count == 1 ? "There is an outlier" : text("There are ", count, " outliers"),
                       count > kMostNamed ? ", the largest" : "", " at ", dates_in_words(named),
                       count == 1 ? ". It was" : ". Each was",
                       " replaced by the value that the rest of the data suggest, so it neither "
                       "hides nor makes a break."));
  if (!ends_wild) return;
  notes.push_back(text("The last value, at ", Observation{study.problem.nobs() - 1},
                       ", is far out of line. A spike and a lasting shift cannot be told apart "
                       "yet: that needs later data."));
}

void note_short_ends(const Reading& reading, std::vector<std::string>& notes) {
  if (reading.break_indices.empty() || reading.exact) return;
  const Index nobs = reading.regimes.back().end;
  for (const bool last : {false, true}) {
    const Regime& regime = last ? reading.regimes.back() : reading.regimes.front();
    const Index length = regime.end - regime.start;
    if (length >= kShortRegime || 100 * length >= 15 * nobs) continue;
    notes.push_back(text(
        "The ", last ? "last" : "first", " regime is short, with ", length, " observations, so ",
        last ? "the change may yet prove temporary." : "it may be a passing disturbance."));
  }
}

}  // namespace

SeriesForm form_of(const Study& study, const EventModel& model, bool exact) {
  SeriesForm form{study.log, model.slopes(), model.filter.unit_root, {}, ""};
  std::vector<std::string> seasons;
  bool drift_named = model.filter.season == 0;
  for (std::size_t i = 0; i < study.rhythm.cycles.size(); ++i) {
    const Cycle& cycle = study.rhythm.cycles[i];
    const bool drifts = !drift_named && std::llround(cycle.period) == model.filter.season;
    const bool named = std::count(form.periods.begin(), form.periods.end(), cycle.period) > 0;
    if ((study.seasons.harmonics[i] == 0 && !drifts) || named) continue;
    drift_named = drift_named || drifts;
    form.periods.push_back(cycle.period);
    seasons.push_back(text("a ", drifts ? "drifting " : "", cycle.name,
                           cycle.name.empty() ? "" : " ", "season of ", figure(cycle.period, 5),
                           " observations"));
  }
  form.words = text(noise_words(model, exact), seasons.empty() ? "" : ", and ",
                    joined(seasons, " and "), study.log ? ", in logarithms" : "");
  form.waves = waves_of(study.rhythm.cycles, study.seasons);
  form.drift_lag = model.filter.season;
  return form;
}

std::string growth_words(const Study& study, double growth, bool with_unit) {
  const double per_year = study.rhythm.per_year;
  // A yearly rate from a few weeks of data would mislead.
  const bool yearly = per_year > 0 && static_cast<double>(study.problem.nobs()) >= per_year;
  const double rate = growth * (yearly ? per_year : 1);
  return text(study.log ? share_words(rate) : figure(rate, 3), !with_unit ? ""
                                                               : yearly   ? " a year"
                                                                          : " a period");
}

std::string when_words(const std::vector<DateLaw>& laws) {
  std::vector<std::string> dates;
  for (const DateLaw& law : laws) {
    const DateInterval interval = confidence_interval(law);
    dates.push_back(text(Observation{law.break_index - 1}));
    if (laws.size() > kMostWorded || interval.low == interval.high) continue;
    dates.back() += text(" (95% interval ", Span{interval.low - 1, interval.high - 1}, ")");
  }
  const std::size_t count = laws.size();
  const std::string times = count == 1 ? "once" : count == 2 ? "twice" : text(count, " times");
  if (count > kMostNamed)
    return text(times, ", first after ", dates.front(), " and last after ", dates.back());
  return text(times, ", after ", joined(dates, " and "));
}

std::vector<std::string> size_sentences(const Study& study, const Reading& reading,
                                        const std::vector<Index>& breaks) {
  if (breaks.empty() || breaks.size() > kMostWorded) return {};
  const bool turns =
      std::any_of(reading.events.begin(), reading.events.end(),
                  [](const Event& event) { return event.kind == EventKind::kSlope; });
  if (!turns && !reading.form.trend && !reading.form.unit_root && study.problem.x.cols() == 0 &&
      breaks == reading.break_indices) {
    return {level_sentence(study, reading)};
  }
  std::vector<std::string> sentences;
  for (const Event& event : reading.events) {
    if (event.kind == EventKind::kOutlier ||
        !std::binary_search(breaks.begin(), breaks.end(), event.index))
      continue;
    sentences.push_back(event_sentence(study, reading, event));
  }
  return sentences;
}

std::vector<std::string> reading_notes(const Study& study, const Reading& reading) {
  std::vector<std::string> notes;
  note_outliers(study, reading, notes);
  note_short_ends(reading, notes);
  if (study.has_zeros) {
    notes.emplace_back(
        "A value that is not positive has no logarithm. It is an outlier, whose size is nominal.");
  }
  if (reading.large_shocks > 0) {
    notes.push_back(
        text("The shocks have fat tails, so ", counted(reading.large_shocks, "sudden jump"),
             reading.large_shocks == 1 ? " counts as a large shock" : " count as large shocks",
             " and not as a break."));
  }
  if (const std::vector<Span>& runs = study.texture.runs; !runs.empty()) {
    const Span longest = *std::max_element(runs.begin(), runs.end(), [](Span one, Span other) {
      return one.last - one.first < other.last - other.first;
    });
    notes.push_back(text(
        "The series is flat in ",
        runs.size() > 1 ? text(runs.size(), " stretches, the longest ") : "", longest,
        ". The noise is measured where it moves. Check that those values were not filled in."));
  }
  if (study.weighted) {
    notes.emplace_back(
        "The noise is louder at some times than at others, so each event is judged against the "
        "noise of its time.");
  }
  return notes;
}

std::string season_sentence(const Reading& reading) {
  if (reading.season_indices.empty()) return "";
  return text("The seasonal pattern changed after about ", dates_in_words(reading.season_indices),
              ".");
}

ChangesResult changes_result(const Study& study, const Reading& reading) {
  ChangesResult result;
  static_cast<Decomposition&>(result) = reading;
  result.method = "Outliers, level shifts and slope changes";
  result.nobs = study.problem.nobs();
  result.settings = {{"log", study.log},
                     {"trend", reading.model.trend},
                     {"unit_root", reading.form.unit_root},
                     {"period", reading.form.periods.empty() ? 1.0 : reading.form.periods.front()},
                     {"lags", static_cast<Index>(reading.model.filter.partials.size())},
                     {"level", study.level}};
  result.notes = reading_notes(study, reading);
  result.verdict = reading.break_indices.empty()
                       ? "No level shift or slope change was found."
                       : text("The series changed ", when_words(reading.date_laws), ".");
  if (!reading.season_indices.empty()) result.verdict += " " + season_sentence(reading);
  return result;
}

}  // namespace structbreak
