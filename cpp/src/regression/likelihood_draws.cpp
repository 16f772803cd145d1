#include "regression/likelihood_draws.hpp"

#include <cmath>
#include <memory>
#include <utility>

namespace structbreak {
namespace {

/// The size of the residuals as a line in the size of one regressor, if one clearly explains it,
/// and otherwise ones. Signs alone cannot mimic errors whose memory lies beneath such a scale.
Vector spread_by_regressor(const Design& design, const Vector& residuals) {
  constexpr double kClearDeviations = 4;
  constexpr double kSmallestShare = 0.2;
  const Vector sizes = residuals.cwiseAbs();
  const Vector centred = sizes.array() - sizes.mean();
  double best = kClearDeviations * centred.norm() / std::sqrt(static_cast<double>(sizes.size()));
  Vector spread = Vector::Ones(sizes.size());
  for (Index term = 0; term < design.breaking(); ++term) {
    for (const Matrix* form : {&design.columns(), &design.basis()}) {
      Vector size = form->col(term).cwiseAbs();
      const double mean = size.mean();
      size.array() -= mean;
      if (!(size.norm() > 1e-8 * mean)) continue;
      size.normalize();
      const double slope = size.dot(centred);
      if (!(slope > best)) continue;
      best = slope;
      spread = (1 + size.array() * (slope / sizes.mean())).max(kSmallestShare);
    }
  }
  return spread;
}

}  // namespace

LikelihoodDraws::LikelihoodDraws(const SearchSpace& space, const LikelihoodFit& null,
                                 const Vector& rival, Index order, Index stage,
                                 const Simulation& simulation)
    : space_(space),
      stage_(stage),
      fitted_(space.design().residuals() - null.residuals),
      spread_(spread_by_regressor(space.design(), rival)),
      sieve_(null.residuals.cwiseQuotient(spread_), order,
             shock_cap(rival.cwiseQuotient(spread_), order)) {
  sieve_.restore_leverage(space.design().basis());
  const auto refit = [&](BreakSearch<Lanes>& search, const DrawBatch& batch) {
    search.start(0);
    search.set_dates(null.breaks);
    search.fit();
    Burg<Lanes> burg(fitted_.size());
    Lanes* scaled = search.response();
    for (Index t = 0; t < spread_.size(); ++t) scaled[t] = search.residuals()[t] / spread_[t];
    burg.fit(scaled, order);
    for (Index m = 0; m < order; ++m) batch.write(m, burg.partial(m + 1));
  };
  sieve_.correct(pilot_means(bootstrap(order, refit), simulation));
}

Bootstrap LikelihoodDraws::bootstrap(Index statistics, Statistic statistic) const {
  Bootstrap made;
  made.statistics = statistics;
  made.remedy = R"(Use select = "sequential".)";
  made.first_stream = stage_ * kStreamsOfAStage;
  made.make_statistic = [this, statistic = std::move(statistic)] {
    return in_lanes([this, statistic, search = std::make_shared<BreakSearch<Lanes>>(space_)](
                        const DrawBatch& batch) {
      Lanes* y = search->response();
      sieve_.draw(batch, y);
      for (Index t = 0; t < fitted_.size(); ++t) y[t] = y[t] * spread_[t] + fitted_[t];
      statistic(*search, batch);
    });
  };
  return made;
}

}  // namespace structbreak
