#include "report/panel_slopes.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/significance.hpp"
#include "numeric/figures.hpp"
#include "report/findings.hpp"

namespace structbreak {
namespace {

constexpr std::size_t kUnitsNamed = 5;
constexpr const char* kOwnSlopesTitle = "Constant slopes (qLL)";
constexpr const char* kSharedSlopesTitle = "Breaks in shared slopes (UDmax)";

/// The test in which every unit may have slopes of its own.
class OwnSlopes {
 public:
  OwnSlopes(Inquiry& inquiry, Examined data)
      : inquiry_(inquiry),
        data_(std::move(data)),
        options_(inquiry.options_for<PanelConstancyOptions>()) {
    options_.center = true;
    for (const Matrix& regressor : data_.x) {
      (static_cast<Index>(x_.size()) < data_.tested ? x_ : fixed_).emplace_back(regressor);
    }
  }

  /// Whether the test could run.
  bool test(double level, const char* title, bool diagonal) {
    options_.level = level;
    options_.diagonal = diagonal;
    test_ = run_test("panel_constancy", title, options_);
    return test_.has_value();
  }

  /// Writes the conclusion of the last test, if it ran.
  void conclude() {
    if (!test_) return;
    ReportResult& page = inquiry_.page;
    page.shown = "panel_constancy";
    page.conclusion = test_->conclusion;
    for (const std::string& note : test_->notes)
      page.notes.push_back(Inquiry::in_callers_terms(note, data_));
    if (test_->conclusion == Conclusion::kChange) {
      state_change(*test_);
    } else if (test_->conclusion == Conclusion::kNoChange) {
      page.findings = {
          text("There is no evidence of change in the slopes (", cite(test_->significance), ").")};
    } else {
      page.findings = {Inquiry::in_callers_terms(test_->verdict, data_)};
    }
  }

  /// Which units show a change. Empty unless `conclude` found one.
  [[nodiscard]] const std::string& units_sentence() const { return units_sentence_; }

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
    sup.level = inquiry_.options.level;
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
      units_sentence_ = moved_units(*panel_units(data_.y, x_, fixed_, options_).adjusted_pvalues);
      page.findings.push_back(units_sentence_);
    } catch (const InputError& error) {
      page.notes.push_back("The units cannot be tested one by one. " +
                           Inquiry::in_callers_terms(error.what(), data_));
    }
  }

