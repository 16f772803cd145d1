#pragma once
// What a search for breaks needs of the regressors alone, so that all draws of a bootstrap share
// it.
#include <vector>

#include "fitting/design.hpp"

namespace structbreak {

struct SearchLimits {
  Index breaks = 0;
  Index min_size = 0;
  Index highest_order = 0;  ///< Of the errors' autoregression; at most `min_size`.
  Index grid = 200;         ///< Starting dates are about T / `grid` apart.
};

class SearchSpace {
 public:
  /// `design` must outlive this object. `limits().breaks` falls if the grid cannot hold them.
  SearchSpace(const Design& design, const SearchLimits& limits);

  [[nodiscard]] const Design& design() const { return design_; }
  [[nodiscard]] const SearchLimits& limits() const { return limits_; }

  /// Adds `weight` times the sum of w_t w_(t-lag)' over the rows [start, end) of the basis to every
  /// `stride`-th place of `block`, row by row.
  void add_moments(Index lag, Index start, Index end, double weight, double* block,
                   Index stride) const;

  /// 0, the dates of the grid, and T.
  [[nodiscard]] const std::vector<Index>& points() const { return points_; }

  /// How many points lie far enough before point `end` to start its regime.
  [[nodiscard]] Index starts(Index end) const { return starts_[end]; }

  /// For each of those regimes in turn, the inverse Cholesky factor of the breaking terms' moments:
  /// the rows of a lower triangle, with zeros for a term that the regime cannot identify.
  [[nodiscard]] const double* whiteners(Index end) const { return &whiteners_[offsets_[end]]; }

 private:
  void sum_moments();
  void lay_grid();
  void factor_regimes();
  void add_rows(Index lag, Index start, Index end, double weight, double* block,
                Index stride) const;

  const Design& design_;
  SearchLimits limits_;
  Index spacing_ = 1;  // Running moments are kept at every so many rows, to bound their memory.
  std::vector<double> moments_;
  std::vector<Index> points_;
  std::vector<Index> starts_;
  std::vector<Index> offsets_;
  std::vector<double> whiteners_;
};

/// A pivot at most this means that a term is collinear in its regime. `scale` is the size of the
/// running sums whose difference gave `diagonal`.
template <class V>
V negligible_pivot(const V& diagonal, const V& scale) {
  return 1e-10 * diagonal + 1e-13 * scale;
}

}  // namespace structbreak
