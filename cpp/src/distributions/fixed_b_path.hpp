#pragma once
#include <cstdint>
#include <vector>

#include "distributions/lane_filter.hpp"
#include "numeric/candidates.hpp"

namespace structbreak {

/// Draws the path of Wald statistics for a shift in the mean of `steps` standard normal vectors,
/// with a kernel covariance of bandwidth b steps: Cho and Vogelsang's (2017) limit on a grid.
class FixedBPath {
 public:
  FixedBPath(Index df, double b, Kernel kernel, Index steps);

  /// Replications `first`..`first` + 3, one in each lane, indexed by the break index and filled at
  /// `dates`. A value is infinite where its covariance is not numerically positive definite.
  /// A replication takes its normals from its own stream, one column after another.
  const Lanes* draw(std::uint64_t seed, Index first, Candidates dates);

  /// What the statistic needs at one observation, or a break just after it, apart from the data.
  struct Step {
    double past_weight;    ///< The sum of the weights in the filter's past sum.
    double future_weight;  ///< The same for its future sum.
    double before;         ///< The share of the sample in the first regime.
    double after;
    double on_first;   ///< The coefficients of the correction for the regime means on the kernel
    double on_second;  ///< sums within each regime, and on the partial sum.
    double on_partial;
  };

 private:
  void draw_centred_noise(std::uint64_t seed, Index first);

  Index df_;
  LaneFilter filter_;
  std::vector<Step> steps_;
  LaneColumns noise_;
  LaneColumns sums_;
  LaneColumns path_;
};

}  // namespace structbreak
