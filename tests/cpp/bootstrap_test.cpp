#include "resampling/bootstrap.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "input_error.hpp"

namespace structbreak {
namespace {

/// A uniform draw that is degenerate below `floor`.
Bootstrap uniform_above(double floor) {
  Bootstrap bootstrap;
  bootstrap.make_statistic = [floor] {
    return one_at_a_time([floor](RandomStream& stream) {
      for (int i = 0; i < 3000; ++i) stream.bits();  // Long enough for threads to start.
      const double draw = stream.uniform();
      return draw < floor ? std::nan("") : draw;
    });
  };
  return bootstrap;
}

double first_uniform_above(double floor, Index replication) {
  RandomStream stream(5, replication);
  while (true) {
    for (int i = 0; i < 3000; ++i) stream.bits();
    if (const double draw = stream.uniform(); draw >= floor) return draw;
  }
}

TEST(Bootstrap, ADegenerateDrawIsMadeAgainFromItsOwnStream) {
  const Matrix draws = bootstrap_draws(uniform_above(0.5), 101, {{}, 5, 2, {}});
  for (Index i = 0; i < draws.cols(); ++i) EXPECT_EQ(draws(0, i), first_uniform_above(0.5, i));
  EXPECT_TRUE(refuses([] { return bootstrap_draws(uniform_above(1), 99, {}); }, "cannot mimic"));
}

TEST(Bootstrap, TheEarlyStopIsThatOfTheDrawsInOrderOnAnyThreads) {
  Index draws = 0;
  for (Index seen = 0; seen < 25; ++draws) seen += first_uniform_above(0, draws) >= 0.9 ? 1 : 0;
  for (const Index threads : {1, 2, 5}) {
    const BootstrapCount count =
        count_exceedances(uniform_above(0), 0.9, 999, 25, {{}, 5, threads, {}});
    EXPECT_EQ(count.draws, draws);
    EXPECT_EQ(count.exceedances, 25);
  }
  EXPECT_EQ(count_exceedances(uniform_above(0), 2, 99, 25, {}).pvalue(), 0.01);
}

}  // namespace
}  // namespace structbreak
