#include "series/shift_laws.hpp"

#include <cmath>

#include "distributions/simulated_law.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "numeric/progress_meter.hpp"
#include "numeric/qll.hpp"

namespace structbreak {
namespace {

/// Data with few distinct values can resample to a series with no noise. The sample itself had a
/// statistic, so draws are conditioned on having one too.
double bootstrap_draw(const Sieve& sieve, ShiftScanner& scanner, RandomStream& stream,
                      Vector& scratch) {
  constexpr int kAttempts = 100;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    const VectorView y = sieve.draw(stream, scratch);
    try {
      if (!(scanner.fit(y).least_ssr > 1e-26 * y.squaredNorm())) continue;
      const double statistic = scanner.statistic(y, false);
      if (std::isfinite(statistic)) return statistic;
    } catch (const InputError&) {
      continue;
    }
  }
  fail(
      "The bootstrap cannot mimic y: series drawn from its fitted autoregression explode or hold "
      "no noise. If y trends or grows, take differences or growth rates; otherwise use pvalue = "
      "\"asymptotic\".");
}

}  // namespace

Law shift_limit_law(const MeanShiftOptions& options, Index nobs) {
  if (options.variance == ShiftVariance::kSelfNormalized) {
    return distributions::self_normalized(options.simulation);
  }
  switch (options.statistic) {
    case ShiftStatistic::kCusum:
      return distributions::cusum(options.trim);
    case ShiftStatistic::kSup:
      return distributions::sup_wald(1, options.trim, nobs);
    case ShiftStatistic::kMean:
      return distributions::mean_wald(1, options.trim, nobs);
    case ShiftStatistic::kExp:
      return distributions::exp_wald(1, options.trim, nobs, options.simulation);
    case ShiftStatistic::kLm:
      return distributions::cramer_von_mises(1);
    default:
      return distributions::qll(1, kElliottMuellerC);
  }
}

BootstrapCount count_bootstrap_exceedances(const Sieve& sieve, ShiftScanner& scanner,
                                           double statistic, const MeanShiftOptions& options,
                                           Index most, Index enough) {
  const double sign = options.statistic == ShiftStatistic::kQll ? -1 : 1;
  ProgressMeter meter(options.simulation, most);
  BootstrapCount count;
  for (Vector scratch; count.draws < most && count.exceedances < enough; meter.advance(1)) {
    RandomStream stream(options.simulation.seed, count.draws++);
    if (sign * bootstrap_draw(sieve, scanner, stream, scratch) >= sign * statistic)
      ++count.exceedances;
  }
  return count;
}

Law shift_bootstrap_law(const MeanShiftOptions& options, const ShiftProfile& profile,
                        Settings& settings) {
  const Sieve sieve(profile.residuals);
  settings.emplace_back("bootstrap_lags", sieve.order());
  MeanShiftOptions inner = options;
  inner.simulation = nested(options.simulation);
  const auto make_sampler = [&]() -> Sampler {
    return [&, scanner = std::make_shared<ShiftScanner>(profile.nobs, inner),
            scratch = Vector()](RandomStream& stream) mutable {
      return bootstrap_draw(sieve, *scanner, stream, scratch);
    };
  };
  return std::make_shared<SimulatedLaw>(
      simulate(replications_or(options.simulation, kBootstrapReplications), options.simulation,
               make_sampler),
      options.statistic == ShiftStatistic::kQll ? Tail::kLower : Tail::kUpper);
}

}  // namespace structbreak
