#pragma once
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "structbreak/date_interval.hpp"
#include "structbreak/distributions.hpp"
#include "structbreak/regressors.hpp"
#include "structbreak/result.hpp"

namespace structbreak {

/// The rule that chooses the number of breaks.
enum class Selection {
  kSequential,  ///< Bai and Perron's tests of one more break, from one break if UDmax rejects.
  kBic,
  kLwz,        ///< Liu, Wu and Zidek's (1997) criterion, with a heavier penalty.
  kBootstrap,  ///< Ours: likelihood ratios with autoregressive errors, and a bootstrap of the
               ///< search.
  kAuto,       ///< `kBootstrap`, or `kSequential` with uncorrelated errors or no prewhitening.
};
constexpr std::array<std::string_view, 5> choice_names(Selection /*tag*/) {
  return {"sequential", "bic", "lwz", "bootstrap", "auto"};
}

/// How the covariance of a regime's coefficients is estimated.
enum class RegimeCovariance {
  kHac,     ///< A quadratic spectral long-run variance in each regime.
  kRegime,  ///< Uncorrelated errors with a variance for each regime.
  kIid,
  kBiasCorrected,  ///< For a mean: one long-run variance, corrected for the breaks (Yamazaki 2016).
};
constexpr std::array<std::string_view, 4> choice_names(RegimeCovariance /*tag*/) {
  return {"hac", "regime", "iid", "bias-corrected"};
}

/// What each break costs, in the units of the sum of squares.
struct Penalty {
  /// Unset: the modified BIC's, scaled by a long-run variance that allows for the breaks.
  std::optional<double> size;
};

/// How much of a result is needed. What is quick to find may be there anyway.
enum class Detail {
  kAll,
  kAnswer,  ///< Not `fits`, `tests`, `selected` or the significance, if the count rests on none.
  kDates,   ///< Only `break_indices`, on the same condition.
};
constexpr std::array<std::string_view, 3> choice_names(Detail /*tag*/) {
  return {"all", "answer", "dates"};
}

/// Options of `multiple_breaks`.
struct MultipleBreaksOptions {
  std::optional<Index> n_breaks;  ///< If set: date this many breaks, and run no tests.
  Index max_breaks = 5;           ///< The default shrinks, with a note, if it does not fit.
  double trim = 0.15;             ///< The shortest regime, as a share of the sample.
  std::optional<Index> min_size;  ///< The shortest regime in observations, in place of `trim`.
  Selection select = Selection::kAuto;
  RegimeCovariance covariance = RegimeCovariance::kHac;
  bool prewhiten = true;          ///< Whether the hac covariance first fits a VAR(1) to the scores.
  PValue pvalue = PValue::kAuto;  ///< Or `kNone`. The kind of p-value follows from `select`.
  Simulation simulation;
  double level = 0.05;  ///< Of each test that the count rests on.
  /// If set: minimise the SSR plus this for each break, and run no tests. The default `trim` then
  /// gives way to the shortest regime that can be fitted.
  std::optional<Penalty> penalty{};
  Detail detail = Detail::kAll;
};

/// The best fit with a given number of breaks.
struct BreakFit {
  std::vector<Index> break_indices;
  double ssr = 0;  ///< 0 for an exact fit, whose criteria are minus infinity.
  double bic = 0;
  double lwz = 0;
};

/// A Wald statistic or a likelihood ratio, divided by the number of breaks tested.
struct BreakTest {
  /// "supF(2)", "UDmax", "WDmax" (weighted for 5%), "supF(3|2)", or ours, "maxLR(3+|2)".
  std::string name;
  double statistic = 0;
  std::optional<Significance> significance;
};

/// A choice of the number of breaks.
struct SelectedCount {
  Selection rule;
  Index n_breaks;
};

/// `statistic` and `significance` are those of maxLR(1+|0) if the bootstrap counted, and otherwise
/// of UDmax; NaN and unset if `tests` is empty.
struct MultipleBreaksResult : TestResult {
  Terms terms;
  std::vector<Index> break_indices;  ///< Observations before each break; empty for no break.
  std::vector<BreakFit> fits;    ///< With 0, 1, ... breaks; under a penalty, with 0 and its count.
  std::vector<BreakTest> tests;  ///< Empty if `n_breaks` was given or a fit is exact.
  std::vector<SelectedCount> selected;  ///< By each rule that ran.
  std::vector<Regime> regimes;          ///< NaN for a coefficient that is not identified.
  std::vector<DateLaw> date_laws;       ///< One for each break.
  Matrix correlations{};  ///< Of the regimes' coefficients, one regime after another; empty past
                          ///< 2,000.
  Detail detail = Detail::kAll;  ///< What it holds.
};

/// Dates, counts and tests several breaks in a mean or a regression (Bai and Perron 1998, 2003).
/// @throws InputError for collinear regressors, breaks that do not fit the sample, a bad option or
/// a search that would take hours.
MultipleBreaksResult multiple_breaks(const VectorView& y, const Regressors& x = {},
                                     const MultipleBreaksOptions& options = {});

}  // namespace structbreak
