// Fills the table of Bai and Perron's (2003) recursion: for the first j rows with k breaks,
//   best(j, k) = min_i best(i, k - 1) + SSR(rows i + 1..j).
// For one end j, moving the start i back adds one row to the fit, which updates the SSR in O(q^2)
// time. Each value serves every k at once and is then dropped, so no T x T table of SSRs is kept.
// i is `start`, j is `end`, q is `size_`, and the running minima are `least`.
#include "numeric/regression_partition.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "numeric/break_bounds.hpp"
#include "numeric/constants.hpp"
#include "numeric/lane_fit.hpp"
#include "numeric/parallel.hpp"
#include "numeric/progress_meter.hpp"
#include "numeric/recursive_fit.hpp"

namespace structbreak {
namespace {

/// Fits the last regime for four consecutive ends at once, one in each lane, by moving its start
/// back a row at a time.
struct BackwardSweep {
  const double* rows;  ///< The regressors and then the response of each observation.
  const double* best;
  Index best_stride;
  Index min_size;
  Index levels;  ///< Break counts 1..levels.
  Index end;     ///< In the first lane.
  Index last_end;
  Lanes* least;  ///< For each break count.

  STRUCTBREAK_INLINE void run(Index size, Lanes* memory) const {
    Lanes* held = memory + size + 1;
    clear_fit_in_lanes(size, held);
    const Lanes ends = Lanes::counting(static_cast<double>(end));
    Lanes ssr = 0.0;
    for (Index start = last_end - 1; start >= min_size; --start) {
      Lanes weight = 1.0;
      if (start >= end) weight = select(ends > static_cast<double>(start), 1.0, 0.0);
      ssr += add_row_in_lanes(size, rows + start * (size + 1), weight, memory, held);
      if (start + min_size > last_end) continue;
      Lanes cost = ssr;
      if (start + min_size > end) {
        cost = select(ends >= static_cast<double>(start + min_size), ssr, kInfinity);
      }
      for (Index k = 0; k < levels; ++k) {
        least[k] = lane_min(cost + best[k * best_stride + start], least[k]);
      }
    }
  }

  /// With the size known to the compiler, the loops unroll and the triangle stays in registers.
  template <Index kSize>
  void run_for(Index size, Lanes* memory) const {
    if constexpr (kSize == 0) {
      vectorized([=, sweep = *this]() STRUCTBREAK_INLINE_LAMBDA { sweep.run(size, memory); });
    } else if (size == kSize) {
      vectorized([this]() STRUCTBREAK_INLINE_LAMBDA {
        std::array<Lanes, sweep_memory(kSize) + kSize> local;
        BackwardSweep(*this).run(kSize, local.data());
      });
    } else {
      run_for<kSize - 1>(size, memory);
    }
  }
};

class RegressionModel final : public SegmentModel {
 public:
  RegressionModel(const VectorView& y, const MatrixView& x)
      : size_(x.cols()), rows_(size_ + 1, y.size()) {
    rows_.topRows(size_) = x.transpose();
    rows_.row(size_) = y.transpose();
  }

  void running_ssr(Index from, Index step, Eigen::Ref<Vector> ssr) const override {
    RecursiveFit fit(size_);
    Vector row(size_ + 1);
    for (Index i = 0; i < ssr.size(); ++i) {
      row = rows_.col(from + i * step);
      fit.add(row.data());
      ssr[i] = fit.ssr();
    }
  }

  /// Ends that are less than a regime apart do not depend on one another, so they go out in waves.
  void fill(const PartitionShape& shape, const Simulation& simulation,
            Matrix& best) const override {
    const Index size = shape.min_size;
    const Index last = shape.nobs - size;
    if (const auto dates = possible_dates(rows_, shape, simulation))
      return fill_at(*dates, shape, simulation, best);
    // Large enough to repay starting threads, small enough to stop promptly.
    const Index most_groups = std::max<Index>(50'000'000 / (shape.nobs * sweep_memory(size_)), 8);
    const Index wave = size < kLanes ? size : std::min(size / kLanes, most_groups) * kLanes;
    const Simulation quiet{{}, 0, simulation.threads, {}};
    ProgressMeter meter(simulation, (square(last - size) - square(size)) / 2);
    for (Index first = 2 * size; first <= last; first += wave) {
      const Index stop = std::min(first + wave - 1, last);
      parallel_for(padded(stop - first + 1) / kLanes, quiet, [&]() -> Task {
        return [&, memory = std::vector<Lanes>(sweep_memory(size_) + size_ + shape.breaks)](
                   Index group) mutable {
          const Index end = first + group * kLanes;
          fill_ends(shape, end, std::min(end + kLanes - 1, stop), memory.data(), best);
        };
      });
      meter.advance((stop - first + 1) * (first - size));
    }
    meter.finish();
  }

 private:
  /// The other dates stay infinite, and so are never chosen.
  void fill_at(const std::vector<Index>& dates, const PartitionShape& shape,
               const Simulation& simulation, Matrix& best) const {
    std::vector<Lanes> memory(sweep_memory(size_) + size_ + shape.breaks);
    ProgressMeter meter(simulation, shape.nobs);
    Index done = 2 * shape.min_size - 1;
    for (const Index date : dates) {
      if (date <= done) continue;
      const Index last = std::min(date + kLanes - 1, shape.nobs - shape.min_size);
      fill_ends(shape, date, last, memory.data(), best);
      meter.advance(last - std::exchange(done, last));
    }
    meter.finish();
  }

  void fill_ends(const PartitionShape& shape, Index end, Index last_end, Lanes* memory,
                 Matrix& best) const {
    constexpr Index kLargestUnrolled = 5;
    const Index levels = std::min(shape.breaks, last_end / shape.min_size) - 1;
    Lanes* least = memory;
    std::fill_n(least, levels, kInfinity);
    BackwardSweep{rows_.data(), best.data(), best.rows(), shape.min_size,
                  levels,       end,         last_end,    least}
        .run_for<kLargestUnrolled>(size_, memory + levels);
    for (Index k = 1; k <= levels; ++k) {
      for (Index j = end; j <= last_end; ++j) best(j, k) = least[k - 1][j - end];
    }
  }

  Index size_;
  Matrix rows_;
};

}  // namespace

double regression_search_seconds(const PartitionShape& shape, Index regressors) {
  if (shape.breaks < 2) return 0;
  const double segments = square(static_cast<double>(shape.nobs - 2 * shape.min_size)) / 2;
  return segments * static_cast<double>(2 * sweep_memory(regressors) + shape.breaks) * 3e-10;
}

std::vector<Partition> regression_partitions(const VectorView& y, const MatrixView& x, Index breaks,
                                             Index min_size, double negligible,
                                             const Simulation& simulation) {
  return best_partitions(RegressionModel(y, x), {y.size(), breaks, min_size}, negligible,
                         simulation);
}

}  // namespace structbreak
