#pragma once
#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "structbreak/distributions.hpp"
#include "structbreak/result.hpp"

namespace structbreak {

/// The family of the test.
enum class PersistenceMethod {
  kLm,             ///< Kurozumi (2005). Null: a unit root throughout.
  kLksn,           ///< Leybourne, Kim, Smith and Newbold (2003). The same null.
  kRatio,          ///< Kim (2000), Leybourne and Taylor (2004). Null: stationary throughout.
  kBusettiTaylor,  ///< Busetti and Taylor (2004). The same null.
};
constexpr std::array<std::string_view, 4> choice_names(PersistenceMethod /*tag*/) {
  return {"lm", "lksn", "ratio", "busetti-taylor"};
}

/// LM takes exp (its default), avg and inf; LKSN inf; the others sup (their default), mean and exp.
/// At a known date LM sums two t ratios, or takes Kurozumi's score forms (13) and, squared, (12).
enum class PersistenceStatistic { kExp, kAvg, kInf, kSup, kMean, kScore, kSquaredScore };
constexpr std::array<std::string_view, 7> choice_names(PersistenceStatistic /*tag*/) {
  return {"exp", "avg", "inf", "sup", "mean", "score", "squared-score"};
}

/// From I(0) to I(1), or from I(1) to I(0).
enum class Direction { kToUnitRoot, kToStationary };
constexpr std::array<std::string_view, 2> choice_names(Direction /*tag*/) {
  return {"0to1", "1to0"};
}

/// `kSimulation` draws series of the sample's own length and repeats the lag selection in each.
/// `kAuto` does so except in long samples, which get the limit law.
enum class UnitRootPValue { kAuto, kSimulation, kAsymptotic, kNone };
constexpr std::array<std::string_view, 4> choice_names(UnitRootPValue /*tag*/) {
  return {"auto", "simulation", "asymptotic", "none"};
}

/// The local alternatives of quasi-differencing, before and after the break.
struct Thetas {
  double first;
  double second;
};

/// Options of `adf_gls`.
struct AdfGlsOptions {
  bool trend = false;             ///< Remove a linear trend as well as a level.
  std::optional<Index> lags;      ///< Lagged differences. Unset: from general to specific.
  std::optional<Index> max_lags;  ///< Where that search starts. Unset: 12 (T / 100)^(1/4), or less.
  UnitRootPValue pvalue = UnitRootPValue::kAuto;
  Simulation simulation;
  double level = 0.05;  ///< At which the test concludes.
};

/// For the ratio and Busetti-Taylor tests, `lags` are those of a Bartlett long-run variance.
struct PersistenceOptions : AdfGlsOptions {
  PersistenceMethod method = PersistenceMethod::kLm;
  std::optional<PersistenceStatistic> statistic;
  double trim = 0.2;  ///< Share of the sample at each end that cannot hold the change.
  std::optional<Index> break_index;    ///< LM: a date known in advance.
  bool demeaned = true;                ///< LM: give each regime a constant.
  bool quasi_difference = false;       ///< LM with a trend: detrend by quasi-differences.
  std::optional<Thetas> thetas;        ///< For that. Unset: Kurozumi's.
  std::optional<Direction> direction;  ///< Not LM: test against this change alone.
  bool recursive = false;              ///< LKSN: use only the observations up to each date.
  bool studentize = true;              ///< Ratio: divide by each regime's long-run variance.
};

/// The unit-root tests on one regime, the observations [start, end).
struct RegimeRoot {
  Index start = 0;
  Index end = 0;
  std::optional<double> statistic;  ///< Unset if the regime is too short or has no noise.
  std::optional<Index> lags;
  std::optional<Significance> significance;  ///< It ignores that the date was estimated.
  std::optional<double> root;  ///< The sum of the autoregressive coefficients, by least squares.
  std::optional<double> ols_pvalue;  ///< Of the ordinary ADF test; the fields above are ADF-GLS's.
};

/// What `persistence_change` returns.
struct PersistenceResult : TestResult {
  Index break_index = 0;
  Direction direction = Direction::kToUnitRoot;
  Tail tail = Tail::kUpper;  ///< The side on which the statistic rejects.
  Path path;  ///< LM: the sum of the regimes' t ratios. Others: the path of `direction`.
  std::optional<std::array<double, 2>> t_ratios;  ///< LM: the two at `break_index`.
  std::vector<RegimeRoot> regimes;
};

/// Tests whether a series changed between a unit root and stationarity. The conclusion is a change
/// only if the test rejects and the two regimes differ as a change implies.
/// @throws InputError if y is noiseless, not finite or too short, or an option is invalid.
PersistenceResult persistence_change(const VectorView& y, const PersistenceOptions& options = {});

/// What `adf_gls` returns.
struct AdfGlsResult : Result {
  double statistic = 0;                      ///< Small values reject a unit root.
  std::optional<Significance> significance;  ///< Unset when no p-value was asked for.
  std::string null_hypothesis;
  std::string alternative;
  std::string verdict;
};

/// The unit-root test of Elliott, Rothenberg and Stock (1996).
/// @throws InputError as `persistence_change` does.
AdfGlsResult adf_gls(const VectorView& y, const AdfGlsOptions& options = {});

}  // namespace structbreak
