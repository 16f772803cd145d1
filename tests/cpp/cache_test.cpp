#include "numeric/cache.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "structbreak/errors.hpp"

namespace structbreak {
namespace {

constexpr std::size_t kCachedBytes = 100'000;
constexpr std::size_t kRoomForTwo = 250'000;

/// Asks for `key`, and tells whether the cache already held it.
bool cache_hit(Cache& cache, const std::string& key, std::size_t bytes = kCachedBytes) {
  bool held = true;
  const auto object = cache.get<std::string>(key, bytes, [&] {
    held = false;
    return std::make_shared<std::string>(key);
  });
  EXPECT_EQ(*object, key);
  return held;
}

TEST(Cache, EvictsTheLeastRecentlyUsed) {
  Cache cache(kRoomForTwo);
  EXPECT_FALSE(cache_hit(cache, "a"));
  EXPECT_FALSE(cache_hit(cache, "b"));
  EXPECT_TRUE(cache_hit(cache, "a"));
  EXPECT_FALSE(cache_hit(cache, "c"));
  EXPECT_TRUE(cache_hit(cache, "a"));
  EXPECT_FALSE(cache_hit(cache, "b"));
  cache.clear();
  EXPECT_FALSE(cache_hit(cache, "b"));
}

TEST(Cache, AnOversizedObjectIsReturnedAndEvictsNothing) {
  Cache cache(kRoomForTwo);
  cache_hit(cache, "small");
  cache_hit(cache, "huge", 2 * kRoomForTwo);
  EXPECT_FALSE(cache_hit(cache, "huge", 2 * kRoomForTwo));
  EXPECT_TRUE(cache_hit(cache, "small"));
}

TEST(Cache, AMakerMayUseTheCacheAndBeCancelled) {
  Cache cache(kRoomForTwo);
  const auto make = [&]() -> std::shared_ptr<const std::string> {
    cache_hit(cache, "inner");
    throw Cancelled();
  };
  EXPECT_THROW(cache.get<std::string>("outer", 1, make), Cancelled);
  EXPECT_TRUE(cache_hit(cache, "inner"));
  EXPECT_FALSE(cache_hit(cache, "outer"));
}

TEST(Cache, KeysHoldNumbersExactly) {
  EXPECT_EQ(cache_key("law", 1, 0.15), cache_key("law", 1, 0.15));
  EXPECT_NE(cache_key("law", 1, 0.15), cache_key("law", 1, std::nextafter(0.15, 1.0)));
  EXPECT_NE(cache_key("law", 1, 23), cache_key("law", 12, 3));
}

}  // namespace
}  // namespace structbreak
