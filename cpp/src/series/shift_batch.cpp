#include "series/shift_batch.hpp"

#include <utility>

#include "distributions/significance.hpp"
#include "distributions/simulated_law.hpp"
#include "fitting/rival.hpp"
#include "numeric/parallel.hpp"
#include "series/shift_laws.hpp"
#include "series/shift_rules.hpp"

namespace structbreak {

ShiftBatch::ShiftBatch(MeanShiftOptions options, std::optional<double> level)
    : options_(std::move(options)), level_(level) {
  check_shift_options(options_);
}

ShiftSummary ShiftBatch::run(const VectorView& y) {
  const ScaledSeries scaled = scaled_series(y, fewest_observations(options_));
  if (y.size() != nobs_) {
    scanner_ = std::make_shared<ShiftScanner>(y.size(), options_);
    nobs_ = y.size();
    limit_law_.reset();
  }
  const ShiftProfile& profile = scanner_->fit(scaled.values);
  check_noise(scaled, profile);
  ShiftSummary summary;
  summary.break_index = profile.break_index();
  summary.shift = profile.shift * scaled.scale;
  summary.statistic = scanner_->statistic(scaled.values, false);
  if (options_.pvalue != ShiftPValue::kNone) assess_summary(scaled.values, profile, summary);
  return summary;
}

void ShiftBatch::assess_summary(const Vector& y, const ShiftProfile& profile,
                                ShiftSummary& summary) {
  const bool persistent = looks_integrated(profile, options_);  // A bootstrap overwrites `profile`.
  if (uses_bootstrap(options_, nobs_)) {
    const Index most = bootstrap_replications(options_.simulation, options_.level, 0);
    const Index enough = level_ ? critical_rank(*level_, most) : kEnoughExceedances;
    const Sieve sieve(profile.residuals);
    Simulation alone = options_.simulation;
    alone.threads = 1;  // There is one scanner.
    const BootstrapCount count =
        count_exceedances(shift_bootstrap(
                              sieve, options_, [this] { return scanner_; }, summary.statistic),
                          summary.statistic, most, enough, alone);
    summary.draws = count.draws;
    summary.pvalue = count.pvalue();
  } else {
    if (!limit_law_) limit_law_ = shift_limit_law(options_, nobs_);
    summary.draws = limit_law_->replications();
    summary.pvalue = limit_law_->pvalue(summary.statistic);
  }
  if (rejects({*summary.pvalue}, options_.level)) {
    summary.conclusion = Conclusion::kChange;
  } else if (!persistent && (level_ || evident_breaks(Design(y, {})).empty())) {
    summary.conclusion = Conclusion::kNoChange;
  }
}

}  // namespace structbreak
