#pragma once
// Lets a wrapper stop a call in the middle of work that reports no progress, such as a large
// factorisation. The routines that do such work cannot all be handed a callback, so it is kept by
// thread.
#include <atomic>
#include <chrono>
#include <exception>
#include <thread>

#include "structbreak/simulation.hpp"

namespace structbreak {

/// Watches over one call, on the thread that makes it, for as long as it lives.
class Interruption {
 public:
  /// `progress` must outlive it. Where there is nothing to report, it is given a total of 0.
  explicit Interruption(const Progress& progress);
  ~Interruption();
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;

  /// The same callback, which also stops the call's other threads. Empty if that is.
  [[nodiscard]] Progress reporter();

  /// Throws what stopped the call, if anything did: another thread's `Cancelled` may have hidden
  /// it.
  void rethrow_cause() const;

  /// The one that watches this thread, if any.
  static Interruption*& of_this_thread();

  /// @throws Cancelled, or what the callback throws, if the call is to stop.
  void poll();

 private:
  bool report(Index done, Index total);

  const Progress& progress_;
  Interruption* outer_;
  std::thread::id caller_ = std::this_thread::get_id();
  std::chrono::steady_clock::time_point polled_ = std::chrono::steady_clock::now();
  std::atomic<bool> stopped_{false};
  std::exception_ptr cause_;
};

void poll_interruption();

/// For a loop that may be long. It counts the `operations` of its passes, and polls now and then.
class Checkpoints {
 public:
  void pass(Index operations) {
    constexpr Index kBetweenPolls = 1'000'000;
    counted_ += operations;
    if (counted_ < kBetweenPolls) return;
    counted_ = 0;
    poll_interruption();
  }

 private:
  Index counted_ = 0;
};

}  // namespace structbreak
