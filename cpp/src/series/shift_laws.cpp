#include "series/shift_laws.hpp"

#include <utility>

#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"
#include "numeric/qll.hpp"
#include "series/shift_draws.hpp"

namespace structbreak {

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
      return distributions::cramer_von_mises(1, options.span.value_or(SampleSpan()));
    default:
      return distributions::qll(1, kElliottMuellerC);
  }
}

Bootstrap shift_bootstrap(const Sieve& sieve, const MeanShiftOptions& options,
                          std::function<std::shared_ptr<ShiftScanner>()> make_scanner,
                          std::optional<double> compared) {
  Bootstrap bootstrap;
  bootstrap.tail = options.statistic == ShiftStatistic::kQll ? Tail::kLower : Tail::kUpper;
  bootstrap.make_statistic = [&sieve, &options, compared, make_scanner = std::move(make_scanner)] {
    BatchStatistic singly = one_at_a_time(
        [&sieve, scanner = make_scanner(), scratch = Vector()](RandomStream& stream) mutable {
          const VectorView y = sieve.draw(stream, scratch);
          const bool noisy = scanner->fit(y).least_ssr > 1e-26 * y.squaredNorm();
          return noisy ? scanner->statistic(y, false) : kInfinity;
        });
    if (!has_draws_in_lanes(options, sieve.length())) return singly;
    return shift_draws_in_lanes(sieve, options, compared, std::move(singly));
  };
  return bootstrap;
}

Law shift_bootstrap_law(const MeanShiftOptions& options, const ShiftProfile& profile,
                        Settings& settings) {
  const Sieve sieve(profile.residuals);
  settings.emplace_back("bootstrap_lags", sieve.order());
  MeanShiftOptions inner = options;
  inner.simulation = nested(options.simulation);
  const auto make_scanner = [&] { return std::make_shared<ShiftScanner>(profile.nobs, inner); };
  return bootstrap_law(shift_bootstrap(sieve, options, make_scanner),
                       bootstrap_replications(options.simulation, options.level, 0),
                       options.simulation);
}

}  // namespace structbreak
