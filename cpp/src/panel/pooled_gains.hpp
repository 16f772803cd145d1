#pragma once
// Our tests for breaks in pooled slopes: what regimes of their own would gain on the stable fit,
// judged by a wild cluster bootstrap.
#include "panel/pooled_fit.hpp"
#include "panel/segment_table.hpp"
#include "resampling/bootstrap.hpp"

namespace structbreak {

/// The statistics L(1), L(2), ... of one panel, with any signs on its units' residuals.
class PooledGains {
 public:
  PooledGains(const PooledPanel& panel, const PooledFit& stable, const PartitionShape& shape);

  /// The variance of the scores, over what it would be if the units were uncorrelated.
  [[nodiscard]] double kappa() const { return kappa_; }

  /// A row for each unit: its scores in each period, term after term.
  [[nodiscard]] const Matrix& scores() const { return scores_; }

  [[nodiscard]] SegmentTable empty_table() const { return SegmentTable(shape_); }

  /// From a signed sum of the rows of `scores`. It leaves its search in `table`.
  Vector statistics(const VectorView& sums, SegmentTable& table) const;

  /// The same for the sample.
  Vector statistics(SegmentTable& table) const;

 private:
  PartitionShape shape_;
  Index breaking_;
  double ssr_;
  double cells_;
  double kappa_;
  Matrix scores_;
  Matrix moments_;  // From each period on: of each breaking term with each term.
  Matrix factors_;  // A column for each regime's slot.
};

/// Each unit's part in the variance of the scores.
Vector unit_weights(const PooledPanel& panel, const PooledFit& stable);

/// A column of signs for each draw of a batch, and zeros for the rest.
Matrix unit_signs(const DrawBatch& batch, Index units);

/// The tests for 1 to `most` breaks come first, then UDmax, and then those of one more break.
std::string pooled_test_name(std::string_view stem, Index place, Index most);

/// L(1), ..., UDmax, L(2|1), ..., from the `partitions` with 0, 1, ... breaks. With no `draws` they
/// have no p-values.
std::vector<BreakTest> gain_tests(const PooledPanel& panel, const PooledGains& whole,
                                  const std::vector<Partition>& partitions, Index min_size,
                                  Index draws, const Simulation& simulation);

}  // namespace structbreak
