#include "distributions/partition_gains.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "numeric/random.hpp"

namespace structbreak {
namespace {

/// Tries every partition of one replication's normals.
struct EveryPartition {
  Index df;
  Index steps;
  Index min_size;
  std::vector<double> normals;

  [[nodiscard]] double gain(Index start, Index end) const {
    double total = 0;
    for (Index c = 0; c < df; ++c) {
      double sum = 0;
      for (Index t = start; t < end; ++t) sum += normals[t * df + c];
      total += sum * sum;
    }
    return total / static_cast<double>(end - start);
  }

  [[nodiscard]] double best(Index start, Index breaks) const {
    if (breaks == 0) return gain(start, steps);
    double top = 0;
    for (Index end = start + min_size; end + breaks * min_size <= steps; ++end) {
      top = std::max(top, gain(start, end) + best(end, breaks - 1));
    }
    return top;
  }
};

void expect_exhaustive_sup_f(Index df, Index steps, Index min_size, Index breaks) {
  PartitionGains gains(df, steps, min_size, breaks);
  gains.draw(3, 0);  // A draw must leave nothing behind for the next.
  const Lanes* statistics = gains.draw(3, 8);
  for (Index lane = 0; lane < kLanes; ++lane) {
    EveryPartition search{df, steps, min_size, std::vector<double>(steps * df)};
    RandomStream(3, 8 + lane).fill_normal(search.normals.data(), steps * df);
    for (Index k = 1; k <= breaks; ++k) {
      const double expected = (search.best(0, k) - search.gain(0, steps)) / static_cast<double>(k);
      EXPECT_NEAR(statistics[k - 1][lane], expected, 1e-11)
          << "df " << df << ", steps " << steps << ", k " << k;
    }
  }
}

TEST(PartitionGains, EqualsASearchOfEveryPartition) {
  for (Index df = 1; df <= 7; ++df) {
    expect_exhaustive_sup_f(df, 2, 1, 1);
    expect_exhaustive_sup_f(df, 12, 1, 11);
    expect_exhaustive_sup_f(df, 21, 2, 9);
    expect_exhaustive_sup_f(df, 24, 3, 2);
    expect_exhaustive_sup_f(df, 37, 5, 6);
  }
}

}  // namespace
}  // namespace structbreak
