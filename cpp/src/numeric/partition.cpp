#include "numeric/partition.hpp"

#include <algorithm>

#include "numeric/constants.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/progress_meter.hpp"

namespace structbreak {
namespace {

/// The SSR of each segment that ends at `end` and could follow `breaks` breaks, shortest first.
Vector closing_ssr(const SegmentModel& model, Index end, Index breaks, Index min_size) {
  Vector ssr(end - breaks * min_size);
  model.running_ssr(end - 1, -1, ssr);
  return ssr;
}

/// The last of `breaks` breaks before `end`. Finding it again from the table costs one pass, and
/// spares the search both a table of dates and any care for ties.
Index last_break(const Matrix& best, const Vector& closing, Index end, Index breaks, Index min_size,
                 double negligible) {
  const Index first = breaks * min_size;
  const Index count = end - min_size - first + 1;
  const auto totals =
      best.col(breaks - 1).segment(first, count) + closing.segment(min_size - 1, count).reverse();
  const double bar = totals.minCoeff() * (1 + 1e-12) + negligible;
  Index offset = 0;
  while (offset + 1 < count && totals[offset] > bar) ++offset;
  return first + offset;
}

}  // namespace

std::vector<Partition> best_partitions(const SegmentModel& model, const PartitionShape& shape,
                                       double negligible, const Simulation& simulation) {
  constexpr Index kMostTableEntries = 1'000'000'000;
  const auto [nobs, most, min_size] = shape;
  require(most <= kMostBreaks && most * nobs <= kMostTableEntries, "Up to ", most, " breaks in ",
          nobs, " observations is beyond the limit. Use at most ",
          std::min(kMostBreaks, kMostTableEntries / nobs), " breaks.");
  Matrix best = Matrix::Constant(nobs + 1, std::max<Index>(most, 1), kInfinity);
  model.running_ssr(0, 1, best.col(0).tail(nobs));
  std::vector<Partition> partitions{{{}, best(nobs, 0)}};
  if (most == 0) return partitions;
  if (most > 1) model.fill(shape, simulation, best);

  ProgressMeter meter(simulation, most * (most + 1) / 2);
  const Vector final_regime = closing_ssr(model, nobs, 1, min_size);
  for (Index count = 1; count <= most; ++count) {
    Partition partition{std::vector<Index>(count), 0};
    Index end = nobs;
    for (Index k = count; k >= 1; --k) {
      const Vector inner = end == nobs ? Vector() : closing_ssr(model, end, k, min_size);
      const Vector& closing = end == nobs ? final_regime : inner;
      const Index start = last_break(best, closing, end, k, min_size, negligible);
      partition.ssr += closing[end - start - 1];
      end = partition.breaks[k - 1] = start;
      meter.advance(1);
    }
    partition.ssr += best(end, 0);
    partitions.push_back(std::move(partition));
  }
  return partitions;
}

void check_search_time(double seconds, const PartitionShape& shape, const char* remedy) {
  check_time(
      seconds,
      text("The search for up to ", shape.breaks, " breaks in ", shape.nobs, " observations"),
      text(remedy, " A search for one break takes linear time."));
}

}  // namespace structbreak
