#pragma once
// The best partitions of a panel's periods, by a gain that adds over regimes.
#include "numeric/partition.hpp"
#include "panel/pooled_panel.hpp"

namespace structbreak {

class SegmentTable {
 public:
  explicit SegmentTable(const PartitionShape& shape);

  /// Calls `visit(start, end)` for each regime [start, end) that some partition has.
  template <class Visit>
  void each_regime(const Visit& visit) const {
    const Index last = shape_.nobs - shape_.min_size;
    for (Index end = shape_.min_size; end <= last; ++end) {
      visit(0, end);
      visit(end, shape_.nobs);
      if (shape_.breaks < 2) continue;
      for (Index start = shape_.min_size; start <= end - shape_.min_size; ++start)
        visit(start, end);
    }
  }

  /// A regime's place among `size()` numbers.
  [[nodiscard]] Index slot(Index start, Index end) const {
    if (shape_.breaks >= 2) return end * (shape_.nobs + 1) + start;
    return start == 0 ? end : shape_.nobs + 1 + start;
  }
  [[nodiscard]] Index size() const { return gains_.size(); }

  double& gain(Index start, Index end) { return gains_[slot(start, end)]; }
  [[nodiscard]] double gain(Index start, Index end) const { return gains_[slot(start, end)]; }

  /// Finds the largest total gains, once the regimes' own are set.
  void solve();

  [[nodiscard]] double total(Index breaks) const { return totals_[breaks]; }

  /// Ties go to the earliest last break, and then the earliest before it.
  [[nodiscard]] std::vector<Index> dates(Index breaks) const;

 private:
  PartitionShape shape_;
  Vector gains_;
  Matrix best_;  // Of the first periods, with 0, 1, ... breaks.
  Vector totals_;
};

/// The gain of a regime is minus its SSR, with slopes and unit terms of its own (xtbreak's dating).
SegmentTable separate_regimes(const PooledPanel& panel, const PartitionShape& shape,
                              const Simulation& simulation);

}  // namespace structbreak