  [[nodiscard]] std::string moved_units(const Vector& pvalues) const {
    std::vector<Index> moved;
    for (Index unit = 0; unit < pvalues.size(); ++unit) {
      if (pvalues[unit] <= inquiry_.options.level) moved.push_back(unit);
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
  std::optional<PanelConstancyResult> test_;
  std::string units_sentence_;
};

bool is_common_to_units(const Matrix& regressor) {
  for (Index t = 0; t < regressor.rows(); ++t) {
    if (spread_of(regressor.row(t)) > 0) return false;
  }
  return true;
}

/// Time effects would absorb a regressor that is common to all units. If it is tested, they go.
std::optional<PanelBreaksResult> test_shared_slopes(Inquiry& inquiry, const Examined& given,
                                                    double level) {
  auto options = inquiry.options_for<PanelBreaksOptions>();
  options.level = level;
  options.time_effects =
      std::none_of(given.x.begin(), given.x.begin() + given.tested, is_common_to_units);
  options.averages.emplace();
  Examined data{given.y, {}, {}, given.tested, given.first};
  for (std::size_t j = 0; j < given.x.size(); ++j) {
    const bool is_common = is_common_to_units(given.x[j]);
    if (is_common && options.time_effects) continue;
    if (!is_common) options.averages->push_back(static_cast<Index>(data.x.size()));
    data.x.push_back(given.x[j]);
    data.columns.push_back(given.columns[j]);
  }
  const std::vector<PanelView> x(data.x.begin(), data.x.begin() + data.tested);
  const std::vector<PanelView> fixed(data.x.begin() + data.tested, data.x.end());
  const auto run = [&] {
    return inquiry.run("panel_breaks", kSharedSlopesTitle, data,
                       [&] { return panel_breaks(data.y, x, fixed, options); });
  };
  auto test = run();
  if (!test) {
    options.averages.emplace();
    test = run();
  }
  if (test && !test->dominant_units.empty()) {
    options.scale_units = true;
    test = run();
    inquiry.page.notes.emplace_back(
        "A few units would dominate the shared slopes, so all were scaled alike.");
  }
  for (const std::string& note : test ? test->notes : std::vector<std::string>()) {
    // The others concern options that the report does not have.
    if (note.find("max_breaks") == std::string::npos)
      inquiry.page.notes.push_back(Inquiry::in_callers_terms(note, data));
  }
  return test;
}

/// At each break, the slope that moved by the most standard errors.
std::vector<std::string> slope_moves(const PanelBreaksResult& test) {
  std::vector<std::string> sentences;
  for (std::size_t i = 0; i < test.break_indices.size(); ++i) {
    const Regime& before = test.regimes[i];
    const Regime& after = test.regimes[i + 1];
    std::optional<Index> moved;
    double largest = 0;
    for (Index j = 0; j < static_cast<Index>(test.terms.breaking.size()); ++j) {
      const double size = std::abs(after.coefficients[j] - before.coefficients[j]) /
                          std::hypot(after.standard_errors[j], before.standard_errors[j]);
      if (!(size > largest)) continue;
      largest = size;
      moved = j;
    }
    if (!moved) continue;
    sentences.push_back(text("After ", Observation{before.end - 1}, " the slope on ",
                             Regressor{*moved}, " went from ",
                             figure(before.coefficients[*moved], 3), " to ",
                             figure(after.coefficients[*moved], 3), "."));
  }
  return sentences;
}

/// Only the tested regressors are named, and those are the same in `data` as in the test.
void state_shared_change(ReportResult& page, const PanelBreaksResult& test, const Examined& data) {
  page.conclusion = Conclusion::kChange;
  page.shown = "panel_breaks";
  page.break_indices = test.break_indices;
  for (Index& index : page.break_indices) index += data.first;
  page.findings = slope_moves(test);
  page.findings.insert(page.findings.begin(),
                       text("The slopes changed ", when_words(test.date_laws), "."));
  page.findings.push_back(
      text("The test rejects constant shared slopes (", cite(test.significance), ")."));
  for (std::string& finding : page.findings) finding = Inquiry::in_callers_terms(finding, data);
}

}  // namespace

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

void report_slopes(Inquiry& inquiry, const Examined& data) {
  constexpr Index kMostUnitsChecked = 200;
  ReportResult& page = inquiry.page;
  const double level = inquiry.options.level;
  const bool is_balanced = data.y.allFinite();
  OwnSlopes own(inquiry, data);
  const bool has_own = is_balanced && own.test(kTestShare * level, kOwnSlopesTitle, false);
  const auto shared = test_shared_slopes(inquiry, data, has_own ? kTestShare * level : level);
  if (!shared) {
    if (is_balanced && !has_own) {
      page.notes.push_back("The units' errors are taken as uncorrelated, because: " +
                           inquiry.refusal("panel_constancy"));
    }
    if (is_balanced) own.test(level, kOwnSlopesTitle, !has_own);
    inquiry.require_a_result();
    inquiry.set_aside("panel_breaks");
    return own.conclude();
  }
  if (has_own) {
    own.conclude();
  } else {
    // With uncorrelated units it is only a check, on which no conclusion rests.
    if (is_balanced && data.y.cols() <= kMostUnitsChecked) own.test(level, "", true);
    inquiry.set_aside("panel_constancy");
    page.shown = "panel_breaks";
    page.conclusion = shared->conclusion;
  }
  if (shared->conclusion == Conclusion::kChange) {
    state_shared_change(page, *shared, data);
    if (!own.units_sentence().empty()) page.findings.push_back(own.units_sentence());
  } else if (!has_own) {
    page.findings = {text("There is no evidence of change in the slopes that the units share (",
                          cite(shared->significance), ").")};
  } else {
    page.findings.push_back(text(
        page.conclusion == Conclusion::kNoChange ? "Nor is there in" : "No break is evident in",
        " the slopes that the units share (", cite(shared->significance), ")."));
    if (page.conclusion == Conclusion::kNoChange)
      page.findings.push_back(text("Each of the two tests has half of ", level_words(level), "."));
  }
}

}  // namespace structbreak
