// A start that loses at some end even to a free break there cannot be best for any end that is a
// whole regime later. So each end's fit is grown backwards only to the earliest start that is left.
#include <array>
#include <vector>

#include "numeric/lane_fit.hpp"
#include "numeric/penalised.hpp"

namespace structbreak {
namespace {

struct PrunedSweep {
  const double* rows;
  double* least;
  double* costs;  ///< Of each start, in the first lane.
  double penalty;
  Index min_size;

  /// Fills `least` for `count` ends from `end` on, which are less than a regime apart.
  STRUCTBREAK_INLINE void run(Index size, Lanes* memory, Index first, Index end,
                              Index count) const {
    Lanes* held = memory + size + 1;
    clear_fit_in_lanes(size, held);
    const Lanes ends = Lanes::counting(static_cast<double>(end));
    Lanes ssr = 0.0;
    Lanes best = kInfinity;
    for (Index start = end + count - 2; start >= first; --start) {
      Lanes weight = 1.0;
      if (start >= end) weight = select(ends > static_cast<double>(start), 1.0, 0.0);
      ssr += add_row_in_lanes(size, rows + start * (size + 1), weight, memory, held);
      Lanes cost = ssr + least[start];
      costs[start] = cost[0];
      if (start + min_size > end)
        cost = select(ends >= static_cast<double>(start + min_size), cost, kInfinity);
      best = lane_min(cost, best);
    }
    for (Index lane = 0; lane < count; ++lane) least[end + lane] = best[lane] + penalty;
  }

  /// With the size known to the compiler, the triangle stays in registers.
  template <Index kSize>
  void run_for(Index size, Lanes* memory, Index first, Index end, Index count) const {
    if constexpr (kSize == 0) {
      vectorized([&]() STRUCTBREAK_INLINE_LAMBDA { run(size, memory, first, end, count); });
    } else if (size == kSize) {
      vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
        std::array<Lanes, sweep_memory(kSize) + kSize> local;
        PrunedSweep(*this).run(kSize, local.data(), first, end, count);
      });
    } else {
      run_for<kSize - 1>(size, memory, first, end, count);
    }
  }
};

}  // namespace

PenalisedCosts regression_costs(const VectorView& y, const MatrixView& x, double penalty,
                                Index min_size, const Simulation& simulation) {
  constexpr Index kLargestUnrolled = 3;
  const Index nobs = y.size();
  const Index size = x.cols();
  Matrix rows(size + 1, nobs);
  rows << x.transpose(), y.transpose();
  PenalisedCosts found{Vector::Constant(nobs + 1, kInfinity), 1e-19 * y.squaredNorm()};
  Vector& least = found.least;
  least[0] = -penalty;
  Vector costs(nobs);
  std::vector<Lanes> memory(sweep_memory(size) + size);
  std::vector<Index> left_from(nobs + min_size + 1, 0);  // The earliest start, from each end on.
  const PrunedSweep sweep{rows.data(), least.data(), costs.data(), penalty, min_size};
  PenalisedMeter meter(simulation, nobs, 2e-10 * static_cast<double>(sweep_memory(size)));
  for (Index end = min_size, first = 0, step = std::min(kLanes, min_size); end <= nobs;
       end += step) {
    for (Index t = end - step + 1; t <= end; ++t) first = std::max(first, left_from[t]);
    sweep.run_for<kLargestUnrolled>(size, memory.data(), first, end,
                                    std::min(step, nobs + 1 - end));
    Index& left = left_from[end + min_size] = first;
    while (left < end &&
           !(costs[left] <= least[end] + found.tolerance(least[end]) + 1e-3 * penalty))
      ++left;
    meter.pass(end, end - first);
  }
  return found;
}

}  // namespace structbreak
