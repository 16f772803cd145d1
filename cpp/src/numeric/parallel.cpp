#include "numeric/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#ifdef __linux__
#include <sched.h>
#endif

#include "numeric/interruption.hpp"
#include "numeric/messages.hpp"
#include "numeric/progress_meter.hpp"

namespace structbreak {
namespace {

using Clock = std::chrono::steady_clock;
constexpr auto kWorkBeforeThreads = std::chrono::microseconds(200);
constexpr auto kBatchTime = std::chrono::microseconds(100);
constexpr Index kMaxThreads = 1024;
constexpr Index kMinReplications = 99;  // The fewest that reach the 1% level.
constexpr Index kMaxReplications = 10'000'000;

Index available_cores() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max<Index>(std::thread::hardware_concurrency(), 1);
}

/// Hands out items in increasing order, and keeps the failure of the lowest.
class WorkQueue {
 public:
  explicit WorkQueue(Index count) : end_(count) {}

  /// Works until no item is left, calling `between` after each batch.
  template <class Between>
  void work(const std::function<Task()>& make_task, const Between& between) noexcept {
    Index item = -1;
    try {
      const Task task = make_task();
      Index batch = 1;
      auto before = Clock::now();
      while ((item = next_.fetch_add(batch)) < end_) {
        for (const Index stop = item + batch; item < stop && item < end_; ++item) task(item);
        const auto now = Clock::now();
        // Cheap items go in batches, so that the clock and the counter cost nothing.
        batch = now - before < kBatchTime ? 2 * batch : std::max<Index>(batch / 2, 1);
        before = now;
        item = -1;
        between(now);
      }
    } catch (...) {
      const std::lock_guard<std::mutex> lock(mutex_);
      if (item < end_) {
        end_ = item;
        failure_ = std::current_exception();
      }
    }
  }

  [[nodiscard]] Index taken() const { return next_; }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::atomic<Index> next_{0};
  std::atomic<Index> end_;
  std::mutex mutex_;
  std::exception_ptr failure_;
};

}  // namespace

void parallel_for(Index count, const Simulation& simulation,
                  const std::function<Task()>& make_task) {
  check_simulation(simulation);
  WorkQueue queue(count);
  std::vector<std::thread> helpers;
  bool started = false;
  const auto start_helpers = [&] {
    started = true;
    const Index threads = simulation.threads ? *simulation.threads : available_cores();
    try {
      for (Index i = 1; i < std::min(threads, count - queue.taken() + 1); ++i) {
        helpers.emplace_back([&, watching = Interruption::of_this_thread()] {
          Interruption::of_this_thread() = watching;
          queue.work(make_task, [](Clock::time_point) {});
        });
      }
    } catch (const std::system_error&) {
      // The system has no more threads to give. Those running finish the work.
    }
  };
  const auto start = Clock::now();
  ProgressMeter meter(simulation, count);
  Index reported = 0;
  queue.work(make_task, [&](Clock::time_point now) {
    if (!started && now - start > kWorkBeforeThreads) start_helpers();
    const Index taken = queue.taken();
    meter.advance(taken - std::exchange(reported, taken));
    poll_interruption();
  });
  for (auto& helper : helpers) helper.join();
  queue.rethrow();
  meter.finish();
}

void check_simulation(const Simulation& simulation) {
  const Index threads = simulation.threads.value_or(1);
  require(threads >= 1 && threads <= kMaxThreads, "threads = ", threads, " must be from 1 to ",
          kMaxThreads, ". Leave it unset to use every core.");
  const Index replications = simulation.replications.value_or(kMinReplications);
  require(replications >= kMinReplications && replications <= kMaxReplications,
          "replications = ", replications, " must be from ", kMinReplications,
          ", the fewest that reach the 1% level, to ", kMaxReplications, ".");
}

Index replications_or(const Simulation& simulation, Index fallback) {
  check_simulation(simulation);
  return simulation.replications.value_or(fallback);
}

Simulation nested(const Simulation& simulation) {
  return {simulation.replications, simulation.seed, 1, {}};
}

}  // namespace structbreak
