#pragma once
// Global least-squares break dates by dynamic programming (Bai and Perron 2003), in O(T m) memory.
#include <functional>
#include <vector>

#include "structbreak/simulation.hpp"
#include "structbreak/types.hpp"

namespace structbreak {

/// The most breaks that a search may ask for.
inline constexpr Index kMostBreaks = 1000;

struct Partition {
  std::vector<Index> breaks;  ///< Observations before each break, increasing.
  double ssr = 0;
};

/// Every regime has at least `min_size` observations, and (breaks + 1) min_size <= nobs.
struct PartitionShape {
  Index nobs;
  Index breaks;
  Index min_size;
};

/// A cost that adds over regimes.
class SegmentModel {
 public:
  virtual ~SegmentModel() = default;

  /// Adds the rows from, from + step, ... to an empty fit, and writes its SSR after each to `ssr`.
  virtual void running_ssr(Index from, Index step, Eigen::Ref<Vector> ssr) const = 0;

  /// best(j, k) is the least SSR of the first j rows with k breaks. Given column 0, fills the
  /// others for (k + 1) min_size <= j <= nobs - min_size.
  virtual void fill(const PartitionShape& shape, const Simulation& simulation,
                    Matrix& best) const = 0;
};

/// The best partitions with 0, 1, ..., `shape.breaks` breaks. Sums of squares within a relative
/// 1e-12, or within `negligible`, tie: the earliest last break wins, then the earliest before it.
std::vector<Partition> best_partitions(const SegmentModel& model, const PartitionShape& shape,
                                       double negligible, const Simulation& simulation);

/// @throws InputError if a search would take hours on one core.
void check_search_time(double seconds, const PartitionShape& shape, const char* remedy);

}  // namespace structbreak
