#pragma once
#include "numeric/lanes.hpp"

namespace structbreak {

/// exp(x) for x <= 0, to a relative 1e-15. Below -700, and for NaN, it is exp(-700).
STRUCTBREAK_INLINE Lanes lane_exp(const Lanes& argument) {
  constexpr double kRounder = 0x1.8p52;  // Adding it leaves the nearest integer in the last bits.
  constexpr double kLog2Head = 0x1.62e42feep-1;  // Short, so that its multiples are exact.
  constexpr double kLog2Rest = 0x1.a39ef35793c76p-33;
  const Lanes x = lane_max(argument, -700.0);
  const Lanes marked = x * 1.4426950408889634 + kRounder;
  const Lanes power = marked - kRounder;
  const Lanes r = (x - power * kLog2Head) - power * kLog2Rest;
  // Taylor's series on |r| <= log(2) / 2, in pieces that do not wait for each other.
  const Lanes r2 = r * r;
  const Lanes r4 = r2 * r2;
  const Lanes low = r + r2 * (0.5 + r * (1.0 / 6));
  const Lanes middle = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
  const Lanes high = (1.0 / 40320 + r * (1.0 / 362880)) +
                     r2 * (1.0 / 3628800 + r * (1.0 / 39916800) + r2 * (1.0 / 479001600));
  const Lanes series = 1.0 + (low + r4 * (middle + r4 * high));
  return add_to_exponents(series, marked);
}

}  // namespace structbreak
