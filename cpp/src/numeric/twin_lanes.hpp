#pragma once
// Two sets of lanes that go through the same steps. Where each step waits for the one before, as in
// a factorisation, the second set is then nearly free.
#include "numeric/lanes.hpp"

namespace structbreak {

template <class V>
struct TwinMask;

template <class V>
struct Twin {
  V first;
  V second;

  Twin() = default;
  STRUCTBREAK_INLINE Twin(const V& a, const V& b) : first(a), second(b) {}
  // NOLINTBEGIN(google-explicit-constructor): these mix freely with twins in formulas.
  STRUCTBREAK_INLINE Twin(double both) : first(both), second(first) {}
  STRUCTBREAK_INLINE Twin(const V& both) : first(both), second(both) {}
  // NOLINTEND(google-explicit-constructor)

  STRUCTBREAK_INLINE Twin operator-() const { return {-first, -second}; }
  STRUCTBREAK_INLINE Twin& operator+=(const Twin& b) { return *this = *this + b; }
  STRUCTBREAK_INLINE Twin& operator-=(const Twin& b) { return *this = *this - b; }

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and operators.
#define STRUCTBREAK_FOR_BOTH(Result, op)                                       \
  STRUCTBREAK_INLINE friend Result operator op(const Twin& a, const Twin& b) { \
    return {a.first op b.first, a.second op b.second};                         \
  }
  // NOLINTEND(bugprone-macro-parentheses)
  STRUCTBREAK_FOR_BOTH(Twin, +)
  STRUCTBREAK_FOR_BOTH(Twin, -)
  STRUCTBREAK_FOR_BOTH(Twin, *)
  STRUCTBREAK_FOR_BOTH(Twin, /)
  STRUCTBREAK_FOR_BOTH(TwinMask<V>, <)
  STRUCTBREAK_FOR_BOTH(TwinMask<V>, >)
  STRUCTBREAK_FOR_BOTH(TwinMask<V>, ==)
#undef STRUCTBREAK_FOR_BOTH

  STRUCTBREAK_INLINE friend Twin lane_min(const Twin& a, const Twin& b) {
    return {lane_min(a.first, b.first), lane_min(a.second, b.second)};
  }
};

template <class V>
struct TwinMask {
  MaskOf<V> first;
  MaskOf<V> second;

  STRUCTBREAK_INLINE TwinMask operator|(const TwinMask& b) const {
    return {first | b.first, second | b.second};
  }
  STRUCTBREAK_INLINE TwinMask operator!() const { return {!first, !second}; }
  STRUCTBREAK_INLINE friend bool any(const TwinMask& a) { return any(a.first | a.second); }
  STRUCTBREAK_INLINE friend Twin<V> select(const TwinMask& condition, const Twin<V>& yes,
                                           const Twin<V>& no) {
    return {select(condition.first, yes.first, no.first),
            select(condition.second, yes.second, no.second)};
  }
};

}  // namespace structbreak
