#pragma once
// Least-squares dates when the units' terms span the regimes, so that the SSR does not add over
// them. One Gram matrix, of the regressors from each date on, gives the SSR of every partition.
#include "panel/pooled_fit.hpp"
#include "panel/segment_table.hpp"

namespace structbreak {

class PooledDates {
 public:
  /// `panel` and `stable` must outlive it.
  PooledDates(const PooledPanel& panel, const PooledFit& stable, Index min_size);

  /// With 0 to `most` breaks. From three on the search is local, and also starts from `guide`.
  [[nodiscard]] std::vector<Partition> partitions(Index most, const SegmentTable* guide) const;

  /// The best date to add within the regime [start, end) of `held`, which must have room.
  [[nodiscard]] Index split(const std::vector<Index>& held, Index start, Index end) const;

  /// Each date's interval, with the others held, by a wild cluster bootstrap of the `residuals`.
  [[nodiscard]] std::vector<DateLaw> laws(const std::vector<Index>& breaks, const Matrix& residuals,
                                          Index draws, const Simulation& simulation) const;

 private:
  class Additions;

  void subtract_unit_terms();
  [[nodiscard]] Index place(Index date) const { return (date - min_size_) * width_; }
  [[nodiscard]] Matrix by_date(const Matrix& by_period) const;
  [[nodiscard]] std::optional<Partition> with_one_more(const std::vector<Index>& held, Index first,
                                                       Index last) const;
  [[nodiscard]] Partition best_pair() const;
  [[nodiscard]] Partition improved(std::vector<Index> breaks) const;
  [[nodiscard]] Matrix unit_scores(const Matrix& residuals) const;

  const PooledPanel& panel_;
  const PooledFit& stable_;
  Index min_size_;
  Index last_;   // The last candidate date.
  Index width_;  // The slopes that break.
  std::vector<Matrix> x_;
  // These have a column, or an entry, for each date and slope.
  Matrix gram_;
  Matrix on_periods_;
  Matrix on_terms_;
  Vector products_;
  Vector floors_;
};

}  // namespace structbreak
