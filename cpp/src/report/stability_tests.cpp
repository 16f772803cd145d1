#include "report/stability_tests.hpp"

#include <algorithm>

#include "distributions/significance.hpp"
#include "numeric/constants.hpp"
#include "numeric/messages.hpp"

namespace structbreak {
namespace {

// A p-value near a share of the level needs more draws than the default, where they are cheap.
constexpr Index kManyDraws = 1999;
constexpr Index kCheapObservations = 300;
constexpr Index kCheckDraws = 999;

/// In a short sample the default trimming leaves a regime too few observations.
void fit_regime_size(const Examined& data, MultipleBreaksOptions& options) {
  const auto shortest = static_cast<Index>(options.trim * static_cast<double>(data.y.rows()));
  if (shortest < data.tested + 2) options.min_size = data.tested + 2;
}

bool has_regressors(const StabilityTests& tests) {
  return !tests.data.x.empty() || tests.regressors.intercept != Intercept::kBreaking;
}

template <class Test>
void keep_single(const std::optional<Test>& test, StabilityTests& tests) {
  if (!test) return;
  tests.single = *test;
  tests.single_index = test->break_index;
}

void test_one_break(Inquiry& inquiry, StabilityTests& tests) {
  const auto y = tests.data.y.col(0);
  if (has_regressors(tests)) {
    const auto options = inquiry.options_for<RegressionBreakOptions>();
    keep_single(inquiry.run("regression_break", "One break (fixed-b Wald)", tests.data,
                            [&] { return regression_break(y, tests.regressors, options); }),
                tests);
    return;
  }
  auto options = inquiry.options_for<MeanShiftOptions>();
  options.max_lags = std::clamp<Index>((y.size() - 3) / 2, 0, 5);
  keep_single(inquiry.run("mean_shift", "One shift in mean (CUSUM)", tests.data,
                          [&] { return mean_shift(y, options); }),
              tests);
}

std::optional<MultipleBreaksResult> fit_breaks(Inquiry& inquiry, const std::string& name,
                                               const Examined& data, Intercept intercept,
                                               Index count) {
  MultipleBreaksOptions options;
  options.simulation = inquiry.options.simulation;
  options.simulation.replications.reset();
  options.n_breaks = count;
  fit_regime_size(data, options);
  return inquiry.run(name, "", data, [&] {
    return multiple_breaks(data.y.col(0), regressors_of(data, intercept), options);
  });
}

Vector residuals_of(const MultipleBreaksResult& fit, const StabilityTests& tests) {
  const Regressors& x = tests.regressors;
  Vector residuals = tests.data.y.col(0);
  for (const Regime& regime : fit.regimes) {
    // A coefficient that a regime does not identify is NaN, and adds nothing to its fit.
    const Vector sizes = regime.coefficients.array().isNaN().select(0, regime.coefficients);
    const Index length = regime.end - regime.start;
    auto part = residuals.segment(regime.start, length);
    Index term = 0;
    for (const Matrix* columns : {&x.breaking, &x.fixed}) {
      const Intercept here = columns == &x.breaking ? Intercept::kBreaking : Intercept::kFixed;
      if (x.intercept == here) part.array() -= sizes[term++];
      part -= columns->middleRows(regime.start, length) * sizes.segment(term, columns->cols());
      term += columns->cols();
    }
  }
  return residuals;
}

void test_unit_root(Inquiry& inquiry, const std::string& name, const Vector& values, Index first,
                    Index lags, bool with_pvalue) {
  AdfGlsOptions options;
  options.lags = lags;
  options.simulation = inquiry.options.simulation;
  options.simulation.replications.reset();
  if (!with_pvalue) options.pvalue = UnitRootPValue::kNone;
  if (with_pvalue) options.simulation.replications = kCheckDraws;
  inquiry.run(name, "", examined_series(values, first), [&] { return adf_gls(values, options); });
}

bool rejects_at_level(const Inquiry& inquiry, const std::optional<Significance>& significance) {
  return significance && rejects(*significance, inquiry.options.level);
}

}  // namespace

Examined examined_series(const VectorView& y, Index first) { return {y, {}, {}, 0, first}; }

double spread_of(const Matrix& values) {
  const auto is_missing = values.array().isNaN();
  return is_missing.select(-kInfinity, values).maxCoeff() -
         is_missing.select(kInfinity, values).minCoeff();
}

Index longest_run(const VectorView& values) {
  Index longest = 1;
  for (Index t = 1, run = 1; t < values.size(); ++t) {
    run = values[t] == values[t - 1] ? run + 1 : 1;
    longest = std::max(longest, run);
  }
  return longest;
}

Examined examined_regression(const VectorView& y, const Regressors& x) {
  const Index nobs = y.size();
  const auto shortest =
      static_cast<Index>(MultipleBreaksOptions().trim * static_cast<double>(nobs));
  const Index given = x.breaking.cols();
  std::vector<bool> tested(given + x.fixed.cols(), false);
  for (Index j = 0; j < given; ++j) {
    const Index run = longest_run(x.breaking.col(j));
    tested[j] = run < std::max<Index>(shortest, 3) || run == nobs;
  }
  if (x.intercept != Intercept::kBreaking && std::count(tested.begin(), tested.end(), true) == 0) {
    std::fill_n(tested.begin(), given, true);
  }
  Examined data = examined_series(y);
  for (const bool wanted : {true, false}) {
    for (Index j = 0; j < static_cast<Index>(tested.size()); ++j) {
      if (tested[j] != wanted) continue;
      data.x.emplace_back(j < given ? x.breaking.col(j) : x.fixed.col(j - given));
      data.columns.push_back(j);
      data.tested += wanted ? 1 : 0;
    }
  }
  return data;
}

Examined in_differences(const Examined& data) {
  const Index count = data.y.rows() - 1;
  Examined changes{data.y.bottomRows(count) - data.y.topRows(count), {}, {}, 0, data.first + 1};
  for (std::size_t j = 0; j < data.x.size(); ++j) {
    const Matrix change = data.x[j].bottomRows(count) - data.x[j].topRows(count);
    // A constant or a line adds nothing to the constant of the differences.
    const double size = change.array().isNaN().select(0, change.cwiseAbs()).maxCoeff();
    if (spread_of(change) <= 1e-10 * size) continue;
    changes.x.push_back(change);
    changes.columns.push_back(data.columns[j]);
    changes.tested += static_cast<Index>(j) < data.tested ? 1 : 0;
  }
  return changes;
}

Examined with_time(Examined data, bool tested) {
  const Index nobs = data.y.rows();
  const Index place = tested ? data.tested++ : static_cast<Index>(data.x.size());
  data.x.insert(data.x.begin() + place, Vector::LinSpaced(nobs, 0, static_cast<double>(nobs - 1)));
  data.columns.insert(data.columns.begin() + place, -1);
  return data;
}

Regressors regressors_of(const Examined& data, Intercept intercept) {
  const Index nobs = data.y.rows();
  const auto count = static_cast<Index>(data.x.size());
  Regressors x{Matrix(nobs, data.tested), Matrix(nobs, count - data.tested), intercept};
  for (Index j = 0; j < count; ++j) {
    (j < data.tested ? x.breaking.col(j) : x.fixed.col(j - data.tested)) = data.x[j];
  }
  return x;
}

StabilityTests test_stability(Inquiry& inquiry, const Examined& data, Intercept intercept,
                              Effort effort) {
  StabilityTests tests{data, regressors_of(data, intercept), {}, 0, {}, {}};
  if (effort != Effort::kSeveralOnly) test_one_break(inquiry, tests);
  const bool cheap =
      data.y.rows() <= kCheapObservations && inquiry.options.level * kTestShare * kManyDraws > 10;
  auto options =
      inquiry.options_for<MultipleBreaksOptions>(cheap ? std::optional(kManyDraws) : std::nullopt);
  fit_regime_size(data, options);
  if (effort == Effort::kOneBreak) options.max_breaks = 1;
  tests.several = inquiry.run("multiple_breaks", "Any breaks (maxLR)", data, [&] {
    return multiple_breaks(data.y.col(0), tests.regressors, options);
  });
  if (tests.several && (!tests.several->significance || inquiry.convinces(tests.several))) {
    tests.dates = tests.several->break_indices;
  }
  if (tests.dates.empty() && inquiry.convinces(tests.single)) tests.dates = {tests.single_index};
  return tests;
}

std::optional<MultipleBreaksResult> fit_regimes(Inquiry& inquiry, const StabilityTests& tests,
                                                Index count) {
  return fit_breaks(inquiry, "regimes", tests.data, tests.regressors.intercept, count);
}

void add_checks(Inquiry& inquiry, const StabilityTests& tests, Index lags) {
  if (!tests.several) return;
  const Examined& data = tests.data;
  const bool exact = !tests.several->significance;
  const bool one = tests.single && tests.single->conclusion == Conclusion::kChange;
  const auto count =
      std::max<Index>(static_cast<Index>(tests.several->break_indices.size()), one ? 1 : 0);
  const auto regimes = count > 0 ? fit_regimes(inquiry, tests, count) : std::nullopt;
  if (exact) return;
  if (regimes) {
    // ADF-GLS takes the level from the first value, so that becomes the residuals' known mean.
    Vector left = residuals_of(*regimes, tests);
    left[0] = 0;
    test_unit_root(inquiry, "adf_gls_regimes", left, data.first, lags, false);
  }
  if (!has_regressors(tests)) {
    test_unit_root(inquiry, "adf_gls", data.y.col(0), data.first, lags, true);
    if (regimes) fit_breaks(inquiry, "trend", with_time(data, true), Intercept::kBreaking, 1);
  } else if (const auto stable =
                 fit_breaks(inquiry, "stable_fit", data, tests.regressors.intercept, 0)) {
    test_unit_root(inquiry, "adf_gls", residuals_of(*stable, tests), data.first, lags, true);
  }
}

std::string support_sentence(const Inquiry& inquiry, const StabilityTests& tests) {
  const bool one = tests.single && rejects_at_level(inquiry, tests.single->significance);
  const bool many = tests.several && rejects_at_level(inquiry, tests.several->significance);
  if (one) {
    return text("The test for one break rejects stability (", cite(tests.single->significance), ")",
                !tests.several
                    ? ""
                    : text(many ? ", and so does" : ", but not", " the test for several (",
                           cite(tests.several->significance), ")"),
                ".");
  }
  if (!many) return "";
  return text(
      "The test for several breaks rejects stability (", cite(tests.several->significance), ").",
      !tests.single
          ? ""
          : text(" The test for one break does not confirm it (", cite(tests.single->significance),
                 "), but it can mistake large or repeated shifts for persistence."));
}

std::string hint_sentence(const Inquiry& inquiry, const StabilityTests& tests) {
  const bool one = tests.single && rejects_at_level(inquiry, tests.single->significance);
  if (!one && !(tests.several && !tests.several->break_indices.empty())) return "";
  const std::vector<Index> dates =
      one ? std::vector{tests.single_index} : tests.several->break_indices;
  return Inquiry::in_callers_terms(
      text("One test hints at a change after ", dates_in_words(dates), " (",
           cite(one ? tests.single->significance : tests.several->significance),
           tests.dates.empty() ? "), but with several tests tried, that is not enough."
                               : "), but it fades once the uneven noise is allowed for."),
      tests.data);
}

}  // namespace structbreak
