// The routes that only long samples take, each beside another, so that the sanitizers see them.
#include <gtest/gtest.h>

#include "numeric/constants.hpp"
#include "numeric/mean_partition.hpp"
#include "numeric/near_best.hpp"
#include "numeric/random.hpp"
#include "structbreak/long_run_variance.hpp"
#include "structbreak/mean_shift.hpp"
#include "structbreak/multiple_breaks.hpp"

namespace structbreak {
namespace {

Vector noisy_steps(Index nobs, Index length, Index seed = 0) {
  Vector y(nobs);
  RandomStream(7, seed).fill_normal(y.data(), nobs);
  for (Index t = 0; t < nobs; ++t) y[t] += static_cast<double>(t / length % 2);
  return y;
}

TEST(LongSearches, HullsAndParabolasGiveTheSameCosts) {
  const Vector y = noisy_steps(3001, 400);
  for (const Index min_size : {1, 2, 5, 256}) {
    for (const double penalty : {2.0, 25.0}) {
      const Index count = y.size() + 1 - min_size;
      const Vector gaps = mean_costs(y, penalty, min_size, {}).least.segment(min_size, count) -
                          costs_by_envelope(y, penalty, min_size, {}).least.tail(count);
      EXPECT_LT(gaps.cwiseAbs().maxCoeff(), 1e-9) << min_size << " " << penalty;
    }
  }
}

TEST(LongSearches, ACountNearThePenalisedOneIsFoundExactly) {
  const Vector y = noisy_steps(400, 80);
  const auto every = mean_partitions(y, 7, 3, 0, {});
  for (Index breaks = 3; breaks <= 7; ++breaks) {
    const auto found = near_best_partition(y, breaks, 10, 3, {});
    EXPECT_EQ(found.value_or(Partition()).breaks, every[breaks].breaks);
  }
}

TEST(LongSearches, BoundsAndAPenaltyGiveTheSameDates) {
  const Vector y = 2 * noisy_steps(1600, 500) - noisy_steps(1600, 1600);
  Regressors x;
  x.breaking = noisy_steps(1600, 1600, 1);
  MultipleBreaksOptions options;
  options.min_size = 300;
  options.covariance = RegimeCovariance::kIid;
  options.penalty = Penalty{30};
  const auto penalised = multiple_breaks(y, x, options).break_indices;
  options.penalty.reset();
  options.n_breaks = static_cast<Index>(penalised.size());
  EXPECT_GE(penalised.size(), 2);
  EXPECT_EQ(multiple_breaks(y, x, options).break_indices, penalised);
}

TEST(LongSearches, ABandOfFrequenciesGivesTheKernelVariance) {
  const Vector y = noisy_steps(1024, 600) + noisy_steps(1025, 2000).tail(1024);
  MeanShiftOptions options;
  options.statistic = ShiftStatistic::kSup;
  options.variance = ShiftVariance::kKernel;
  options.pvalue = ShiftPValue::kNone;
  const Path path = mean_shift(y, options).path.value_or(Path());
  LongRunVarianceOptions at_date;
  at_date.method = VarianceMethod::kKernel;
  at_date.breaks = {512};
  const double gain = 256 * square(y.tail(512).mean() - y.head(512).mean());
  EXPECT_NEAR(path.values[512 - path.first] * long_run_variance(y, at_date).value / gain, 1, 1e-10);
}

}  // namespace
}  // namespace structbreak
