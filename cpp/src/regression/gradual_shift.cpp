#include "regression/gradual_shift.hpp"

#include <cmath>
#include <limits>

#include "distributions/significance.hpp"
#include "fitting/rival.hpp"
#include "numeric/partition.hpp"
#include "regression/likelihood_draws.hpp"
#include "variance/noise_checks.hpp"

namespace structbreak {
namespace {

struct RampFit {
  Ramp ramp;
  double ratio = 0;
};

/// `residuals` are those with no break, and become those with the ramp.
RampFit fit_ramp(const RampScan& scan, Index highest_order, Vector& residuals) {
  Burg<double> burg(residuals.size());
  const auto criterion = [&] {
    ArModel<double> model;
    burg.fit(residuals.data(), highest_order);
    return burg.choose(std::log(static_cast<double>(residuals.size())), model);
  };
  const double unbroken = criterion();
  const Ramp ramp = scan.remove_best(residuals);
  return {ramp, unbroken - criterion()};
}

}  // namespace

std::optional<GradualShift> test_gradual_shift(const SearchSpace& space,
                                               const LikelihoodFit& unbroken, Index replications,
                                               const Simulation& simulation) {
  const Design& design = space.design();
  if (design.constant().value_or(design.size()) >= design.breaking()) return std::nullopt;
  const RampScan scan(design, space.limits().min_size);
  if (scan.empty()) return std::nullopt;
  const Index highest = space.limits().highest_order;
  Vector left = design.residuals();
  const auto [ramp, ratio] = fit_ramp(scan, highest, left);

  const LikelihoodDraws draws(space, unbroken, left, noise_order(left), kMostBreaks + 1,
                              simulation);
  const auto statistic = [&](BreakSearch<Lanes>& search, const DrawBatch& batch) {
    search.start(0);
    Vector own(design.nobs());
    for (Index lane = 0; lane < batch.count; ++lane) {
      for (Index t = 0; t < own.size(); ++t) own[t] = search.response()[t][lane];
      *batch.statistics[lane] = fit_ramp(scan, highest, own).ratio;
    }
  };
  const Law law = bootstrap_law(draws.bootstrap(1, statistic), replications, simulation);
  return GradualShift{ramp,
                      {"maxLR(ramp|0)", ratio, significance_of(ratio, *law)},
                      ratio - 1.5 * break_penalty(design)};
}

DateLaw ramp_date_law(const Ramp& ramp, Index nobs) {
  constexpr double kRejected = std::numeric_limits<double>::max();
  const Index last = ramp.start + ramp.width - 1;
  DateLaw law{ramp.middle(), nobs};
  law.dates = {ramp.start - 1, ramp.start, last, last + 1};
  law.ratios = {kRejected, 0, 0, kRejected};
  law.draws = {0};
  return law;
}

}  // namespace structbreak
