#include "report/findings.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/significance.hpp"
#include "events/event_search.hpp"
#include "numeric/figures.hpp"

namespace structbreak {
namespace {

constexpr Index kFewestForVariance = 33;

/// From 1 for white noise to 0 for noise so persistent that a step and a trend look alike in it.
double whiteness(const NoiseFilter& filter) {
  return std::clamp(1 - 2 * filter.persistence(), 0.0, 1.0);
}

std::string variance_sentence(const Account& account, const VarianceBreakResult& test) {
  const NoiseFilter& filter = account.model().filter;
  std::vector<std::string> spreads;
  for (const Regime& regime : test.regimes) {
    const bool still =
        regime.coefficients[0] < account.study.scale * account.study.problem.resolution;
    const double spread = still ? 0 : regime.coefficients[0];
    spreads.push_back(account.study.log ? figure(100 * spread, 3) + "%" : figure(spread, 3));
  }
  const std::string first = spreads.front();
  const std::string verb = spreads.size() > 2 ? "went"
                           : test.regimes[1].coefficients[0] > test.regimes[0].coefficients[0]
                               ? "rose"
                               : "fell";
  spreads.erase(spreads.begin());
  return text("The variance changed ", when_words(test.date_laws),
              ": the standard deviation of the ",
              filter.is_smooth() ? "changes in growth "
              : filter.unit_root ? "changes "
                                 : "noise ",
              verb, " from ", first, " to ", joined(spreads, " and then "),
              test.conclusion == Conclusion::kChange
                  ? text(" (", cite(test.significance), ").")
                  : ". Spells of high volatility could produce as much.");
}

void add_variance(Inquiry& inquiry, const Account& account) {
  const Reading& reading = account.reading;
  if (reading.exact || account.y.size() < kFewestForVariance) return;
  Examined noise = examined_series(reading.cleaned - reading.path);
  if (account.model().filter.unit_root) noise = in_differences(noise);
  if (account.model().filter.is_smooth()) noise = in_differences(noise);
  const auto options = inquiry.options_for<VarianceBreakOptions>();
  const auto test = inquiry.run("variance_break", "Breaks in variance (ranks)", noise,
                                [&] { return variance_break(noise.y.col(0), {}, options); });
  if (!test) inquiry.set_aside("variance_break");
  if (!test || test->break_indices.empty()) return;
  for (const Index index : test->break_indices)
    inquiry.page.variance_indices.push_back(index + noise.first);
  inquiry.page.findings.push_back(
      Inquiry::in_callers_terms(variance_sentence(account, *test), noise));
}

}  // namespace

Account::Account(const VectorView& values, Study made) : y(values), study(std::move(made)) {
  adopt(settled(study, study.contest.best()));
}

Onsets Account::hidden_steps() const {
  const auto shortest =
      static_cast<Index>(MultipleBreaksOptions().trim * static_cast<double>(y.size()));
  const auto is_short = [&](const Regime& regime) { return regime.end - regime.start < shortest; };
  Onsets hidden;
  for (std::size_t i = 0; i < reading.break_indices.size(); ++i) {
    if (is_short(reading.regimes[i]) || is_short(reading.regimes[i + 1])) {
      hidden.push_back({EventKind::kLevel, reading.break_indices[i]});
    }
  }
  return hidden;
}

Vector Account::without(const Onsets& breaks) const {
  Vector values = reading.cleaned;
  for (const Event& event : reading.events) {
    const Onset onset{event.kind, event.index};
    if (std::count(breaks.begin(), breaks.end(), onset) > 0)
      values -= event.size * onset.column(y.size());
  }
  return values;
}

EventModel Account::level_model(const Onsets& kept, const std::vector<Index>& dates) const {
  Onsets onsets = outliers_among(model().onsets);
  onsets.insert(onsets.end(), kept.begin(), kept.end());
  for (const Index date : dates) onsets.push_back({EventKind::kLevel, date});
  return redated(study.problem, {false, {}, onsets});
}

Index Account::lags() const {
  return std::max<Index>(
      static_cast<Index>(study.contest.models.front().filter.partials.size()) - 1, 0);
}

double step_allowance(const Study& study, const EventModel& steps, const EventModel& rival) {
  constexpr double kAgainstWalk = 2;  // Steps can trace a random walk, so they get little.
  if (rival.filter.unit_root) return kAgainstWalk * static_cast<double>(count_breaks(steps.onsets));
  const double gap = study.problem.price - 2 * std::log(static_cast<double>(study.problem.nobs()));
  return gap * whiteness(steps.filter) * whiteness(rival.filter);
}

FindChangesOptions search_options(const ReportOptions& options) {
  FindChangesOptions search;
  static_cast<FormOptions&>(search) = options;
  search.level = options.level;
  search.progress = options.simulation.progress;
  return search;
}

void record_search(Inquiry& inquiry, const Account& account, const Examined& data) {
  inquiry.run("find_changes", "", data,
              [&] { return changes_result(account.study, account.reading); });
}

void show_reading(Inquiry& inquiry, const Account& account) {
  ReportResult& page = inquiry.page;
  static_cast<Decomposition&>(page) = account.reading;
  for (std::string& note : reading_notes(account.study, account.reading))
    page.notes.push_back(std::move(note));
}

std::string search_sentence(const Account& account) {
  if (account.reading.exact)
    return "The regimes fit the data exactly, so there is nothing to test.";
  double least = kInfinity;
  for (const Event& event : account.reading.events) {
    if (event.kind != EventKind::kOutlier)
      least = std::min(least, std::abs(event.size) / event.standard_error);
  }
  return text(
      "This rests on a search of all dates, which sees short regimes and steps on a trend: ",
      account.reading.break_indices.size() > 1 ? "each change is at least " : "the change is ",
      fixed_figure(std::floor(10 * least) / 10, 1), " standard errors.");
}

void add_other_changes(Inquiry& inquiry, const Account& account) {
  if (!account.reading.season_indices.empty())
    inquiry.page.findings.push_back(season_sentence(account.reading));
  add_variance(inquiry, account);
}

void report_briefly(Inquiry& inquiry, const Examined& data, Intercept intercept) {
  const StabilityTests tests = test_stability(inquiry, data, intercept);
  inquiry.require_a_result();
  add_checks(inquiry, tests, 0);
  ReportResult& page = inquiry.page;
  const auto count = static_cast<Index>(tests.dates.size());
  if (const auto fit = count > 0 ? fit_regimes(inquiry, tests, count) : std::nullopt) {
    page.conclusion = Conclusion::kChange;
    page.break_indices = fit->break_indices;
    page.date_laws = fit->date_laws;
    page.shown = "regimes";
    page.findings = {text(data.x.empty() ? "The mean shifted " : "The coefficients changed ",
                          when_words(fit->date_laws), ".")};
  } else {
    page.findings = {
        text("With ", page.nobs, " observations, a change can be neither shown nor ruled out.")};
  }
  page.notes.emplace_back("The sample is too short to look for a trend, a season or outliers.");
}

ReportResult report(const VectorView& y, const Regressors& x, const ReportOptions& options) {
  Inquiry inquiry(y.size(), options);
  require(x.weights.size() == 0,
          "report takes no weights. multiple_breaks and regression_break do.");
  if (x.breaking.cols() + x.fixed.cols() > 0 || x.intercept != Intercept::kBreaking) {
    report_regression(inquiry, y, x);
  } else if (y.size() < kFewestToStudy) {
    report_briefly(inquiry, examined_series(y), Intercept::kBreaking);
  } else {
    report_series(inquiry, y);
  }
  return inquiry.finish();
}

}  // namespace structbreak
