// The report on one series: its form, the tests that fit that form, and the events beyond them.
#include <algorithm>
#include <cmath>

#include "distributions/significance.hpp"
#include "events/event_search.hpp"
#include "report/findings.hpp"

namespace structbreak {
namespace {

constexpr double kEvenMatch = 1.5;  // Criteria this close do not choose between forms.
constexpr double kLeastWeightedRatio = 9;
constexpr double kLeastTurnRatio = 3;
constexpr std::size_t kFewEnough = 4;
constexpr double kVisibleShare = 0.05;  // Of the range of the series.
constexpr Index kLongestCount = 2000;   // Beyond this the search alone counts.

/// Takes the tests' dates if they say more than the search, and a steady level can stand.
void weigh_shifts(Account& account, const StabilityTests& tests, const Onsets& hidden) {
  const auto seen = account.reading.break_indices.size() - hidden.size();
  const bool level_form = account.is_level_form();
  // A stuck stretch breaks the tests' model of the noise.
  if (tests.dates.size() <= seen || account.reading.exact || !account.study.texture.runs.empty())
    return;
  if (account.study.contest.find(false, false) == nullptr || (!level_form && seen > 0)) return;
  const EventModel candidate = account.level_model(hidden, tests.dates);
  // The tests take a swing in a loud stretch too seriously, so the weighted fit must see it too.
  const double unearned = (account.study.problem.price - kLeastWeightedRatio) *
                          static_cast<double>(tests.dates.size() - seen);
  if (account.study.weighted && candidate.criterion - unearned > account.model().criterion) return;
  const double allowance = step_allowance(account.study, candidate, account.model());
  if (level_form || candidate.criterion - allowance < account.model().criterion)
    account.adopt(candidate);
}

std::optional<TrendTestResult> test_turns(Inquiry& inquiry, Account& account) {
  Onsets steps;
  for (const Event& event : account.reading.events) {
    if (event.kind == EventKind::kLevel) steps.push_back({event.kind, event.index});
  }
  const Examined data = examined_series(account.without(steps));
  auto options = inquiry.options_for<TrendTestOptions>();
  if (account.y.size() > kLongestCount) options.max_breaks = 1;
  auto test = inquiry.run("trend_break", "A break in growth (robust to a unit root)", data,
                          [&] { return trend_break(data.y.col(0), options); });
  const Onsets& known = account.model().onsets;
  const bool turns = std::any_of(known.begin(), known.end(),
                                 [](Onset one) { return one.kind == EventKind::kSlope; });
  if (turns || !inquiry.convinces(test) || !inquiry.options.trend.value_or(true)) return test;
  Onsets onsets = known;
  onsets.push_back({EventKind::kSlope, test->break_index});
  EventModel best;
  for (const bool unit_root : {false, true}) {
    const EventModel candidate = redated(account.study.problem, {true, {unit_root}, onsets});
    if (candidate.criterion < best.criterion) best = candidate;
  }
  // Where growth itself wanders, the test rejects and yet no date stands out.
  if (best.criterion - account.study.problem.price + kLeastTurnRatio < account.model().criterion)
    account.adopt(best);
  return test;
}

/// On a smooth curve every wrinkle is significant. Keeps those that show, and counts the rest.
void keep_large_breaks(Inquiry& inquiry, Account& account) {
  const Reading& reading = account.reading;
  const bool smooth = account.model().filter.is_smooth();
  if (account.is_level_form() || reading.exact) return;
  if (reading.break_indices.size() <= (smooth ? 0 : kFewEnough)) return;
  const Index nobs = account.y.size();
  std::vector<std::pair<double, Onset>> effects;
  for (const Event& event : reading.events) {
    if (event.kind == EventKind::kOutlier) continue;
    const auto reach = static_cast<double>(std::min(event.index, nobs - event.index));
    effects.push_back({std::abs(event.size) * (event.kind == EventKind::kSlope ? reach / 2 : 1),
                       {event.kind, event.index}});
  }
  std::sort(effects.rbegin(), effects.rend());
  const double visible = kVisibleShare * (reading.cleaned.maxCoeff() - reading.cleaned.minCoeff());
  EventModel fewer = account.model();
  fewer.onsets = outliers_among(fewer.onsets);
  std::size_t kept = 0;
  for (; kept < effects.size() && ((kept == 0 && !smooth) || effects[kept].first >= visible);
       ++kept) {
    fewer.onsets.push_back(effects[kept].second);
  }
  if (kept == effects.size()) return;
  inquiry.page.notes.push_back(
      text("The page leaves out ", counted(effects.size() - kept, "change"),
           " too small to matter beside the range of the series. find_changes lists them all."));
  account.adopt(redated(account.study.problem, fewer));
}

/// A trend or a walk with no break that explains the series as well as the breaks do.
const EventModel* even_rival(const Account& account, bool tested) {
  const EventModel& model = account.model();
  if (account.reading.break_indices.empty() || model.filter.unit_root || account.reading.exact)
    return nullptr;
  for (const EventModel& rival : account.study.contest.models) {
    const bool differs = rival.filter.unit_root || (rival.trend && !model.trend);
    const double allowance = tested ? step_allowance(account.study, model, rival) : 0;
    if (differs && count_breaks(rival.onsets) == 0 &&
        rival.criterion < model.criterion - allowance + kEvenMatch)
      return &rival;
  }
  return nullptr;
}

std::string steady_sentence(const Account& account) {
  const Reading& reading = account.reading;
  std::string sentence = "The series behaves like " + reading.form.words + ".";
  if (reading.form.trend) {
    const Index last = reading.cleaned.size() - 1;
    const double growth = reading.form.unit_root ? (reading.cleaned[last] - reading.cleaned[0]) /
                                                       static_cast<double>(last)
                                                 : reading.regimes[0].coefficients[1];
    sentence += text(" Its average growth is ", growth_words(account.study, growth), ".");
  } else if (reading.form.unit_root) {
    sentence += " Such a series makes long swings with no break behind them.";
  }
  return sentence;
}

void state_no_change(Inquiry& inquiry, const Account& account, const StabilityTests& tests,
                     const std::optional<TrendTestResult>& turns) {
  ReportResult& page = inquiry.page;
  const bool level_form = account.is_level_form();
  page.conclusion = Conclusion::kNoChange;
  page.findings = {text("There is no evidence of change in ",
                        level_form ? "the mean." : "the level or the growth."),
                   steady_sentence(account)};
  if (const std::string hint = hint_sentence(inquiry, tests); level_form && !hint.empty()) {
    page.findings.push_back(hint);
  } else if (turns && rejects(*turns->significance, inquiry.options.level)) {
    page.findings.push_back(
        text("Growth differs before and after ", Observation{turns->break_index - 1}, " (",
             cite(turns->significance), "), but not by enough to show a break",
             inquiry.convinces(turns) ? " in a series whose growth varies so much."
                                      : ", with several tests tried."));
  }
  if (!account.reading.exact) page.findings.emplace_back("A small change could go unseen.");
}

void state_change(Inquiry& inquiry, const Account& account, const std::string& support) {
  const Reading& reading = account.reading;
  ReportResult& page = inquiry.page;
  page.conclusion = Conclusion::kChange;
  const auto has = [&](EventKind kind) {
    return std::any_of(reading.events.begin(), reading.events.end(),
                       [kind](const Event& event) { return event.kind == kind; });
  };
  const char* subject = !has(EventKind::kSlope)
                            ? (account.is_level_form() ? "The mean shifted " : "The level shifted ")
                        : !has(EventKind::kLevel) ? "Growth changed "
                                                  : "The level or the growth changed ";
  page.findings = {text(subject, when_words(reading.date_laws), ".")};
  for (std::string& sentence : size_sentences(account.study, reading, reading.break_indices))
    page.findings.push_back(std::move(sentence));
  page.findings.push_back(support.empty() || reading.exact ? search_sentence(account) : support);
  if (!reading.exact || !account.is_level_form()) {
    page.findings.push_back("Otherwise the series behaves like " + reading.form.words + ".");
  }
}

void state_doubt(Inquiry& inquiry, const Account& breaking, const Account& steady) {
  const Reading& reading = breaking.reading;
  std::vector<std::string>& findings = inquiry.page.findings;
  findings = {"Two descriptions fit equally well, and they disagree.",
              text("If the series is ", reading.form.words, ", it changed ",
                   when_words(reading.date_laws), ".")};
  for (std::string& sentence : size_sentences(breaking.study, reading, reading.break_indices))
    findings.push_back(std::move(sentence));
  findings.push_back(text("If it is ", steady.reading.form.words, ", there was no break."));
  findings.emplace_back("More data, or a known event at that date, would decide.");
}

}  // namespace

void report_series(Inquiry& inquiry, const VectorView& y) {
  Account account(y, study_series(y, {}, search_options(inquiry.options)));
  record_search(inquiry, account, examined_series(y));
  const Onsets hidden =
      account.is_level_form() && !account.reading.exact ? account.hidden_steps() : Onsets();
  // Counting the shifts in a long trend takes long, and says nothing.
  const bool in_full = account.is_level_form() || y.size() <= kLongestCount;
  const StabilityTests tests =
      test_stability(inquiry, examined_series(account.without(hidden)), Intercept::kBreaking,
                     in_full ? Effort::kFull : Effort::kOneBreak);
  add_checks(inquiry, tests, account.lags());
  weigh_shifts(account, tests, hidden);

  std::optional<TrendTestResult> turns;
  std::string support;
  if (account.is_level_form()) {
    if (account.reading.break_indices.size() > hidden.size())
      support = support_sentence(inquiry, tests);
  } else {
    inquiry.set_aside("mean_shift");
    inquiry.set_aside("multiple_breaks");
    if (!account.reading.exact) turns = test_turns(inquiry, account);
    const std::vector<Regime>& regimes = account.reading.regimes;
    const bool turned = regimes.front().coefficients[1] != regimes.back().coefficients[1];
    if (turned && turns && rejects(*turns->significance, inquiry.options.level)) {
      support = text("A test that allows for a unit root rejects steady growth (",
                     cite(turns->significance), ").");
    }
  }

  if (const EventModel* rival = even_rival(account, !support.empty())) {
    const Account breaking = account;
    account.adopt(*rival);
    state_doubt(inquiry, breaking, account);
  } else {
    keep_large_breaks(inquiry, account);
    if (account.reading.break_indices.empty()) {
      state_no_change(inquiry, account, tests, turns);
    } else {
      state_change(inquiry, account, support);
    }
  }
  show_reading(inquiry, account);
  if (account.model().filter.unit_root)
    inquiry.page.transform = account.study.log ? "logdiff" : "diff";
  add_other_changes(inquiry, account);
}

}  // namespace structbreak
