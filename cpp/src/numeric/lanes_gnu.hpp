#pragma once
// The lanes as vector types of GCC and Clang, which take the instruction set of the function that
// they are inlined into. `WideLanes` has eight, and is only for code that runs with AVX-512.
#include <cmath>
#include <cstdint>

#include "numeric/compiler.hpp"
#include "structbreak/errors.hpp"

namespace structbreak {

template <Index kCount>
struct NativeLanes;

// NOLINTBEGIN(modernize-use-using): Clang lowers an alignment only in a typedef.
template <>
struct NativeLanes<4> {
  typedef double Numbers __attribute__((vector_size(32), aligned(8)));
  typedef std::int64_t Bits __attribute__((vector_size(32), aligned(8)));
  typedef std::uint64_t Words __attribute__((vector_size(32), aligned(8)));
};
template <>
struct NativeLanes<8> {
  typedef double Numbers __attribute__((vector_size(64), aligned(8)));
  typedef std::int64_t Bits __attribute__((vector_size(64), aligned(8)));
};
// NOLINTEND(modernize-use-using)

/// A condition in each lane.
template <Index kCount>
struct BasicMask {
  typename NativeLanes<kCount>::Bits v;

  STRUCTBREAK_INLINE static BasicMask of(const typename NativeLanes<kCount>::Bits& bits) {
    BasicMask mask{bits};
#if !defined(__clang__) && defined(__x86_64__)
    // Otherwise GCC merges the comparison into its uses, and then does those a lane at a time.
    if constexpr (kCount == 8) __asm__("" : "+v"(mask.v));
#endif
    return mask;
  }
  STRUCTBREAK_INLINE bool operator[](Index lane) const { return v[lane] != 0; }
  STRUCTBREAK_INLINE BasicMask operator&(const BasicMask& b) const { return {v & b.v}; }
  STRUCTBREAK_INLINE BasicMask operator|(const BasicMask& b) const { return {v | b.v}; }
  STRUCTBREAK_INLINE BasicMask operator!() const { return {~v}; }
};

template <Index kCount>
struct alignas(8 * kCount) BasicLanes {
  using Mask = BasicMask<kCount>;
  using Native = typename NativeLanes<kCount>::Numbers;
  using Bits = typename NativeLanes<kCount>::Bits;
  Native v;

  BasicLanes() = default;
  ~BasicLanes() = default;
  // GCC moves a defaulted copy through the stack in small pieces, which can double a loop's time.
  // NOLINTBEGIN(modernize-use-equals-default)
  STRUCTBREAK_INLINE BasicLanes(const BasicLanes& other) : v(other.v) {}
  STRUCTBREAK_INLINE BasicLanes& operator=(const BasicLanes& other) {
    v = other.v;
    return *this;
  }
  // NOLINTEND(modernize-use-equals-default)
  // NOLINTNEXTLINE(google-explicit-constructor): scalars mix freely with lanes in formulas.
  STRUCTBREAK_INLINE BasicLanes(double value) {
#if !defined(__clang__) && __GNUC__ >= 12
    // Otherwise GCC builds the vector an element at a time instead of broadcasting.
    Native first{};
    first[0] = value;
    v = __builtin_shuffle(first, Bits{});
#else
    v = value - Native{};
#endif
  }
  STRUCTBREAK_INLINE BasicLanes(double a, double b, double c, double d) : v{a, b, c, d} {}
  STRUCTBREAK_INLINE explicit BasicLanes(const Native& native) : v(native) {}

