#include "numeric/cache.hpp"

#include <utility>

#ifndef _WIN32
#include <pthread.h>
#endif

namespace structbreak {

Cache& Cache::shared() {
  // Never destroyed: other threads may still be computing when the process exits.
  static Cache* const cache = [] {
#ifndef _WIN32
    // A child must not inherit the lock from a thread that it does not have.
    const auto unlock = [] { shared().mutex_.unlock(); };
    pthread_atfork([] { shared().mutex_.lock(); }, unlock, unlock);
#endif
    return new Cache(std::size_t{256} << 20U);
  }();
  return *cache;
}

void Cache::clear() {
  const std::lock_guard<std::mutex> lock(mutex_);
  places_.clear();
  recent_first_.clear();
  used_ = 0;
}

std::shared_ptr<const void> Cache::find(const std::string& key) {
  const std::lock_guard<std::mutex> lock(mutex_);
  const auto place = places_.find(key);
  if (place == places_.end()) return nullptr;
  recent_first_.splice(recent_first_.begin(), recent_first_, place->second);
  return place->second->object;
}

void Cache::insert(const std::string& key, std::shared_ptr<const void> object, std::size_t bytes) {
  constexpr std::size_t kOverhead = 1024;
  bytes += kOverhead;
  const std::lock_guard<std::mutex> lock(mutex_);
  if (bytes > capacity_ || places_.count(key) > 0) return;
  while (used_ + bytes > capacity_) {
    used_ -= recent_first_.back().bytes;
    places_.erase(recent_first_.back().key);
    recent_first_.pop_back();
  }
  recent_first_.push_front({key, std::move(object), bytes});
  places_[key] = recent_first_.begin();
  used_ += bytes;
}

}  // namespace structbreak
