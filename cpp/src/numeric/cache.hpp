#pragma once
#include <cstddef>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <type_traits>
#include <unordered_map>
#include <utility>

namespace structbreak {

/// For a static that is never destroyed: a thread may still be in the core when the process exits.
template <class T>
T& lasting(T value) {
  return *new T(std::move(value));
}

/// A key that holds numbers exactly. `name` must be unique to what is cached.
template <class... Numbers>
std::string cache_key(std::string_view name, Numbers... numbers) {
  static_assert(((std::is_arithmetic_v<Numbers> || std::is_enum_v<Numbers>)&&...));
  std::string key(name);
  key += '\0';
  (key.append(reinterpret_cast<const char*>(&numbers), sizeof numbers), ...);
  return key;
}

/// Immutable objects kept in memory up to a total size; the least recently used go first.
class Cache {
 public:
  explicit Cache(std::size_t capacity) : capacity_(capacity) {}

  /// The cache of the process: 256 MiB.
  static Cache& shared();

  /// The object under `key`, or that which `make()` returns as a shared pointer, counted as about
  /// `bytes`. No lock is held while it is made, so it can be cancelled and can use the cache.
  template <class T, class Make>
  std::shared_ptr<const T> get(const std::string& key, std::size_t bytes, const Make& make) {
    if (auto found = find(key)) return std::static_pointer_cast<const T>(found);
    std::shared_ptr<const T> made = make();
    insert(key, made, bytes);
    return made;
  }

  [[nodiscard]] bool holds(const std::string& key) { return find(key) != nullptr; }

  void clear();

 private:
  struct Entry {
    std::string key;
    std::shared_ptr<const void> object;
    std::size_t bytes;
  };

  std::shared_ptr<const void> find(const std::string& key);
  void insert(const std::string& key, std::shared_ptr<const void> object, std::size_t bytes);

  std::size_t capacity_;
  std::size_t used_ = 0;
  std::mutex mutex_;
  std::list<Entry> recent_first_;
  std::unordered_map<std::string, std::list<Entry>::iterator> places_;
};

}  // namespace structbreak
