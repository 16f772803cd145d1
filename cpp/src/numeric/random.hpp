#pragma once
#include <array>
#include <cstdint>

#include "structbreak/errors.hpp"

namespace structbreak {

/// The random numbers of one replication: xoshiro256++ (Blackman and Vigna 2021), keyed by
/// (seed, replication). The standard library's distributions differ by platform; these do not.
class RandomStream {
 public:
  RandomStream(std::uint64_t seed, Index replication);

  std::uint64_t bits() {
    const std::uint64_t result = rotate(state_[0] + state_[3], 23) + state_[0];
    const std::uint64_t shifted = state_[1] << 17U;
    state_[2] ^= state_[0];
    state_[3] ^= state_[1];
    state_[1] ^= state_[2];
    state_[0] ^= state_[3];
    state_[2] ^= shifted;
    state_[3] = rotate(state_[3], 45);
    return result;
  }

  /// Uniform on [0, 1).
  double uniform() {
    return static_cast<double>(static_cast<std::int64_t>(bits() >> 11U)) * 0x1p-53;
  }

  /// Uniform on 0..count-1.
  Index below(Index count) { return static_cast<Index>(uniform() * static_cast<double>(count)); }

  /// Standard normals by the ziggurat method (Marsaglia and Tsang 2000), written to every
  /// `stride`-th place.
  void fill_normal(double* out, Index count, Index stride = 1);

 private:
  static std::uint64_t rotate(std::uint64_t x, unsigned by) { return (x << by) | (x >> (64 - by)); }

  std::array<std::uint64_t, 4> state_{};
};

}  // namespace structbreak
