#pragma once
// The steps that the reports on a series and on a regression share.
#include <string>

#include "events/event_words.hpp"
#include "report/stability_tests.hpp"

namespace structbreak {

/// The data, their study, and the model that the report holds so far.
struct Account {
  Account(const VectorView& values, Study made);

  void adopt(const EventModel& model) { reading = read_model(y, study, model); }
  [[nodiscard]] const EventModel& model() const { return reading.model; }
  [[nodiscard]] bool is_level_form() const {
    return !model().slopes() && !model().filter.unit_root;
  }

  /// The steps next to a regime that is too short for the trimmed tests.
  [[nodiscard]] Onsets hidden_steps() const;
  /// The adjusted series, in logarithms if the form is, less the effects of `breaks`.
  [[nodiscard]] Vector without(const Onsets& breaks) const;
  /// The model about a steady level that has these outliers, the `kept` breaks and steps at
  /// `dates`.
  [[nodiscard]] EventModel level_model(const Onsets& kept, const std::vector<Index>& dates) const;
  /// Lagged differences for a unit-root test.
  [[nodiscard]] Index lags() const;

  Vector y;
  Study study;
  Reading reading;
};

/// The part of their price that steps are let off, against a trend or a walk, if a test finds them.
double step_allowance(const Study& study, const EventModel& steps, const EventModel& rival);

FindChangesOptions search_options(const ReportOptions& options);

/// Keeps the search's own answer among the results.
void record_search(Inquiry& inquiry, const Account& account, const Examined& data);

/// Copies the events, the fit and their notes to the page.
void show_reading(Inquiry& inquiry, const Account& account);

/// On what a claim of change rests, if no test supports it.
std::string search_sentence(const Account& account);

/// Adds the sentences on a change in the variance or in the seasonal pattern.
void add_other_changes(Inquiry& inquiry, const Account& account);

/// The report on a sample that is too short to take apart.
void report_briefly(Inquiry& inquiry, const Examined& data, Intercept intercept);

void report_series(Inquiry& inquiry, const VectorView& y);
void report_regression(Inquiry& inquiry, const VectorView& y, const Regressors& x);

}  // namespace structbreak
