#pragma once
#include <vector>

#include "series/ar_rows.hpp"
#include "structbreak/simulation.hpp"

namespace structbreak {

/// The reciprocal of the autoregressive long-run variance, plain or bias-corrected, with a break at
/// each date and the order chosen afresh, in O(T) time.
class ArScan {
 public:
  /// `profile` must outlive the scan, and be fitted to the series that `run` is given.
  ArScan(const ShiftProfile& profile, const ArOrders& orders, bool corrected);

  /// Fills `precisions`. Corrected values still lack the kurtosis term, which only lowers them: a
  /// maximum needs it at a few dates only.
  void run(const VectorView& y);

  /// Applies the kurtosis term at date i. False if there was nothing left to apply.
  bool finish(Index i);
  void finish_all(const Simulation& simulation);

  [[nodiscard]] VectorView precisions() const { return precisions_.head(count_); }

 private:
  template <Index kWidth>
  void scan();
  template <Side kSide>
  STRUCTBREAK_INLINE void add_row(Index k, Index width, const Lanes* before, Lanes* sums);
  STRUCTBREAK_INLINE void assemble(Index k, Index width, const Lanes* early, const Lanes* late);
  STRUCTBREAK_INLINE void store(Index k, Index width, const ArLanes& fit);
  void apply_kurtosis(Index i, double fourth_powers);

  Index count_;
  Index highest_order_;
  bool corrected_;
  bool failed_ = false;
  ArSolver solver_;
  ArRows rows_;
  ArFits fits_;
  Vector precisions_;
  Vector kurtosis_costs_;   // 0 once applied.
  Vector kurtosis_scales_;  // Turn a sum of fourth powers into a kurtosis.
  Vector scratch_;
  std::vector<Lanes> row_;
  std::vector<Lanes> window_;
  std::vector<Lanes> early_sums_;
  std::vector<Lanes> late_sums_;    // For each group of one block of dates.
  std::vector<Lanes> checkpoints_;  // The late sums after each block.
};

}  // namespace structbreak
