#include "fitting/break_search.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"

namespace structbreak {
namespace {

BreakSearch<double> search_of_sample(const SearchSpace& space, Index most) {
  BreakSearch<double> search(space);
  const Vector& y = space.design().residuals();
  std::copy_n(y.data(), y.size(), search.response());
  search.start(most);
  return search;
}

LikelihoodFit finished_fit(BreakSearch<double>& search, bool held) {
  const double criterion = search.fit(held);
  return {search.dates(0), criterion,
          Eigen::Map<const Vector>(search.residuals(), search.space().design().nobs()),
          search.errors()};
}

}  // namespace

template <class V>
BreakSearch<V>::BreakSearch(const SearchSpace& space)
    : space_(space),
      partitions_(space),
      gls_(space),
      burg_(space.design().nobs()),
      response_(space.design().nobs()) {}

template <class V>
void BreakSearch<V>::start(Index most) {
  const Index nobs = space_.design().nobs();
  for (Index term = 0; term < space_.design().size(); ++term) {
    vectorized([nobs, y = response_.data(), x = space_.design().basis().col(term).data()]()
                   STRUCTBREAK_INLINE_LAMBDA {
                     V slope = 0.0;
                     for (Index t = 0; t < nobs; ++t) slope += y[t] * x[t];
                     slope /= static_cast<double>(nobs);
                     for (Index t = 0; t < nobs; ++t) y[t] -= slope * x[t];
                   });
  }
  partitions_.solve(response_.data(), most);
}

template <class V>
void BreakSearch<V>::set_dates(const std::vector<Index>& breaks) {
  edges_.resize(breaks.size() + 2);
  edges_.front().fill(0);
  for (std::size_t i = 0; i < breaks.size(); ++i) edges_[i + 1].fill(breaks[i]);
  edges_.back().fill(space_.design().nobs());
}

template <class V>
std::vector<Index> BreakSearch<V>::dates(Index lane) const {
  std::vector<Index> breaks;
  for (std::size_t i = 1; i + 1 < edges_.size(); ++i) breaks.push_back(edges_[i][lane]);
  return breaks;
}

template <class V>
V BreakSearch<V>::choose_errors() {
  burg_.fit(gls_.residuals(), space_.limits().highest_order);
  return burg_.choose(std::log(static_cast<double>(response_.size())), errors_);
}

template <class V>
V BreakSearch<V>::fit(bool held) {
  gls_.use({});
  gls_.solve(response_.data(), edges_);
  choose_errors();
  gls_.use(errors_);
  if (!held) gls_.redate(edges_);
  gls_.solve(response_.data(), edges_);
  return choose_errors();
}

template <class V>
void BreakSearch<V>::set_errors(const ArModel<double>& errors) {
  errors_.highest = errors.highest;
  errors_.order = errors.order;
  std::copy(errors.partials.begin(), errors.partials.end(), errors_.partials.begin());
}

template <class V>
V BreakSearch<V>::misfit() {
  gls_.use(errors_);
  gls_.solve(response_.data(), edges_);
  burg_.fit(gls_.residuals(), errors_.highest);
  return static_cast<double>(response_.size()) * lane_log(burg_.variance_at(errors_.order));
}

template class BreakSearch<double>;
template class BreakSearch<Lanes>;

std::vector<LikelihoodFit> likelihood_fits(const SearchSpace& space) {
  BreakSearch<double> search = search_of_sample(space, space.limits().breaks);
  std::vector<LikelihoodFit> fits;
  for (Index breaks = 0; breaks <= space.limits().breaks; ++breaks) {
    search.take_start(breaks);
    fits.push_back(finished_fit(search, false));
  }
  return fits;
}

LikelihoodFit likelihood_fit_at(const SearchSpace& space, const std::vector<Index>& breaks) {
  BreakSearch<double> search = search_of_sample(space, 0);
  search.set_dates(breaks);
  return finished_fit(search, true);
}

double break_search_seconds(const Design& design, const SearchLimits& limits) {
  const auto fits = static_cast<double>(limits.breaks + 1);
  const auto terms = static_cast<double>(design.size());
  const auto rows = static_cast<double>(design.nobs());
  const double points = std::min(rows, std::max(static_cast<double>(limits.grid), 4 * fits));
  const double passes = rows * (5 * terms + 2 * static_cast<double>(limits.highest_order) + 10);
  const double dating =
      square(points) * (square(static_cast<double>(design.breaking())) / 8 + fits);
  return 3e-10 * (fits * (passes + fits * square(terms) * (terms + 30)) + dating);
}

}  // namespace structbreak
