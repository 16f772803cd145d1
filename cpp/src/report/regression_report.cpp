// The report on a regression: in levels if its errors are stationary, and otherwise in differences.
#include <algorithm>
#include <cmath>

#include "events/event_regression.hpp"
#include "events/event_search.hpp"
#include "events/study_seasons.hpp"
#include "fitting/design.hpp"
#include "numeric/figures.hpp"
#include "numeric/scaling.hpp"
#include "report/findings.hpp"
#include "report/regression_study.hpp"

namespace structbreak {
namespace {

constexpr std::size_t kTermsWorded = 4;
constexpr Index kCointegrationDraws = 199;

bool wanders(const VectorView& values) {
  const Index nobs = values.size();
  Vector centred = values / scale_of(values.cwiseAbs().maxCoeff());
  centred.array() -= centred.mean();
  // Von Neumann's ratio is about 2 (1 - rho), and of order 1 / T in a random walk. A season is as
  // smooth, but half a cycle on it is far from where it was.
  for (Index lag = 1; lag <= std::min<Index>(nobs / 10, 30); ++lag) {
    const double bound = lag > 1 ? 2 : std::min(0.5, 50 / static_cast<double>(nobs));
    const Vector changes = centred.tail(nobs - lag) - centred.head(nobs - lag);
    if (changes.squaredNorm() > bound * centred.squaredNorm()) return false;
  }
  return true;
}

std::optional<CointegrationResult> test_cointegration(Inquiry& inquiry, const Examined& data) {
  Examined trending = examined_series(data.y.col(0));
  for (Index j = 0; j < data.tested; ++j) {
    const bool is_line = in_differences({data.y, {data.x[j]}, {j}, 1, 0}).x.empty();
    if (is_line || !wanders(data.x[j].col(0))) continue;
    trending.x.push_back(data.x[j]);
    trending.columns.push_back(data.columns[j]);
    ++trending.tested;
  }
  if (trending.tested == 0 || !wanders(data.y.col(0))) return {};
  const auto draws =
      std::max(kCointegrationDraws, static_cast<Index>(std::min(4 / inquiry.options.level, 1e4)));
  const auto options = inquiry.options_for<CointegrationOptions>(draws);
  return inquiry.run("cointegration_break", "No cointegration (Gregory-Hansen)", trending, [&] {
    return cointegration_break(trending.y.col(0),
                               regressors_of(trending, Intercept::kBreaking).breaking, options);
  });
}

/// The study again, with all the tested coefficients free to change at `dates`.
Account split_account(const Account& account, const StabilityTests& tests,
                      const std::vector<Index>& dates, std::optional<bool> trend) {
  Study study = account.study;
  Matrix& x = study.problem.x;
  const Matrix stable = x;
  const Index nobs = stable.rows();
  for (const Index date : dates) {
    const Vector after = Onset{EventKind::kLevel, date + tests.data.first}.column(nobs);
    x.conservativeResize(Eigen::NoChange, x.cols() + tests.data.tested + 1);
    x.rightCols<1>() = after;
    for (Index j = 0; j < tests.data.tested; ++j) {
      x.col(x.cols() - 2 - j) = stable.col(tests.data.columns[j]).cwiseProduct(after);
    }
  }
  study.contest = hold_contest(study.problem, trend);
  if (!account.study.contest.models.back().filter.unit_root) rule_out_unit_root(study.contest);
  return {account.y, std::move(study)};
}

/// What the criterion leaves out of a split account.
double split_price(const Account& account, const StabilityTests& tests) {
  const double slopes =
      static_cast<double>(tests.data.tested) * std::log(static_cast<double>(account.y.size()));
  return static_cast<double>(tests.dates.size()) * (account.study.problem.price + slopes);
}

/// A weak trend may be a step in the constant.
bool needs_trend(const Account& account) {
  if (!account.model().trend) return false;
  const EventModel* level = account.study.contest.find(false, false);
  if (level == nullptr) return true;
  const auto step =
      EventRegression(account.study.problem, *level).best_candidate(EventKind::kLevel);
  if (!step) return true;
  const EventModel steps = account.level_model({}, {step->start});
  return steps.criterion - step_allowance(account.study, steps, account.model()) >
         account.model().criterion;
}

std::string coefficient_sentence(const ReportResult& page) {
  const std::vector<std::string>& terms = page.terms.breaking;
  if (terms.size() > kTermsWorded) return "The table gives each regime's coefficients.";
  std::vector<std::string> paths;
  for (std::size_t j = 0; j < terms.size(); ++j) {
    std::string path = terms[j] + " went from ";
    for (const Regime& regime : page.regimes) {
      const double value = regime.coefficients[static_cast<Index>(j)];
      path += (std::isnan(value) ? "an unknown value" : figure(value, 4)) +
              (&regime == &page.regimes.back() ? "" : " to ");
    }
    paths.push_back(path);
  }
  return text("The estimate of ", joined(paths, " and "), ".",
              terms.size() > 1 ? " The tests are joint, so not all need have changed." : "");
}

/// Adds a fit's dates to those on the page, and shows its coefficients.
void show_regimes(ReportResult& page, const MultipleBreaksResult& fit, const Examined& data) {
  for (const std::string& term : fit.terms.breaking)
    page.terms.breaking.push_back(Inquiry::in_callers_terms(term, data));
  for (const std::string& term : fit.terms.fixed)
    page.terms.fixed.push_back(Inquiry::in_callers_terms(term, data));
  page.regimes = fit.regimes;
  for (Regime& regime : page.regimes) {
    regime.start += data.first;
    regime.end += data.first;
  }
  for (DateLaw law : fit.date_laws) {
    law.break_index += data.first;
    law.nobs += data.first;
    for (Index& date : law.dates) date += data.first;
    const auto place =
        std::lower_bound(page.break_indices.begin(), page.break_indices.end(), law.break_index);
    if (place != page.break_indices.end() && *place == law.break_index) continue;
    page.date_laws.insert(page.date_laws.begin() + (place - page.break_indices.begin()), law);
    page.break_indices.insert(place, law.break_index);
  }
}

void note_held_fixed(Inquiry& inquiry, const Examined& data, const Regressors& x) {
  std::vector<std::string> held;
  for (std::size_t j = data.tested; j < data.columns.size(); ++j) {
    if (data.columns[j] < x.breaking.cols()) held.push_back(text(Regressor{data.columns[j]}));
  }
  if (held.empty()) return;
  const bool one = held.size() == 1;
  inquiry.page.notes.push_back(
      text(one ? "The coefficient of " : "The coefficients of ", joined(held, " and "),
           one ? " is held fixed: it" : " are held fixed: each",
           " stays constant for so long that a regime could not measure its effect."));
}

class RegressionInquiry {
 public:
  RegressionInquiry(Inquiry& inquiry, const VectorView& y, const Regressors& x,
                    const RegressionStudy& made)
      : inquiry_(inquiry),
        given_(examined_regression(y, made.x)),
        intercept_(x.intercept),
        dynamic_(made.dynamic),
        walks_(made.walks),
        account_(y, made.study) {
    const Matrix columns = all_columns(x, y.size());
    Examined as_given = examined_series(y);
    for (Index j = 0; j < columns.cols(); ++j) {
      as_given.x.emplace_back(columns.col(j));
      as_given.columns.push_back(j);
    }
    record_search(inquiry, account_, as_given);
    note_held_fixed(inquiry, given_, x);
  }

