#pragma once
// The arguments and fields that several methods have.
#include "bridge/catalogue.hpp"
#include "structbreak/long_run_variance.hpp"
#include "structbreak/persistence_laws.hpp"
#include "structbreak/regressors.hpp"

namespace structbreak::bridge {

/// The tuning of the autoregressive and kernel variances.
inline void read_tuning(Arguments& arguments, VarianceTuning& tuning) {
  arguments.read("lags", tuning.lags);
  arguments.read("max_lags", tuning.max_lags);
  arguments.read("kernel", tuning.kernel);
  arguments.read("bandwidth", tuning.bandwidth);
}

enum class FixedTerms { kNone, kAllowed };

/// From the matrices `x` and `fixed`, and `intercept`. Shared, so that a job can hold them
/// uncopied.
inline std::shared_ptr<const Regressors> read_regressors(Arguments& arguments, FixedTerms fixed) {
  auto regressors = std::make_shared<Regressors>();
  arguments.read("x", regressors->breaking);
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
  const auto thetas = arguments.value_or<std::optional<std::vector<double>>>("thetas", {});
  if (!thetas) return;
  require(thetas->size() == 2, "thetas must be two numbers, one for each regime.");
  options.thetas = Thetas{(*thetas)[0], (*thetas)[1]};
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
