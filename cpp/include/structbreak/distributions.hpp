#pragma once
#include <array>
#include <memory>
#include <optional>
#include <string_view>

#include "structbreak/kernel.hpp"
#include "structbreak/simulation.hpp"
#include "structbreak/types.hpp"

namespace structbreak {

/// The side on which a statistic rejects.
enum class Tail { kUpper, kLower };

/// How a path of Wald statistics becomes one number: its maximum, its average, or the log of the
/// average of exp(Wald / 2).
enum class Functional { kSup, kMean, kExp };
constexpr std::array<std::string_view, 3> choice_names(Functional /*tag*/) {
  return {"sup", "mean", "exp"};
}

/// Where a p-value comes from. `kAsymptotic` is the published law. `kAuto` takes it only where it
/// is accurate, and otherwise our bootstrap.
enum class PValue { kAuto, kNone, kBootstrap, kAsymptotic };
constexpr std::array<std::string_view, 4> choice_names(PValue /*tag*/) {
  return {"auto", "none", "bootstrap", "asymptotic"};
}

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

/// Integral over `span` of a squared Brownian bridge in `df` dimensions.
Law cramer_von_mises(Index df = 1, const SampleSpan& span = {});

/// Elliott and Mueller's (2006) qLL. It is negative, and small values reject.
Law qll(Index df = 1, double c_bar = 10);

/// Shao and Zhang's (2010) self-normalised statistic. Simulated.
Law self_normalized(const Simulation& simulation = {});

/// A functional of the Wald path whose kernel covariance has the bandwidth b T (Cho and Vogelsang
/// 2017). Simulated. @throws InputError if that covariance is numerically singular.
Law fixed_b(Functional statistic, Index df, double b, Kernel kernel = Kernel::kQs,
            double trim = 0.2, const Simulation& simulation = {});

/// The same Wald statistic at a known date, `fraction` of the way through the sample.
Law fixed_b_at(double fraction, Index df, double b, Kernel kernel = Kernel::kQs,
               const Simulation& simulation = {});

/// Bai and Perron's (1998) supF(breaks): the largest Wald statistic over that many breaks, divided
/// by their number. Simulated, except for one break.
Law sup_f(Index df, Index breaks, double trim, std::optional<Index> nobs = {},
          const Simulation& simulation = {});

/// The largest of supF(1), ..., supF(max_breaks). Simulated.
Law ud_max(Index df, Index max_breaks, double trim, std::optional<Index> nobs = {},
           const Simulation& simulation = {});

/// The same, each weighted by c(1) / c(k), with c(k) the critical value of supF(k) at `level`.
Law wd_max(Index df, Index max_breaks, double trim, double level = 0.05,
           std::optional<Index> nobs = {}, const Simulation& simulation = {});

/// supF(breaks + 1 | breaks): the largest of breaks + 1 independent sup-Wald statistics.
Law sequential_f(Index df, Index breaks, double trim, std::optional<Index> nobs = {});

}  // namespace distributions
}  // namespace structbreak
