#pragma once
#include <array>
#include <vector>

#include "fitting/search_space.hpp"
#include "numeric/draw_lanes.hpp"

namespace structbreak {

/// For each lane: 0, the breaks, and T.
template <class V>
using Edges = std::vector<std::array<Index, kWidth<V>>>;

/// Least-squares dates of the breaking terms among the points of a grid, for a series in each lane.
template <class V>
class GridPartitions {
 public:
  explicit GridPartitions(const SearchSpace& space);

  /// Finds the dates for every count up to `most`.
  void solve(const V* y, Index most);

  void read(Index breaks, Edges<V>& edges) const;

 private:
  void sum_scores(const V* y);
  template <Index kTerms>
  void find_gains(Index end);
  void extend(Index end, Index most);

  const SearchSpace& space_;
  Index points_;
  std::vector<V> sums_;   // By point: the sums of x_t y_t before it.
  std::vector<V> gains_;  // By start: what the regime up to the current point explains.
  std::vector<V> best_;   // By count and point: the most that the rows before it explain.
  std::vector<V> from_;   // And the point of their last break.
  std::vector<V> scores_;
};

extern template class GridPartitions<double>;
extern template class GridPartitions<Lanes>;

}  // namespace structbreak
