#pragma once
// The tests for one break and for several, in a mean or a regression.
#include <optional>
#include <string>
#include <vector>

#include "report/inquiry.hpp"

namespace structbreak {

struct StabilityTests {
  Examined data;
  Regressors regressors;
  std::optional<TestResult> single;
  Index single_index = 0;
  std::optional<MultipleBreaksResult> several;
  std::vector<Index> dates;  ///< Of the breaks that they establish, counted within `data`.
};

Examined examined_series(const VectorView& y, Index first = 0);

/// Puts last, as fixed, the columns that are constant for as long as a regime can be.
Examined examined_regression(const VectorView& y, const Regressors& x);

/// The same rows in differences.
Examined in_differences(const Examined& data);

/// Adds time to the regressors.
Examined with_time(Examined data, bool tested);

/// The largest value less the least, without any that are missing.
double spread_of(const Matrix& values);

/// The longest run of one value.
Index longest_run(const VectorView& values);

Regressors regressors_of(const Examined& data, Intercept intercept);

/// Less than both tests in full, where the answer will rest on other tests.
enum class Effort { kFull, kSeveralOnly, kOneBreak };

StabilityTests test_stability(Inquiry& inquiry, const Examined& data, Intercept intercept,
                              Effort effort = Effort::kFull);

/// Dates `count` breaks, under the name "regimes".
std::optional<MultipleBreaksResult> fit_regimes(Inquiry& inquiry, const StabilityTests& tests,
                                                Index count);

/// The fits and unit-root tests with which a reader can check the form. No conclusion rests on
/// them.
void add_checks(Inquiry& inquiry, const StabilityTests& tests, Index lags);

/// What the tests say about a claim of change. Empty if neither rejects.
std::string support_sentence(const Inquiry& inquiry, const StabilityTests& tests);

/// For a claim of no change: a test that rejects at the level, but not at its share.
std::string hint_sentence(const Inquiry& inquiry, const StabilityTests& tests);

}  // namespace structbreak
