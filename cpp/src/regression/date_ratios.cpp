// Intervals for break dates, by inverting the likelihood ratio (Eo and Morley 2015); the bootstrap
// is ours. The ratio of a date is the misfit with the break moved there, less the least misfit. Its
// law is that of the true date's ratio in draws from the fit, each dated by its own search.
#include "regression/date_ratios.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/date_law.hpp"
#include "numeric/parallel.hpp"
#include "numeric/partition.hpp"
#include "numeric/progress_meter.hpp"
#include "regression/likelihood_draws.hpp"
#include "variance/noise_checks.hpp"

namespace structbreak {
namespace {

/// Every date near the estimate, and further ones a hundredth of their distance apart.
std::vector<Index> profile_dates(Index first, Index estimate, Index last) {
  const auto step = [&](Index date) { return std::max<Index>(std::abs(date - estimate) / 100, 1); };
  std::vector<Index> dates;
  for (Index date = estimate; date > first; date -= step(date)) dates.push_back(date);
  dates.push_back(first);
  std::reverse(dates.begin(), dates.end());
  for (Index date = estimate + 1; date < last; date += step(date)) dates.push_back(date);
  if (last > estimate) dates.push_back(last);
  return dates;
}

DateLaw ratio_profile(BreakSearch<Lanes>& search, const LikelihoodFit& fit, Index which,
                      const Simulation& simulation) {
  const Index shortest = search.space().limits().min_size;
  search.set_dates(fit.breaks);
  Edges<Lanes>& edges = search.edges();
  DateLaw law;
  law.break_index = fit.breaks[which];
  law.nobs = search.space().design().nobs();
  law.dates =
      profile_dates(edges[which][0] + shortest, law.break_index, edges[which + 2][0] - shortest);
  const auto count = static_cast<Index>(law.dates.size());
  ProgressMeter meter(simulation, count);
  for (Index first = 0; first < count; first += kLanes, meter.advance(kLanes)) {
    for (Index lane = 0; lane < kLanes; ++lane) {
      edges[which + 1][lane] = law.dates[std::min(first + lane, count - 1)];
    }
    const Lanes misfits = search.misfit();
    for (Index lane = 0; lane < std::min(kLanes, count - first); ++lane) {
      law.ratios.push_back(misfits[lane]);
    }
  }
  meter.finish();
  const double least = *std::min_element(law.ratios.begin(), law.ratios.end());
  for (double& ratio : law.ratios) ratio -= least;
  return law;
}

/// The ratio of each true date in the draws of a batch.
void true_date_ratios(const std::vector<Index>& truth, BreakSearch<Lanes>& search,
                      const DrawBatch& batch) {
  const auto breaks = static_cast<Index>(truth.size());
  const Index shortest = search.space().limits().min_size;
  search.start(breaks);
  search.take_start(breaks);
  const Lanes criterion = search.fit();
  const auto nobs = static_cast<double>(search.space().design().nobs());
  const Lanes least = criterion - search.errors().order * std::log(nobs);
  const Edges<Lanes> found = search.edges();
  for (Index j = 0; j < breaks; ++j) {
    Edges<Lanes>& edges = search.edges() = found;
    for (Index lane = 0; lane < kLanes; ++lane) {
      edges[j + 1][lane] = truth[j];
      if (truth[j] - found[j][lane] >= shortest && found[j + 2][lane] - truth[j] >= shortest)
        continue;
      for (Index i = 0; i < breaks; ++i) edges[i + 1][lane] = truth[i];
    }
    batch.write(j, search.misfit() - least);
  }
}

BreakSearch<Lanes> search_with_errors(const SearchSpace& space, const LikelihoodFit& fit) {
  BreakSearch<Lanes> search(space);
  const Vector& y = space.design().residuals();
  std::copy_n(y.data(), y.size(), search.response());
  search.set_errors(fit.errors);
  return search;
}

/// The likelihood ratio of a fit against the same without one break, over that of a strong break.
double break_strength(BreakSearch<Lanes>& search, std::vector<Index> breaks, Index which) {
  search.set_dates(breaks);
  const double with = search.misfit()[0];
  breaks.erase(breaks.begin() + which);
  search.set_dates(breaks);
  return (search.misfit()[0] - with) / strong_ratio(search.space().design().breaking());
}

/// By what the limit law's critical value is raised. It presumes one variance, so it is scaled to
/// the louder regime's if the two differ much.
double caution(const LikelihoodFit& fit, Index which, double strength) {
  constexpr double kUnlikeVariances = 4;
  const Vector shocks = whitened(fit.residuals, fit.errors);
  const auto variance = [&](std::size_t regime) {
    const Index start = regime == 0 ? 0 : fit.breaks[regime - 1];
    const Index end = regime == fit.breaks.size() ? shocks.size() : fit.breaks[regime];
    return shocks.segment(start, end - start).cwiseAbs2().mean();
  };
  const double louder = std::max(variance(which), variance(which + 1));
  const bool unlike = louder > kUnlikeVariances * std::min(variance(which), variance(which + 1));
  return (unlike ? std::max(louder / shocks.cwiseAbs2().mean(), 1.0) : 1) *
         faint_widening(strength);
}

}  // namespace

std::vector<Index> faint_breaks(const SearchSpace& space, const LikelihoodFit& fit) {
  BreakSearch<Lanes> search = search_with_errors(space, fit);
  std::vector<Index> faint;
  for (Index j = 0; j < static_cast<Index>(fit.breaks.size()); ++j) {
    if (break_strength(search, fit.breaks, j) < 1) faint.push_back(fit.breaks[j]);
  }
  return faint;
}

std::vector<DateLaw> ratio_date_laws(const SearchSpace& space, const LikelihoodFit& fit,
                                     const Simulation& simulation) {
  const auto breaks = static_cast<Index>(fit.breaks.size());
  if (breaks == 0) return {};
  const LikelihoodDraws draws(space, fit, fit.residuals, noise_order(fit.residuals), kMostBreaks,
                              simulation);
  const Matrix ratios =
      bootstrap_draws(draws.bootstrap(breaks,
                                      [&](BreakSearch<Lanes>& search, const DrawBatch& batch) {
                                        true_date_ratios(fit.breaks, search, batch);
                                      }),
                      replications_or(simulation, kFewestDefaultDraws), simulation);

  BreakSearch<Lanes> search = search_with_errors(space, fit);
  std::vector<DateLaw> laws;
  for (Index j = 0; j < breaks; ++j) {
    DateLaw& law = laws.emplace_back(ratio_profile(search, fit, j, simulation));
    law.draws =
        floored_draws(ratios.row(j), caution(fit, j, break_strength(search, fit.breaks, j)));
  }
  return laws;
}

}  // namespace structbreak
