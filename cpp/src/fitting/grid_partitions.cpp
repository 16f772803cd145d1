// The dynamic programme of Bai and Perron (2003), for many series on the same regressors. The
// regime from point i to point j lowers the SSR by |R^-1 (S_j - S_i)|^2, where S sums x_t y_t and
// R R' are the regime's moments. R^-1 is the space's whitener, and does not depend on y.
#include "fitting/grid_partitions.hpp"

#include <algorithm>

#include "numeric/constants.hpp"

namespace structbreak {

template <class V>
GridPartitions<V>::GridPartitions(const SearchSpace& space)
    : space_(space),
      points_(static_cast<Index>(space.points().size())),
      sums_(points_ * space.design().breaking()),
      gains_(points_),
      best_(points_ * (space.limits().breaks + 1)),
      from_(best_.size()),
      scores_(space.design().breaking()) {}

template <class V>
void GridPartitions<V>::sum_scores(const V* y) {
  const Index terms = space_.design().breaking();
  for (Index term = 0; term < terms; ++term) {
    vectorized([&, x = space_.design().basis().col(term).data(), dates = space_.points().data()]()
                   STRUCTBREAK_INLINE_LAMBDA {
                     V sum = 0.0;
                     for (Index point = 0, t = 0; point < points_; ++point) {
                       for (; t < dates[point]; ++t) sum += y[t] * x[t];
                       sums_[point * terms + term] = sum;
                     }
                   });
  }
}

/// `kTerms` is the number of breaking terms, so that short loops unroll, or 0 for any number.
template <class V>
template <Index kTerms>
void GridPartitions<V>::find_gains(Index end) {
  vectorized([&, sums = sums_.data(), gains = gains_.data()]() STRUCTBREAK_INLINE_LAMBDA {
    const Index terms = kTerms > 0 ? kTerms : space_.design().breaking();
    std::array<V, kTerms + 1> few;
    V* scores = kTerms > 0 ? few.data() : scores_.data();
    const double* whitener = space_.whiteners(end);
    for (Index start = 0, starts = space_.starts(end); start < starts; ++start) {
      V gain = 0.0;
      for (Index a = 0; a < terms; ++a) {
        scores[a] = sums[end * terms + a] - sums[start * terms + a];
        V effect = scores[0] * *whitener++;
        for (Index b = 1; b <= a; ++b) effect += scores[b] * *whitener++;
        gain += effect * effect;
      }
      gains[start] = gain;
    }
  });
}

template <class V>
void GridPartitions<V>::extend(Index end, Index most) {
  vectorized([&, gains = gains_.data()]() STRUCTBREAK_INLINE_LAMBDA {
    const Index starts = space_.starts(end);
    best_[end] = gains[0];
    for (Index breaks = 1, first = 1; breaks <= most; ++breaks) {
      const V* before = &best_[(breaks - 1) * points_];
      while (first < starts && lane_of(before[first], 0) < 0) ++first;
      V top = -kInfinity;
      V place = static_cast<double>(first);
      V chosen = place;
      for (Index start = first; start < starts; ++start, place += 1.0) {
        const V total = before[start] + gains[start];
        // Places rise, so the last that was a record is the largest.
        chosen = lane_max(chosen, select(total > top, place, 0.0));
        top = lane_max(total, top);
      }
      best_[breaks * points_ + end] = top;
      from_[breaks * points_ + end] = chosen;
    }
  });
}

template <class V>
void GridPartitions<V>::solve(const V* y, Index most) {
  if (most == 0) return;
  sum_scores(y);
  const Index terms = space_.design().breaking();
  const auto gains = terms == 1   ? &GridPartitions::find_gains<1>
                     : terms == 2 ? &GridPartitions::find_gains<2>
                     : terms == 3 ? &GridPartitions::find_gains<3>
                     : terms == 4 ? &GridPartitions::find_gains<4>
                                  : &GridPartitions::find_gains<0>;
  for (Index end = 1; end < points_; ++end) {
    (this->*gains)(end);
    extend(end, end + 1 < points_ ? most - 1 : most);
  }
}

template <class V>
void GridPartitions<V>::read(Index breaks, Edges<V>& edges) const {
  edges.resize(breaks + 2);
  edges.front().fill(0);
  edges.back().fill(space_.design().nobs());
  for (Index lane = 0; lane < kWidth<V>; ++lane) {
    for (Index k = breaks, point = points_ - 1; k > 0; --k) {
      point = static_cast<Index>(lane_of(from_[k * points_ + point], lane));
      edges[k][lane] = space_.points()[point];
    }
  }
}

template class GridPartitions<double>;
template class GridPartitions<Lanes>;

}  // namespace structbreak
