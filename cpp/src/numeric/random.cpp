#include "numeric/random.hpp"

#include <cmath>
#include <optional>

#include "numeric/compiler.hpp"
#include "numeric/constants.hpp"

namespace structbreak {
namespace {

std::uint64_t split_mix(std::uint64_t& counter) {
  std::uint64_t z = (counter += 0x9e3779b97f4a7c15U);
  z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
  z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
  return z ^ (z >> 31U);
}

double bell(double x) { return std::exp(-0.5 * x * x); }

/// Layers of equal area under exp(-x^2 / 2). Layer 0 is the base with the tail.
struct Ziggurat {
  static constexpr std::size_t kLayers = 256;
  static constexpr double kTailStart = 3.6541528853610088;
  std::array<double, kLayers + 1> edge{};
  std::array<double, kLayers + 1> height{};
  std::array<double, kLayers> unit{};  // The edge over 2^52.

  struct Point {
    std::size_t layer;
    double x;
  };

  Ziggurat() {
    const double area =
        kTailStart * bell(kTailStart) + std::sqrt(kPi / 2) * std::erfc(kTailStart / std::sqrt(2.0));
    edge[0] = area / bell(kTailStart);
    edge[1] = kTailStart;
    for (std::size_t i = 2; i < kLayers; ++i) {
      edge[i] = std::sqrt(-2 * std::log(area / edge[i - 1] + bell(edge[i - 1])));
    }
    for (std::size_t i = 0; i <= kLayers; ++i) height[i] = bell(edge[i]);
    for (std::size_t i = 0; i < kLayers; ++i) unit[i] = edge[i] * 0x1p-52;
  }

  /// Writes points until one falls outside its layer's inner rectangle, and returns how many.
  /// Kept apart from the rare cases, whose calls would push this loop out of the registers.
  STRUCTBREAK_NOINLINE Index fill_inner(RandomStream& stream, double* out, Index count,
                                        Index stride, Point& outside) const {
    RandomStream local = stream;
    Index done = 0;
    for (; done < count; ++done) {
      const std::uint64_t word = local.bits();
      const std::size_t layer = word % kLayers;
      const double x = static_cast<double>(static_cast<std::int64_t>(word) >> 11) * unit[layer];
      if (std::abs(x) >= edge[layer + 1]) {
        outside = {layer, x};
        break;
      }
      out[stride * done] = x;
    }
    stream = local;
    return done;
  }

  /// Settles a point outside its layer's inner rectangle; nothing if it is rejected.
  std::optional<double> settle(RandomStream& stream, std::size_t layer, double x) const {
    if (layer > 0) {
      const double y = height[layer] + stream.uniform() * (height[layer + 1] - height[layer]);
      return y < bell(x) ? std::optional<double>(x) : std::nullopt;
    }
    while (true) {
      const double excess = -std::log1p(-stream.uniform()) / kTailStart;
      if (-2 * std::log1p(-stream.uniform()) > excess * excess) {
        return std::copysign(kTailStart + excess, x);
      }
    }
  }
};

}  // namespace

RandomStream::RandomStream(std::uint64_t seed, Index replication) {
  // Hashing twice keeps (seed, i) and (seed + 1, i - 1) apart.
  std::uint64_t counter = split_mix(seed) ^ static_cast<std::uint64_t>(replication);
  counter = split_mix(counter);
  for (auto& word : state_) word = split_mix(counter);
}

void RandomStream::fill_normal(double* out, Index count, Index stride) {
  static const Ziggurat table;
  for (Index i = 0; i < count;) {
    Ziggurat::Point outside{};
    i += table.fill_inner(*this, out + stride * i, count - i, stride, outside);
    if (i == count) break;
    if (const auto settled = table.settle(*this, outside.layer, outside.x)) {
      out[stride * i++] = *settled;
    }
  }
}

}  // namespace structbreak