  STRUCTBREAK_INLINE static BasicLanes load(const double* from) {
    const Native loaded = *reinterpret_cast<const Native*>(from);
    return BasicLanes(loaded);
  }
  /// first, first + 1, first + 2, first + 3.
  STRUCTBREAK_INLINE static BasicLanes counting(double first) {
    return BasicLanes(first + Native{0, 1, 2, 3});
  }
  STRUCTBREAK_INLINE void store(double* to) const { *reinterpret_cast<Native*>(to) = v; }
  STRUCTBREAK_INLINE double operator[](Index lane) const { return v[lane]; }
  STRUCTBREAK_INLINE void set(Index lane, double value) { v[lane] = value; }
  STRUCTBREAK_INLINE BasicLanes operator-() const { return BasicLanes(-v); }

// With an overload for scalars, GCC loads and broadcasts one in a single instruction, not three.
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are operators.
#define STRUCTBREAK_ARITHMETIC(op)                                                             \
  STRUCTBREAK_INLINE friend BasicLanes operator op(const BasicLanes& a, const BasicLanes& b) { \
    return BasicLanes(a.v op b.v);                                                             \
  }                                                                                            \
  STRUCTBREAK_INLINE friend BasicLanes operator op(const BasicLanes& a, double b) {            \
    return BasicLanes(a.v op b);                                                               \
  }                                                                                            \
  STRUCTBREAK_INLINE friend BasicLanes operator op(double a, const BasicLanes& b) {            \
    return BasicLanes(a op b.v);                                                               \
  }                                                                                            \
  STRUCTBREAK_INLINE friend BasicLanes& operator op##=(BasicLanes& a, const BasicLanes& b) {   \
    a.v = a.v op b.v;                                                                          \
    return a;                                                                                  \
  }
#define STRUCTBREAK_COMPARISON(op)                                                       \
  STRUCTBREAK_INLINE friend Mask operator op(const BasicLanes& a, const BasicLanes& b) { \
    return Mask::of(reinterpret_cast<Bits>(a.v op b.v));                                 \
  }
  // NOLINTEND(bugprone-macro-parentheses)
  STRUCTBREAK_ARITHMETIC(+)
  STRUCTBREAK_ARITHMETIC(-)
  STRUCTBREAK_ARITHMETIC(*)
  STRUCTBREAK_ARITHMETIC(/)
  STRUCTBREAK_COMPARISON(<)
  STRUCTBREAK_COMPARISON(<=)
  STRUCTBREAK_COMPARISON(>)
  STRUCTBREAK_COMPARISON(>=)
  STRUCTBREAK_COMPARISON(==)
#undef STRUCTBREAK_ARITHMETIC
#undef STRUCTBREAK_COMPARISON
};

using Mask = BasicMask<4>;
using Lanes = BasicLanes<4>;
using WideLanes = BasicLanes<8>;

// Plain functions, so that any argument may be a scalar.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define STRUCTBREAK_CHOICES(V)                                                               \
  STRUCTBREAK_INLINE V select(const V::Mask& condition, const V& yes, const V& no) {         \
    const auto bits = (condition.v & reinterpret_cast<V::Bits>(yes.v)) |                     \
                      (~condition.v & reinterpret_cast<V::Bits>(no.v));                      \
    return V(reinterpret_cast<V::Native>(bits));                                             \
  }                                                                                          \
  STRUCTBREAK_INLINE V lane_max(const V& a, const V& b) { return V(a.v > b.v ? a.v : b.v); } \
  STRUCTBREAK_INLINE V lane_min(const V& a, const V& b) { return V(a.v < b.v ? a.v : b.v); }
// NOLINTEND(bugprone-macro-parentheses)
STRUCTBREAK_CHOICES(Lanes)
STRUCTBREAK_CHOICES(WideLanes)
#undef STRUCTBREAK_CHOICES

/// Bit i is set where lane i holds.
template <Index kCount>
STRUCTBREAK_INLINE unsigned bits_of(const BasicMask<kCount>& a) {
  using Two = std::int64_t __attribute__((vector_size(16)));
  Two joined{0, 0};
  for (int lane = 0; lane < kCount; lane += 2)
    joined |= Two{a.v[lane], a.v[lane + 1]} & Two{1 << lane, 2 << lane};
  return static_cast<unsigned>(joined[0] | joined[1]);
}

template <Index kCount>
STRUCTBREAK_INLINE bool any(const BasicMask<kCount>& a) {
  std::int64_t joined = 0;
  for (Index lane = 0; lane < kCount; ++lane) joined |= a.v[lane];
  return joined != 0;
}

STRUCTBREAK_INLINE Lanes lane_sqrt(const Lanes& a) {
  return {std::sqrt(a[0]), std::sqrt(a[1]), std::sqrt(a[2]), std::sqrt(a[3])};
}

/// Lane i of the result is lane I_i of the eight lanes of a and b.
template <int I0, int I1, int I2, int I3>
STRUCTBREAK_INLINE Lanes shuffle(const Lanes& a, const Lanes& b) {
#if defined(__clang__)
  return Lanes(__builtin_shufflevector(a.v, b.v, I0, I1, I2, I3));
#else
  return Lanes(__builtin_shuffle(a.v, b.v, Lanes::Bits{I0, I1, I2, I3}));
#endif
}

/// Adds the last twelve bits of `powers` to the exponents of `a`.
STRUCTBREAK_INLINE Lanes add_to_exponents(const Lanes& a, const Lanes& powers) {
  using Words = NativeLanes<4>::Words;
  const Words sum = reinterpret_cast<Words>(a.v) + (reinterpret_cast<Words>(powers.v) << 52U);
  return Lanes(reinterpret_cast<Lanes::Native>(sum));
}

}  // namespace structbreak
