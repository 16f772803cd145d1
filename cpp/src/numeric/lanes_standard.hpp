#pragma once
// The lanes in standard C++, as two pairs.
#include "numeric/lane_pair.hpp"
#include "structbreak/errors.hpp"

namespace structbreak {

/// A condition in each lane.
struct Mask {
  pair::Pair low;
  pair::Pair high;

  STRUCTBREAK_INLINE bool operator[](Index lane) const {
    const pair::Pair ones = pair::both(lane < 2 ? low : high, pair::repeated(1));
    return (lane % 2 == 0 ? pair::first(ones) : pair::second(ones)) != 0;
  }
  STRUCTBREAK_INLINE Mask operator&(const Mask& b) const {
    return {pair::both(low, b.low), pair::both(high, b.high)};
  }
  STRUCTBREAK_INLINE Mask operator|(const Mask& b) const {
    return {pair::either(low, b.low), pair::either(high, b.high)};
  }
  STRUCTBREAK_INLINE Mask operator!() const {
    const pair::Pair all = pair::equal(pair::repeated(0), pair::repeated(0));
    return {pair::flip(low, all), pair::flip(high, all)};
  }
};

struct Lanes {
  pair::Pair low;
  pair::Pair high;

  Lanes() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): scalars mix freely with lanes in formulas.
  STRUCTBREAK_INLINE Lanes(double value) : low(pair::repeated(value)), high(low) {}
  STRUCTBREAK_INLINE Lanes(double a, double b, double c, double d)
      : low(pair::of(a, b)), high(pair::of(c, d)) {}
  STRUCTBREAK_INLINE Lanes(pair::Pair first, pair::Pair second) : low(first), high(second) {}

  STRUCTBREAK_INLINE static Lanes load(const double* from) {
    return {pair::load(from), pair::load(from + 2)};
  }
  /// first, first + 1, first + 2, first + 3.
  STRUCTBREAK_INLINE static Lanes counting(double first) {
    return {first + 0, first + 1, first + 2, first + 3};
  }
  STRUCTBREAK_INLINE void store(double* to) const {
    pair::store(to, low);
    pair::store(to + 2, high);
  }
  STRUCTBREAK_INLINE double operator[](Index lane) const {
    const pair::Pair half = lane < 2 ? low : high;
    return lane % 2 == 0 ? pair::first(half) : pair::second(half);
  }
  STRUCTBREAK_INLINE void set(Index lane, double value) {
    pair::Pair& half = lane < 2 ? low : high;
    half = lane % 2 == 0 ? pair::of(value, pair::second(half)) : pair::of(pair::first(half), value);
  }
  STRUCTBREAK_INLINE Lanes operator-() const {
    return {pair::flip(low, pair::repeated(-0.0)), pair::flip(high, pair::repeated(-0.0))};
  }
};

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and names.
#define STRUCTBREAK_BY_PAIRS(Result, name, work)                   \
  STRUCTBREAK_INLINE Result name(const Lanes& a, const Lanes& b) { \
    return {pair::work(a.low, b.low), pair::work(a.high, b.high)}; \
  }
// NOLINTEND(bugprone-macro-parentheses)
STRUCTBREAK_BY_PAIRS(Lanes, operator+, add)
STRUCTBREAK_BY_PAIRS(Lanes, operator-, subtract)
STRUCTBREAK_BY_PAIRS(Lanes, operator*, multiply)
STRUCTBREAK_BY_PAIRS(Lanes, operator/, divide)
STRUCTBREAK_BY_PAIRS(Lanes, lane_max, larger)
STRUCTBREAK_BY_PAIRS(Lanes, lane_min, smaller)
STRUCTBREAK_BY_PAIRS(Lanes, add_to_exponents, add_to_exponents)
STRUCTBREAK_BY_PAIRS(Mask, operator<, less)
STRUCTBREAK_BY_PAIRS(Mask, operator<=, at_most)
STRUCTBREAK_BY_PAIRS(Mask, operator==, equal)
#undef STRUCTBREAK_BY_PAIRS

STRUCTBREAK_INLINE Mask operator>(const Lanes& a, const Lanes& b) { return b < a; }
STRUCTBREAK_INLINE Mask operator>=(const Lanes& a, const Lanes& b) { return b <= a; }
STRUCTBREAK_INLINE Lanes& operator+=(Lanes& a, const Lanes& b) { return a = a + b; }
STRUCTBREAK_INLINE Lanes& operator-=(Lanes& a, const Lanes& b) { return a = a - b; }
STRUCTBREAK_INLINE Lanes& operator*=(Lanes& a, const Lanes& b) { return a = a * b; }
STRUCTBREAK_INLINE Lanes& operator/=(Lanes& a, const Lanes& b) { return a = a / b; }

/// Bit i is set where lane i holds.
STRUCTBREAK_INLINE unsigned bits_of(const Mask& a) {
  return (a[0] ? 1U : 0U) | (a[1] ? 2U : 0U) | (a[2] ? 4U : 0U) | (a[3] ? 8U : 0U);
}

STRUCTBREAK_INLINE bool any(const Mask& a) {
  const pair::Pair joined = pair::either(a.low, a.high);
  const Mask half{joined, joined};
  return half[0] || half[1];
}

STRUCTBREAK_INLINE Lanes select(const Mask& condition, const Lanes& yes, const Lanes& no) {
  return {pair::select(condition.low, yes.low, no.low),
          pair::select(condition.high, yes.high, no.high)};
}

STRUCTBREAK_INLINE Lanes lane_sqrt(const Lanes& a) {
  return {pair::root(a.low), pair::root(a.high)};
}

/// Lane i of the result is lane I_i of the eight lanes of a and b.
template <int I0, int I1, int I2, int I3>
STRUCTBREAK_INLINE Lanes shuffle(const Lanes& a, const Lanes& b) {
  return {(I0 < 4 ? a : b)[I0 % 4], (I1 < 4 ? a : b)[I1 % 4], (I2 < 4 ? a : b)[I2 % 4],
          (I3 < 4 ? a : b)[I3 % 4]};
}

}  // namespace structbreak
