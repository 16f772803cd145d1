#pragma once
#include <memory>
#include <optional>

#include "structbreak/simulation.hpp"

namespace structbreak {

/// The side on which a statistic rejects.
enum class Tail { kUpper, kLower };

/// The law of a statistic under its null, exact or simulated. Immutable and thread-safe.
class NullLaw {
 public:
  virtual ~NullLaw() = default;

  /// The probability of a value at least as extreme. @throws InputError for NaN.
  [[nodiscard]] virtual double pvalue(double statistic) const = 0;

  /// The value beyond which a test at `level` rejects. @throws InputError unless 0 < level < 1,
  /// or if a simulated law has too few draws to reach it.
  [[nodiscard]] virtual double critical_value(double level) const = 0;

  [[nodiscard]] virtual Tail tail() const { return Tail::kUpper; }

  /// The number of draws behind a simulated law; 0 for an exact one.
  [[nodiscard]] virtual Index replications() const { return 0; }
};

using Law = std::shared_ptr<const NullLaw>;

/// Each function returns a law from a bounded, thread-safe cache. `df` is the number of
/// restrictions. With `nobs`, a law is that of a scan over the dates h..nobs-h, h = floor(trim
/// nobs); without it, the continuous limit.
namespace distributions {

/// Wald statistic at a known date.
Law chi_square(Index df);

/// Largest Wald statistic (Andrews 1993).
Law sup_wald(Index df, double trim, std::optional<Index> nobs = {});

/// Average Wald statistic (Andrews and Ploberger 1994).
Law mean_wald(Index df, double trim, std::optional<Index> nobs = {});

/// Log of the average of exp(Wald / 2) (Andrews and Ploberger 1994). Simulated.
Law exp_wald(Index df, double trim, std::optional<Index> nobs = {},
             const Simulation& simulation = {});

/// Largest absolute value of a Brownian bridge on [trim, 1 - trim]; Kolmogorov's law at trim 0.
Law cusum(double trim = 0);

/// Integral of a squared Brownian bridge in `df` dimensions.
Law cramer_von_mises(Index df = 1);

/// Elliott and Mueller's (2006) qLL. It is negative, and small values reject.
Law qll(Index df = 1, double c_bar = 10);

/// Shao and Zhang's (2010) self-normalised statistic. Simulated.
Law self_normalized(const Simulation& simulation = {});

}  // namespace distributions
}  // namespace structbreak
