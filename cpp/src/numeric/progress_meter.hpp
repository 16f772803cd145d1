#pragma once
#include <algorithm>
#include <chrono>

#include "structbreak/simulation.hpp"

namespace structbreak {

/// Reports the progress of a loop on the calling thread, at most every 50 ms.
class ProgressMeter {
 public:
  ProgressMeter(const Simulation& simulation, Index total)
      : progress_(simulation.progress), total_(total) {}

  /// @throws Cancelled if the callback asks to stop.
  void advance(Index steps) {
    done_ += steps;
    if (!progress_ || Clock::now() - polled_ < std::chrono::milliseconds(50)) return;
    polled_ = Clock::now();
    reported_ = true;
    report(std::min(done_, total_));
  }

  /// Completes the report, if one was begun.
  void finish() const {
    if (reported_) report(total_);
  }

 private:
  using Clock = std::chrono::steady_clock;

  void report(Index done) const {
    if (!progress_(done, total_)) throw Cancelled();
  }

  const Progress& progress_;
  Index total_;
  Index done_ = 0;
  bool reported_ = false;
  Clock::time_point polled_ = Clock::now();
};

}  // namespace structbreak
