#include "numeric/interruption.hpp"

#include <utility>

namespace structbreak {

Interruption::Interruption(const Progress& progress)
    : progress_(progress), outer_(std::exchange(of_this_thread(), this)) {}

Interruption::~Interruption() { of_this_thread() = outer_; }

Interruption*& Interruption::of_this_thread() {
  thread_local Interruption* current = nullptr;
  return current;
}

Progress Interruption::reporter() {
  if (!progress_) return {};
  return [this](Index done, Index total) { return report(done, total); };
}

bool Interruption::report(Index done, Index total) {
  polled_ = std::chrono::steady_clock::now();
  try {
    if (!stopped_ && !progress_(done, total)) stopped_ = true;
  } catch (...) {
    cause_ = std::current_exception();
    stopped_ = true;
  }
  return !stopped_;
}

void Interruption::rethrow_cause() const {
  if (cause_) std::rethrow_exception(cause_);
}

void Interruption::poll() {
  if (progress_ && std::this_thread::get_id() == caller_ &&
      std::chrono::steady_clock::now() - polled_ > std::chrono::milliseconds(50)) {
    report(0, 0);
  }
  if (stopped_) throw Cancelled();
}

void poll_interruption() {
  if (Interruption* watching = Interruption::of_this_thread()) watching->poll();
}

}  // namespace structbreak
