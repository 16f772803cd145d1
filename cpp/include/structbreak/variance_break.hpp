#pragma once
#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "structbreak/date_interval.hpp"
#include "structbreak/distributions.hpp"
#include "structbreak/result.hpp"

namespace structbreak {

/// The CUSUM behind `variance_break`.
enum class VarianceTest {
  kRank,        ///< Ours: of the ranks of the innovations' sizes, so that fat tails do no harm.
  kKappa2,      ///< Sanso, Arago and Carrion (2004): of squares, with their long-run variance.
  kKappa1,      ///< The same, with their variance.
  kInclanTiao,  ///< Inclan and Tiao (1994): of squares, taken to be those of normals.
};
constexpr std::array<std::string_view, 4> choice_names(VarianceTest /*tag*/) {
  return {"rank", "kappa2", "kappa1", "inclan-tiao"};
}

/// Options of `variance_break`.
struct VarianceBreakOptions {
  VarianceTest method = VarianceTest::kRank;
  double trim = 0.1;  ///< The shortest regime, as a share of the sample.
  Index max_breaks = 5;
  std::optional<Index> n_breaks;  ///< If set: date this many breaks, and run no tests.
  PValue pvalue = PValue::kAuto;  ///< `kAuto` bootstraps for `kRank`, and is otherwise the limit.
  double level = 0.05;
  Simulation simulation;
};

/// What `variance_break` returns. `statistic` is NaN if `n_breaks` was given.
struct VarianceBreakResult : TestResult {
  Index break_index = 0;  ///< The best date for one break, whether or not there is one.
  std::vector<Index> break_indices;
  std::vector<DateLaw> date_laws;
  std::optional<Path> path;
  std::vector<Regime> regimes;  ///< The one coefficient is the residuals' standard deviation.
  Vector residuals;             ///< Of y on a constant and x.
};

/// Tests for breaks in the variance of a stationary series, or of its residuals on the columns of
/// `x`, and counts and dates them.
/// @throws InputError if y is too short, not finite or fitted exactly, or an option is invalid.
VarianceBreakResult variance_break(const VectorView& y, const Matrix& x = {},
                                   const VarianceBreakOptions& options = {});

}  // namespace structbreak
