#include "regression/fluctuation_noise.hpp"

#include "variance/garch.hpp"
#include "variance/noise_checks.hpp"

namespace structbreak {

FluctuationNoise::FluctuationNoise(const Design& design, const FluctuationOptions& options)
    : space(design, rival_limits(design)),
      rival(rival_of(space)),
      order(noise_order(rival.residuals)),
      innovations(innovations_of(rival.residuals, order)) {
  if (options.process == FluctuationProcess::kCusumSquares) {
    const SpreadChecks checks = check_spread(innovations);
    clusters = checks.clusters;
    constexpr double kClearLead = 15;
    might_cluster = checks.lead < kClearLead;
    if (checks.fat_tails) misfit = "have fat tails";
    if (clusters) misfit = "show volatility clustering";
  } else if (options.process != FluctuationProcess::kNyblom && spread_moves(innovations)) {
    misfit = "change in variance";
  }
  if (!clusters && is_serially_correlated(rival.broken_residuals))
    misfit = "are serially correlated";
}

}  // namespace structbreak
