#pragma once
// The arguments and fields that several methods have.
#include "bridge/catalogue.hpp"
#include "structbreak/long_run_variance.hpp"
#include "structbreak/persistence_laws.hpp"
#include "structbreak/regressors.hpp"

namespace structbreak::bridge {

/// Two numbers, if the argument was given. `meaning` completes "must be two numbers".
template <class Pair>
std::optional<Pair> read_pair(Arguments& arguments, std::string_view name, const char* meaning) {
  const auto given = arguments.value_or<std::optional<std::vector<double>>>(name, {});
  if (!given) return std::nullopt;
  require(given->size() == 2, name, " must be two numbers, ", meaning, ".");
  return Pair{(*given)[0], (*given)[1]};
}

inline std::optional<SampleSpan> read_span(Arguments& arguments) {
  return read_pair<SampleSpan>(arguments, "span", "such as 0.2 and 0.8");
}

/// The tuning of the autoregressive and kernel variances.
inline void read_tuning(Arguments& arguments, VarianceTuning& tuning) {
  arguments.read("lags", tuning.lags);
  arguments.read("max_lags", tuning.max_lags);
  arguments.read("kernel", tuning.kernel);
  arguments.read("bandwidth", tuning.bandwidth);
}

enum class FixedTerms { kNone, kAllowed };

/// From the matrices `x` and `fixed`, `weights` and `intercept`. Shared, so that a job can hold
/// them uncopied.
inline std::shared_ptr<const Regressors> read_regressors(Arguments& arguments, FixedTerms fixed) {
  auto regressors = std::make_shared<Regressors>();
  arguments.read("x", regressors->breaking);
  arguments.read("weights", regressors->weights);
  if (fixed == FixedTerms::kAllowed) {
    arguments.read("fixed", regressors->fixed);
    arguments.read("intercept", regressors->intercept);
  } else {
    arguments.read_except("intercept", regressors->intercept, {Intercept::kFixed});
  }
  return regressors;
}

inline void put_terms(Record& record, const Terms& terms) {
  put(record, "breaking_terms", terms.breaking);
  put(record, "fixed_terms", terms.fixed);
}

/// The options that define one of Kurozumi's statistics, which a test and its law name alike.
template <class Options>
void read_lm_options(Arguments& arguments, Options& options) {
  arguments.read("trim", options.trim);
  arguments.read("demeaned", options.demeaned);
  arguments.read("quasi_difference", options.quasi_difference);
  options.thetas = read_pair<Thetas>(arguments, "thetas", "one for each regime");
}

inline PersistenceLawOptions read_persistence_law(Arguments& arguments) {
  PersistenceLawOptions options;
  arguments.read_except("statistic", options.statistic,
                        {PersistenceStatistic::kSup, PersistenceStatistic::kMean});
  read_lm_options(arguments, options);
  arguments.read("trend", options.trend);
  options.simulation = arguments.simulation();
  return options;
}

/// A known date has no statistic to choose, so the wrappers' default counts as none.
inline PersistenceLawOptions at_known_date(PersistenceLawOptions options,
                                           std::optional<double> fraction) {
  options.known_fraction = fraction;
  if (fraction && options.statistic == PersistenceStatistic::kExp) options.statistic.reset();
  return options;
}

}  // namespace structbreak::bridge
