#pragma once
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "structbreak/types.hpp"

namespace structbreak {

/// The levels of `Significance::critical_values`.
inline constexpr std::array<double, 3> kLevels{0.10, 0.05, 0.01};

/// The outcome of a test at the level in its options.
enum class Conclusion { kChange, kNoChange, kInconclusive };
constexpr std::array<std::string_view, 3> choice_names(Conclusion /*tag*/) {
  return {"change", "no change", "inconclusive"};
}

/// Everything that a method chose or was given (lags, bandwidth, kind of p-value), by name.
using Setting = std::variant<bool, Index, double, std::string>;
using Settings = std::vector<std::pair<std::string, Setting>>;

/// What every result holds.
struct Result {
  std::string method;  ///< A title, such as "CUSUM test for a shift in mean".
  Index nobs = 0;
  Settings settings;
  std::vector<std::string> notes;  ///< Plain sentences about anything doubtful.
};

/// A statistic placed in its null law.
struct Significance {
  double pvalue = 1;
  bool pvalue_is_bound = false;  ///< No simulated draw was as extreme: read "less than".
  std::array<double, 3> critical_values{};
};

/// What every test holds.
struct TestResult : Result {
  double statistic = 0;
  std::optional<Significance> significance;  ///< Unset when no p-value was asked for.
  std::string null_hypothesis;
  std::string alternative;
  Conclusion conclusion = Conclusion::kInconclusive;
  std::string verdict;  ///< The conclusion in one sentence.
};

/// A statistic by date: `values[i]` belongs to the break index `first + i`.
struct Path {
  Index first = 1;
  Vector values;
};

/// A test whose null is a unit root. Its rejection shows no break, so it has no conclusion.
struct RootTestResult : Result {
  double statistic = 0;  ///< Small values reject.
  std::optional<Significance> significance;
  std::string null_hypothesis;
  std::string alternative;
  std::string verdict;
  std::optional<Path> path;  ///< The statistic by date, with one break.
  Vector fitted;
};

/// The fit on observations [start, end), counted from 0.
struct Regime {
  Index start = 0;
  Index end = 0;
  Vector coefficients;
  Vector standard_errors;
};

}  // namespace structbreak
