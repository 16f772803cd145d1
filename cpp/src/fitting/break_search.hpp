#pragma once
// The likelihood of a regression with breaks and autoregressive errors, by number of breaks. The
// search is ours. It takes one step of each kind, so its result need not be the global maximum.
#include <vector>

#include "fitting/regime_gls.hpp"

namespace structbreak {

/// Searches a series in each lane.
template <class V>
class BreakSearch {
 public:
  explicit BreakSearch(const SearchSpace& space);

  [[nodiscard]] const SearchSpace& space() const { return space_; }

  /// The series, for the caller to fill. Its scale should be of order 1.
  V* response() { return response_.data(); }

  /// Takes the fit with no break out of the response, and finds starting dates for up to `most`.
  void start(Index most);

  void take_start(Index breaks) { partitions_.read(breaks, edges_); }
  void set_dates(const std::vector<Index>& breaks);
  Edges<V>& edges() { return edges_; }
  [[nodiscard]] std::vector<Index> dates(Index lane) const;

  /// From the current dates: least squares, an autoregression by BIC, new dates unless they are
  /// `held`, GLS, and the autoregression afresh. Returns T log(innovation variance) + p log T.
  V fit(bool held = false);

  [[nodiscard]] const V* residuals() const { return gls_.residuals(); }
  [[nodiscard]] const ArModel<V>& errors() const { return errors_; }

  /// Gives every lane this autoregression.
  void set_errors(const ArModel<double>& errors);

  /// T log(innovation variance) at the current dates, by GLS with `errors()` and at their orders.
  V misfit();

 private:
  V choose_errors();

  const SearchSpace& space_;
  GridPartitions<V> partitions_;
  RegimeGls<V> gls_;
  Burg<V> burg_;
  ArModel<V> errors_;
  Edges<V> edges_;
  std::vector<V> response_;
};

extern template class BreakSearch<double>;
extern template class BreakSearch<Lanes>;

/// The sample's fit with some number of breaks, in the units of `Design::residuals`.
struct LikelihoodFit {
  std::vector<Index> breaks;
  double criterion = 0;
  Vector residuals;
  ArModel<double> errors;
};

/// With 0, 1, ... breaks.
std::vector<LikelihoodFit> likelihood_fits(const SearchSpace& space);

LikelihoodFit likelihood_fit_at(const SearchSpace& space, const std::vector<Index>& breaks);

/// Roughly, the seconds of a core that one lane's search for every count takes.
double break_search_seconds(const Design& design, const SearchLimits& limits);

}  // namespace structbreak
