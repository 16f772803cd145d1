// The report on a panel: the stability of its slopes or, without regressors, of its trends.
#include <algorithm>
#include <numeric>

#include "distributions/significance.hpp"
#include "numeric/figures.hpp"
#include "report/findings.hpp"
#include "report/panel_cleaning.hpp"

namespace structbreak {
namespace {

constexpr std::size_t kUnitsNamed = 5;
constexpr double kTrendShare = 0.7;  // Of the level. The search of the average has the rest.
constexpr Index kMostForInterval = 200'000;

/// Holds fixed the regressors that stay constant for long in most units, if any other is left.
Examined with_dummies_fixed(Inquiry& inquiry, const Examined& data) {
  Examined sorted{data.y, {}, {}, 0, data.first};
  std::vector<Index> held;
  for (Index j = 0; j < data.tested; ++j) {
    Index still = 0;
    for (Index unit = 0; unit < data.y.cols(); ++unit) {
      still += 10 * longest_run(data.x[j].col(unit)) >= 3 * data.y.rows() ? 1 : 0;
    }
    if (2 * still > data.y.cols()) held.push_back(j);
  }
  if (held.empty() || static_cast<Index>(held.size()) == data.tested) return data;
  for (const bool fixed : {false, true}) {
    for (Index j = 0; j < data.tested; ++j) {
      if (std::binary_search(held.begin(), held.end(), j) != fixed) continue;
      sorted.x.push_back(data.x[j]);
      sorted.columns.push_back(data.columns[j]);
      sorted.tested += fixed ? 0 : 1;
      if (fixed)
        inquiry.page.notes.push_back(text("The slope on ", Regressor{data.columns[j]},
                                          " is held fixed, since it stays constant for long."));
    }
  }
  return sorted;
}

class SlopesInquiry {
 public:
  SlopesInquiry(Inquiry& inquiry, Examined data)
      : inquiry_(inquiry),
        data_(std::move(data)),
        options_(inquiry.options_for<PanelConstancyOptions>()) {
    options_.center = true;
    for (const Matrix& regressor : data_.x) {
      (static_cast<Index>(x_.size()) < data_.tested ? x_ : fixed_).emplace_back(regressor);
    }
  }

  void run() {
    ReportResult& page = inquiry_.page;
    auto test = run_test("panel_constancy", "Constant slopes (qLL)", options_);
    if (!test) {
      page.notes.push_back("The units' errors are taken as uncorrelated, because: " +
                           inquiry_.refusal("panel_constancy"));
      options_.diagonal = true;
      test = run_test("panel_constancy", "Constant slopes (qLL)", options_);
    }
    inquiry_.require_a_result();
    page.shown = "panel_constancy";
    page.conclusion = test->conclusion;
    for (const std::string& note : test->notes)
      page.notes.push_back(Inquiry::in_callers_terms(note, data_));
    if (test->conclusion == Conclusion::kChange) {
      state_change(*test);
    } else if (test->conclusion == Conclusion::kNoChange) {
      page.findings = {
          text("There is no evidence of change in the slopes (", cite(test->significance), ").")};
    } else {
      page.findings = {Inquiry::in_callers_terms(test->verdict, data_)};
    }
  }

 private:
  std::optional<PanelConstancyResult> run_test(const char* name, const char* title,
                                               const PanelConstancyOptions& options) {
    return inquiry_.run(name, title, data_,
                        [&] { return panel_constancy(data_.y, x_, fixed_, options); });
  }

  void state_change(const PanelConstancyResult& test) {
    ReportResult& page = inquiry_.page;
    PanelConstancyOptions robust = options_;
    robust.covariance = PanelCovariance::kHac;
    run_test("panel_hac", "", robust);
    PanelConstancyOptions sup = options_;
    sup.statistic = PanelStatistic::kSup;
    const auto dated = run_test("panel_sup", "One break in the slopes (sup)", sup);
    page.findings = {text("The slopes changed over time (", cite(test.significance), ").")};
    if (dated && dated->conclusion == Conclusion::kChange) {
      page.shown = "panel_sup";
      page.break_indices = {*dated->break_index + data_.first};
      page.findings.push_back(text("If they changed once, it was after ",
                                   dates_in_words(page.break_indices), " (",
                                   cite(dated->significance),
                                   "). The test gives neither an interval nor a size: a report on "
                                   "one unit's regression does."));
    } else {
      page.findings.emplace_back("No single date stands out, so the change may be gradual.");
    }
    try {
      page.findings.push_back(
          moved_units(*panel_units(data_.y, x_, fixed_, options_).adjusted_pvalues));
    } catch (const InputError& error) {
      page.notes.push_back("The units cannot be tested one by one. " +
                           Inquiry::in_callers_terms(error.what(), data_));
    }
  }

  [[nodiscard]] std::string moved_units(const Vector& pvalues) const {
    std::vector<Index> moved;
    for (Index unit = 0; unit < pvalues.size(); ++unit) {
      if (pvalues[unit] <= options_.level) moved.push_back(unit);
    }
    if (moved.empty()) return "No unit shows the change on its own, allowing for their number.";
    std::stable_sort(moved.begin(), moved.end(),
                     [&](Index one, Index other) { return pvalues[one] < pvalues[other]; });
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min(moved.size(), kUnitsNamed); ++i)
      names.push_back(text(UnitName{moved[i]}));
    return text("On their own, allowing for their number, ", moved.size(), " of ", pvalues.size(),
                " units show it, most clearly ", joined(names, " and "), ".");
  }

  Inquiry& inquiry_;
  Examined data_;
  PanelConstancyOptions options_;
  std::vector<PanelView> x_;
  std::vector<PanelView> fixed_;
};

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
  SlopesInquiry(inquiry, changes.tested > 0 ? changes : data).run();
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
