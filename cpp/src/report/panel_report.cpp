// The report on a panel: the stability of its slopes or, without regressors, of its trends.
#include <algorithm>

#include "distributions/significance.hpp"
#include "numeric/figures.hpp"
#include "report/findings.hpp"
#include "report/panel_cleaning.hpp"
#include "report/panel_slopes.hpp"

namespace structbreak {
namespace {

constexpr double kTrendShare = 0.7;  // Of the level. The search of the average has the rest.
constexpr Index kMostForInterval = 200'000;

/// The units' average, taken apart. It shows shared steps and small turns, which the test misses.
std::optional<Account> average_account(const Inquiry& inquiry, const CleanPanel& panel) {
  const Vector average = panel.data.y.rowwise().mean();
  if (average.size() < kFewestToStudy || average.minCoeff() == average.maxCoeff()) return {};
  const Vector values = panel.log ? Vector(average.array().exp()) : average;
  FindChangesOptions options = search_options(inquiry.options);
  options.log = panel.log;
  options.period = 1;
  return Account(values, study_series(values, {}, options));
}

void state_common_turn(Inquiry& inquiry, const CleanPanel& panel, const TrendBreakResult& fit,
                       const std::optional<Account>& average) {
  ReportResult& page = inquiry.page;
  std::string interval;
  if (panel.data.y.size() <= kMostForInterval) {
    TrendIntervalOptions options;
    options.simulation = inquiry.options.simulation;
    const TrendInterval ends = trend_break_interval(panel.data.y, options);
    interval = text(" (95% interval ", Span{ends.low - 1, ends.high - 1}, ")");
  }
  page.break_indices = {fit.break_index};
  page.findings = {
      text("The units' trends changed after ", Observation{fit.break_index - 1}, interval, "."),
      text("Growth rose in ", (fit.slope_changes.array() > 0).count(), " of the ", fit.units,
           " units.")};
  if (average) {
    const double before = fit.slopes.mean();
    page.findings.push_back(
        text("On average it went from ", growth_words(average->study, before, false), " to ",
             growth_words(average->study, before + fit.slope_changes.mean()), "."));
  }
  page.findings.push_back(
      text("The test rejects steady trends (", cite(fit.test->significance), ")."));
}

void report_trends(Inquiry& inquiry, const CleanPanel& panel) {
  ReportResult& page = inquiry.page;
  TrendBreakOptions options;
  options.simulation = inquiry.options.simulation;
  const auto fit = inquiry.run("common_trend_break", "A common break in trend", panel.data, [&] {
    return test_common_trend_break(panel.data.y, options, inquiry.options.level);
  });
  inquiry.require_a_result();
  page.shown = "common_trend_break";
  const auto average = average_account(inquiry, panel);
  const auto is_step = [](const Event& event) { return event.kind == EventKind::kLevel; };
  const auto& significance = fit->test->significance;
  const bool turned = significance && significance->pvalue <= kTrendShare * inquiry.options.level;
  const std::vector<Event> events = average ? average->reading.events : std::vector<Event>();
  if (std::any_of(events.begin(), events.end(), is_step) ||
      (average && !turned && !average->reading.break_indices.empty())) {
    const Reading& reading = average->reading;
    record_search(inquiry, *average, examined_series(average->y));
    page.shown = "find_changes";
    page.conclusion = Conclusion::kChange;
    page.break_indices = reading.break_indices;
    page.date_laws = reading.date_laws;
    page.findings = size_sentences(average->study, reading, reading.break_indices);
    page.findings.insert(page.findings.begin(),
                         text("The units' average changed ", when_words(reading.date_laws), "."));
    page.findings.push_back(search_sentence(*average));
  } else if (!significance) {
    page.findings = {
        text("With ", page.nobs, " periods, a common break can be dated, but not tested."),
        text("If the units' trends changed together, it was after ",
             Observation{fit->break_index - 1}, ".")};
  } else if (turned) {
    page.conclusion = Conclusion::kChange;
    state_common_turn(inquiry, panel, *fit, average);
  } else {
    page.conclusion = Conclusion::kNoChange;
    page.findings = {text(
        "There is no evidence of change in the units' trends (", cite(significance),
        rejects(*significance, inquiry.options.level) ? ", which is not enough with two tests tried"
                                                      : "",
        "), or in their average.")};
  }
  if (panel.log) page.notes.emplace_back("The units are taken in logarithms.");
}

/// For a panel in which the tests find nothing, since they do not look at the units' levels.
void add_shared_step(Inquiry& inquiry, const CleanPanel& panel) {
  ReportResult& page = inquiry.page;
  if (panel.shared_step == 0 || page.conclusion == Conclusion::kChange) return;
  page.conclusion = Conclusion::kChange;
  page.break_indices = {panel.shared_step};
  if (panel.data.x.empty()) page.findings.clear();
  page.findings.insert(
      page.findings.begin(),
      text("The level shifted after ", Observation{panel.shared_step - 1}, " in ", panel.stepping,
           " of the ", panel.data.y.cols(), " units, each searched on its own."));
}

}  // namespace

ReportResult panel_report(const PanelView& y, const std::vector<PanelView>& x,
                          const ReportOptions& options) {
  Inquiry inquiry(y.periods, options);
  const CleanPanel panel = clean_panel(inquiry, y, x);
  if (x.empty()) {
    report_trends(inquiry, panel);
    add_shared_step(inquiry, panel);
    return inquiry.finish();
  }
  const Examined data = with_dummies_fixed(inquiry, panel.data);
  const Examined changes = panel.trending ? in_differences(data) : Examined();
  report_slopes(inquiry, changes.tested > 0 ? changes : data);
  add_shared_step(inquiry, panel);
  if (changes.tested > 0) {
    inquiry.page.transform = panel.log ? "logdiff" : "diff";
    inquiry.page.findings.emplace_back(
        "Most units trend or wander, and tests of constant slopes need stationary data, so they "
        "are on first differences.");
  }
  return inquiry.finish();
}

}  // namespace structbreak
