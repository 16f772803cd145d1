#pragma once
#include <functional>
#include <vector>

#include "structbreak/long_run_variance.hpp"
#include "structbreak/simulation.hpp"

namespace structbreak {

/// Evaluates a kernel-weighted sum at many dates that each have their own bandwidth M.
///
/// QS and Daniell weight all T lags, so going date by date costs O(T^2). But the sum is a
/// band-limited function of 1 / M. Where many dates have nearby bandwidths it is computed for all
/// of them at a few Chebyshev nodes, and interpolated to about 1e-13.
class BandwidthSweep {
 public:
  using ByDate = std::function<double(Index date)>;
  /// The sum at one date for the given weights. Called from several threads.
  using One = std::function<double(Index date, const Vector& weights)>;
  /// The sums at all dates for the given weights.
  using All = std::function<ByDate(const Vector& weights)>;

  /// `dates` index `bandwidths`, which must outlive the sweep.
  BandwidthSweep(Kernel kernel, Index nobs, const Vector& bandwidths, std::vector<Index> dates);

  /// The most weights that a callback will be given.
  [[nodiscard]] Index longest_weights() const;

  /// Fills `sums` at the dates. `all` costs about as much as `cost_of_all` calls of `one`.
  void run(const One& one, const All& all, double cost_of_all, const Simulation& simulation,
           Vector& sums) const;

 private:
  /// The dates at places [begin, end) of the sorted list.
  struct Cluster {
    Index begin;
    Index end;
  };

  [[nodiscard]] double angle(Index place) const;
  [[nodiscard]] double nodes_for(const Cluster& cluster) const;
  void interpolate(const Cluster& cluster, const All& all, const Simulation& simulation,
                   Vector& sums) const;

  Kernel kernel_;
  Index nobs_;
  const Vector& bandwidths_;
  std::vector<Index> dates_;  // By falling bandwidth.
};

}  // namespace structbreak
