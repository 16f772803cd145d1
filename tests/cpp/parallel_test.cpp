#include "numeric/parallel.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <thread>
#include <vector>

#include "input_error.hpp"
#include "numeric/messages.hpp"
#include "numeric/random.hpp"

namespace structbreak {
namespace {

Simulation on_threads(Index threads) {
  Simulation simulation;
  simulation.threads = threads;
  return simulation;
}

/// Makes an item last long enough for the loop to start its threads.
void linger(int milliseconds = 1) {
  std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds));
}

TEST(ParallelFor, RunsEachItemOnce) {
  for (const Index count : {0, 1, 7, 300'000}) {
    std::vector<std::atomic<int>> runs(count);
    parallel_for(count, on_threads(3), [&] { return [&](Index item) { ++runs.at(item); }; });
    for (const auto& run : runs) ASSERT_EQ(run, 1);
  }
}

TEST(ParallelFor, ResultsDoNotDependOnTheThreads) {
  const auto simulate = [](Index threads) {
    std::vector<double> draws(24);
    std::atomic<Index> tasks{0};
    parallel_for(24, on_threads(threads), [&] {
      ++tasks;
      return [&](Index item) {
        linger();
        RandomStream(5, item).fill_normal(&draws[item], 1);
      };
    });
    EXPECT_EQ(tasks, threads);
    return draws;
  };
  EXPECT_EQ(simulate(1), simulate(4));
}

TEST(ParallelFor, RethrowsTheLowestFailureEvenIfItComesLast) {
  const Task task = [](Index item) {
    linger(item == 5 ? 30 : 1);
    require(item < 5, "item ", item, ".");
  };
  for (const Index threads : {1, 4}) {
    const auto run = [&] { parallel_for(40, on_threads(threads), [&] { return Task(task); }); };
    EXPECT_TRUE(refuses(run, "item 5."));
  }
}

TEST(ParallelFor, StopsWhenTheCallingThreadIsToldTo) {
  auto simulation = on_threads(2);
  simulation.progress = [caller = std::this_thread::get_id()](Index done, Index total) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    EXPECT_LT(done, total);
    return false;
  };
  std::atomic<Index> ran{0};
  const Task task = [&](Index /*item*/) {
    linger();
    ++ran;
  };
  EXPECT_THROW(parallel_for(20'000, simulation, [&] { return Task(task); }), Cancelled);
  EXPECT_LT(ran, 20'000);
}

TEST(ParallelFor, ProgressEndsAtTheTotal) {
  auto simulation = on_threads(1);
  std::vector<Index> reported;
  simulation.progress = [&](Index done, Index /*total*/) {
    reported.push_back(done);
    return true;
  };
  parallel_for(2, simulation, [] { return [](Index /*item*/) { linger(60); }; });
  ASSERT_GE(reported.size(), 2U);
  EXPECT_EQ(reported.front(), 1);
  EXPECT_EQ(reported.back(), 2);
}

TEST(ParallelFor, RefusesImpossibleSettings) {
  EXPECT_TRUE(refuses([] { check_simulation(on_threads(0)); }, "threads = 0"));
  Simulation few;
  few.replications = 98;
  EXPECT_TRUE(refuses([&] { return replications_or(few, 999); }, "replications = 98"));
}

}  // namespace
}  // namespace structbreak