  void run() {
    if (!dynamic_) cointegration_ = test_cointegration(inquiry_, adjusted(account_, {}, false));
    if (walks_ || (account_.model().filter.unit_root && !relation_shifts())) {
      test_differences();
    } else {
      test_levels();
    }
    // The test for one break cannot pass the date at which a dummy steps.
    if (!tests_.single && given_.tested < static_cast<Index>(given_.x.size()))
      inquiry_.set_aside("regression_break");
    add_checks(inquiry_, tests_, account_.lags());
    const auto count = static_cast<Index>(tests_.dates.size());
    const auto fit = count > 0 ? fit_regimes(inquiry_, tests_, count) : std::nullopt;
    if (split_ && fit) account_ = *split_;
    if (!fit && account_.reading.break_indices.empty() && !dynamic_) {
      find_pattern_changes(account_.study, inquiry_.options);
      account_.adopt(settled(account_.study, account_.study.contest.best()));
    }
    show_reading(inquiry_, account_);
    if (fit && (split_ || differenced_)) show_regimes(inquiry_.page, *fit, tests_.data);
    state();
    add_other_changes(inquiry_, account_);
  }

 private:
  [[nodiscard]] Examined adjusted(const Account& account, const Onsets& removed, bool trend) const {
    Examined data = given_;
    data.y = account.without(removed);
    return trend ? with_time(data, false) : data;
  }

  /// Whether errors that seem to wander are those of a long-run relation that shifts.
  bool relation_shifts() {
    tests_ =
        test_stability(inquiry_, adjusted(account_, {}, false), intercept_, Effort::kSeveralOnly);
    if (tests_.dates.empty()) return false;
    const Account split = split_account(account_, tests_, tests_.dates, inquiry_.options.trend);
    const double allowance = inquiry_.convinces(cointegration_) ? account_.study.problem.price : 0;
    if (split.model().filter.unit_root ||
        split.model().criterion + split_price(account_, tests_) - allowance >
            account_.model().criterion) {
      return false;
    }
    split_ = split;
    return true;
  }

