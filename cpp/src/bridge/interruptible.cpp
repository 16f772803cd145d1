#include "bridge/interruptible.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>
#include <list>
#include <mutex>
#include <system_error>
#include <thread>

namespace structbreak::bridge {
namespace {

/// With fewer values no step is long, and starting a thread would cost a noticeable share.
constexpr Index kLargeData = 100'000;

Index values_in(const Value& value) {
  Index count = 0;
  if (const auto* array = std::get_if<Array>(&value)) {
    count = 1;
    for (const Index extent : array->shape) count *= extent;
  } else if (const auto* list = std::get_if<List>(&value)) {
    for (const Value& element : *list) count += values_in(element);
  }
  return count;
}

struct Relay {
  std::atomic<bool> stopped{false};
  std::atomic<Index> done{0};
  std::atomic<Index> total{0};
};

struct StoppedCall {
  std::future<Value> outcome;
  std::shared_ptr<void> borrowed;
};

struct StoppedCalls {
  std::mutex mutex;
  std::atomic<bool> any{false};
  std::list<StoppedCall> calls;
};

StoppedCalls& stopped_calls() {
  static auto* const stopped = new StoppedCalls;  // Never destroyed, as the threads may outlast it.
  return *stopped;
}

void wait_and_relay(const std::future<Value>& outcome, const Relay& relay,
                    const Progress& progress) {
  while (outcome.wait_for(std::chrono::milliseconds(50)) == std::future_status::timeout) {
    const Index total = relay.total;
    if (!progress(std::min<Index>(relay.done, total), total)) throw Cancelled();
  }
  if (relay.total > 0 && !progress(relay.total, relay.total)) throw Cancelled();
}

}  // namespace

Value interruptible_call(std::string_view name, const Record& given, const Caller& caller,
                         const std::shared_ptr<void>& borrowed) {
  Index values = 0;
  for (const auto& argument : given) values += values_in(argument.second);
  if (values < kLargeData || !caller.progress) return call(name, given, caller);

  const auto relay = std::make_shared<Relay>();
  const Progress report = [relay](Index done, Index total) {
    if (total > 0) {
      relay->done = done;
      relay->total = total;
    }
    return !relay->stopped;
  };
  std::packaged_task<Value()> work(
      [name = std::string(name), given, own = Caller{caller.language, report}] {
        return call(name, given, own);
      });
  std::future<Value> outcome = work.get_future();
  try {
    std::thread(std::move(work)).detach();
  } catch (const std::system_error&) {
    return call(name, given, caller);
  }
  try {
    wait_and_relay(outcome, *relay, caller.progress);
  } catch (...) {
    relay->stopped = true;
    const std::lock_guard<std::mutex> lock(stopped_calls().mutex);
    stopped_calls().calls.push_back({std::move(outcome), borrowed});
    stopped_calls().any = true;
    throw;
  }
  return outcome.get();
}

void release_stopped_calls() {
  StoppedCalls& stopped = stopped_calls();
  if (!stopped.any) return;
  std::list<StoppedCall> ended;  // Freed after the lock, since that may run the wrapper's code.
  const std::lock_guard<std::mutex> lock(stopped.mutex);
  for (auto next = stopped.calls.begin(); next != stopped.calls.end();) {
    const auto own = next++;
    if (own->outcome.wait_for(std::chrono::seconds(0)) == std::future_status::ready) {
      ended.splice(ended.end(), stopped.calls, own);
    }
  }
  stopped.any = !stopped.calls.empty();
}

}  // namespace structbreak::bridge