  void test_differences() {
    differenced_ = true;
    inquiry_.page.transform = account_.study.log ? "logdiff" : "diff";
    Onsets steps;
    for (const Index index : account_.reading.break_indices)
      steps.push_back({EventKind::kLevel, index});
    tests_ = test_stability(inquiry_, in_differences(adjusted(account_, steps, false)),
                            Intercept::kBreaking);
  }

  void test_levels() {
    const bool trend = split_ ? split_->model().trend : needs_trend(account_);
    // A change in the slopes can make outliers and short regimes of a stable fit. So the first
    // round leaves those regimes in, and both are sought again beside its breaks.
    for (int round = 0; round < 2; ++round) {
      const Account& known = split_ ? *split_ : account_;
      const Examined data = adjusted(known, round > 0 ? known.hidden_steps() : Onsets(), trend);
      if (round > 0 && data.y == tests_.data.y) break;
      tests_ = test_stability(inquiry_, data, intercept_);
      if (!tests_.dates.empty()) split_ = split_account(account_, tests_, tests_.dates, trend);
    }
    if (tests_.dates.empty()) split_.reset();
    // Steps in the constant alone are the plainer answer, if they explain as much.
    if (split_ && !account_.model().filter.unit_root &&
        account_.reading.break_indices.size() >= tests_.dates.size() &&
        account_.model().criterion <
            split_->model().criterion + split_price(account_, tests_) + 1) {
      split_.reset();
    }
  }

  void state() {
    ReportResult& page = inquiry_.page;
    std::vector<std::string>& findings = page.findings;
    if (page.break_indices.empty()) {
      const bool tested = tests_.single || tests_.several || account_.reading.exact;
      page.conclusion = tested ? Conclusion::kNoChange : Conclusion::kInconclusive;
      findings = {!tested ? "A change in the coefficients can be neither shown nor ruled out: the "
                            "tests cannot run."
                          : "There is no evidence of change in the coefficients.",
                  hint_sentence(inquiry_, tests_)};
    } else {
      const bool all_terms = !page.terms.breaking.empty();
      page.conclusion = Conclusion::kChange;
      findings = {text(all_terms ? "The coefficients changed " : "The constant shifted ",
                       when_words(page.date_laws), ".")};
      if (all_terms) findings.push_back(coefficient_sentence(page));
      for (std::string& sentence :
           size_sentences(account_.study, account_.reading, account_.reading.break_indices)) {
        findings.push_back(std::move(sentence));
      }
      const std::string support = support_sentence(inquiry_, tests_);
      findings.push_back(!support.empty() || all_terms ? support : search_sentence(account_));
    }
    if (walks_) {
      findings.emplace_back(
          "The outcome is close to a random walk, where tests on its own lags find false breaks. "
          "So they are on first differences.");
    } else if (differenced_) {
      findings.emplace_back(
          "The errors wander like a random walk, so the regression in levels may be spurious. The "
          "tests are on its first differences.");
    } else if (cointegration_ && cointegration_->significance->pvalue <= inquiry_.options.level) {
      findings.push_back(text("The variables trend, and they are cointegrated (",
                              cite(cointegration_->significance),
                              "): they keep to a long-run relation."));
    } else if (cointegration_) {
      page.notes.push_back(
          text("The variables trend. The errors look stationary, but a test does not confirm that "
               "they are cointegrated (",
               cite(cointegration_->significance), ")."));
    }
    findings.erase(std::remove(findings.begin(), findings.end(), ""), findings.end());
  }

  Inquiry& inquiry_;
  Examined given_;
  Intercept intercept_;
  bool dynamic_;
  bool walks_;
  Account account_;
  std::optional<Account> split_;
  std::optional<CointegrationResult> cointegration_;
  StabilityTests tests_;
  bool differenced_ = false;
};

}  // namespace

void report_regression(Inquiry& inquiry, const VectorView& y, const Regressors& x) {
  const Design design(y, x, /*exact_allowed=*/true);
  const Index count = x.breaking.cols() + x.fixed.cols();
  if (y.size() < kFewestToStudy + 2 * count)
    return report_briefly(inquiry, examined_regression(y, x), x.intercept);
  RegressionInquiry(inquiry, y, x, study_regression(y, x, inquiry.options)).run();
}

}  // namespace structbreak
