#pragma once
// Four doubles at a time, with the instruction set chosen at run time.
//
// Write a loop once over `Lanes` and raw pointers, mark its helpers STRUCTBREAK_INLINE, and run it
// through `vectorized`. The width is fixed and nothing is fused, so every instruction set gives the
// same bits. Keep Eigen, allocation and exceptions outside: only the loop should be compiled twice.
#include <cmath>
#include <cstdint>
#include <cstring>

#include "structbreak/errors.hpp"

#if !defined(__GNUC__) && !defined(__clang__)
#error "structbreak uses the vector types of GCC and Clang. On Windows use clang-cl or MinGW."
#endif

#define STRUCTBREAK_INLINE inline __attribute__((always_inline))
#define STRUCTBREAK_INLINE_LAMBDA __attribute__((always_inline))

namespace structbreak {

inline constexpr Index kLanes = 4;

/// A condition in each lane.
struct Mask {
  using Native = std::int64_t __attribute__((vector_size(32), aligned(8)));
  Native v;
};

struct alignas(32) Lanes {
  using Native = double __attribute__((vector_size(32), aligned(8)));
  // NOLINTNEXTLINE(modernize-use-using): Clang lowers an alignment only in a typedef.
  typedef double Unaligned __attribute__((vector_size(32), aligned(8)));
  Native v;

  Lanes() = default;
  ~Lanes() = default;
  // GCC moves a defaulted copy through the stack in small pieces, which can double a loop's time.
  // NOLINTBEGIN(modernize-use-equals-default)
  STRUCTBREAK_INLINE Lanes(const Lanes& other) : v(other.v) {}
  STRUCTBREAK_INLINE Lanes& operator=(const Lanes& other) {
    v = other.v;
    return *this;
  }
  // NOLINTEND(modernize-use-equals-default)
  // NOLINTNEXTLINE(google-explicit-constructor): scalars mix freely with lanes in formulas.
  STRUCTBREAK_INLINE Lanes(double value) {
#if defined(__clang__) || __GNUC__ >= 12
    // From a list of four, GCC builds the vector an element at a time instead of broadcasting.
    using Pair = double __attribute__((vector_size(16)));
    const Pair pair{value, value};
    v = __builtin_shufflevector(pair, pair, 0, 0, 0, 0);
#else
    v = Native{value, value, value, value};
#endif
  }
  STRUCTBREAK_INLINE Lanes(double a, double b, double c, double d) : v{a, b, c, d} {}
  STRUCTBREAK_INLINE explicit Lanes(const Native& native) : v(native) {}

  STRUCTBREAK_INLINE static Lanes load(const double* from) {
    const Native loaded = *reinterpret_cast<const Unaligned*>(from);
    return Lanes(loaded);
  }
  /// first, first + 1, first + 2, first + 3.
  STRUCTBREAK_INLINE static Lanes counting(double first) {
    return Lanes(first + Native{0, 1, 2, 3});
  }
  STRUCTBREAK_INLINE void store(double* to) const { *reinterpret_cast<Unaligned*>(to) = v; }
  STRUCTBREAK_INLINE double operator[](Index lane) const { return v[lane]; }
  STRUCTBREAK_INLINE void set(Index lane, double value) { v[lane] = value; }
  STRUCTBREAK_INLINE Lanes operator-() const { return Lanes(-v); }
};

// With an overload for scalars, GCC loads and broadcasts one in a single instruction, not three.
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are operators.
#define STRUCTBREAK_ARITHMETIC(op)                                                           \
  STRUCTBREAK_INLINE Lanes operator op(const Lanes& a, const Lanes& b) {                     \
    return Lanes(a.v op b.v);                                                                \
  }                                                                                          \
  STRUCTBREAK_INLINE Lanes operator op(const Lanes& a, double b) { return Lanes(a.v op b); } \
  STRUCTBREAK_INLINE Lanes operator op(double a, const Lanes& b) { return Lanes(a op b.v); } \
  STRUCTBREAK_INLINE Lanes& operator op##=(Lanes& a, const Lanes& b) {                       \
    a.v = a.v op b.v;                                                                        \
    return a;                                                                                \
  }
#define STRUCTBREAK_COMPARISON(op)                                      \
  STRUCTBREAK_INLINE Mask operator op(const Lanes& a, const Lanes& b) { \
    return {reinterpret_cast<Mask::Native>(a.v op b.v)};                \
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

STRUCTBREAK_INLINE Mask operator&(const Mask& a, const Mask& b) { return {a.v & b.v}; }
STRUCTBREAK_INLINE Mask operator|(const Mask& a, const Mask& b) { return {a.v | b.v}; }
STRUCTBREAK_INLINE Mask operator!(const Mask& a) { return {~a.v}; }
STRUCTBREAK_INLINE bool any(const Mask& a) { return (a.v[0] | a.v[1] | a.v[2] | a.v[3]) != 0; }

STRUCTBREAK_INLINE Lanes select(const Mask& condition, const Lanes& yes, const Lanes& no) {
  const auto bits = (condition.v & reinterpret_cast<Mask::Native>(yes.v)) |
                    (~condition.v & reinterpret_cast<Mask::Native>(no.v));
  return Lanes(reinterpret_cast<Lanes::Native>(bits));
}
STRUCTBREAK_INLINE Lanes lane_max(const Lanes& a, const Lanes& b) {
  return Lanes(a.v > b.v ? a.v : b.v);
}
STRUCTBREAK_INLINE Lanes lane_min(const Lanes& a, const Lanes& b) {
  return Lanes(a.v < b.v ? a.v : b.v);
}
STRUCTBREAK_INLINE Lanes lane_sqrt(const Lanes& a) {
  return {std::sqrt(a[0]), std::sqrt(a[1]), std::sqrt(a[2]), std::sqrt(a[3])};
}
STRUCTBREAK_INLINE double lane_sum(const Lanes& a) { return (a[0] + a[1]) + (a[2] + a[3]); }

/// Lane i of the result is lane I_i of the eight lanes of a and b.
template <int I0, int I1, int I2, int I3>
STRUCTBREAK_INLINE Lanes shuffle(const Lanes& a, const Lanes& b) {
#if defined(__clang__)
  return Lanes(__builtin_shufflevector(a.v, b.v, I0, I1, I2, I3));
#else
  return Lanes(__builtin_shuffle(a.v, b.v, Mask::Native{I0, I1, I2, I3}));
#endif
}

/// Running sums across the lanes, continuing from the last lane of `before`.
STRUCTBREAK_INLINE Lanes running_sums(const Lanes& before, const Lanes& terms) {
  const Lanes pairs = terms + shuffle<0, 4, 2, 6>(0.0, terms);
  return shuffle<3, 3, 3, 3>(before, before) + (pairs + shuffle<0, 0, 5, 5>(0.0, pairs));
}

/// Running sums from the last lane to the first, continuing from the first lane of `after`.
STRUCTBREAK_INLINE Lanes running_sums_backward(const Lanes& after, const Lanes& terms) {
  const Lanes pairs = terms + shuffle<5, 1, 7, 3>(0.0, terms);
  return shuffle<0, 0, 0, 0>(after, after) + (pairs + shuffle<6, 6, 0, 0>(0.0, pairs));
}

STRUCTBREAK_INLINE void transpose(Lanes& a, Lanes& b, Lanes& c, Lanes& d) {
  const Lanes even_ab = shuffle<0, 4, 2, 6>(a, b);
  const Lanes odd_ab = shuffle<1, 5, 3, 7>(a, b);
  const Lanes even_cd = shuffle<0, 4, 2, 6>(c, d);
  const Lanes odd_cd = shuffle<1, 5, 3, 7>(c, d);
  a = shuffle<0, 1, 4, 5>(even_ab, even_cd);
  b = shuffle<0, 1, 4, 5>(odd_ab, odd_cd);
  c = shuffle<2, 3, 6, 7>(even_ab, even_cd);
  d = shuffle<2, 3, 6, 7>(odd_ab, odd_cd);
}

/// `count` rounded up to whole groups of lanes.
constexpr Index padded(Index count) { return (count + kLanes - 1) / kLanes * kLanes; }

/// Whether `vectorized` runs AVX2 code: the processor has it, and neither `allow_vector_code` nor
/// the environment variable STRUCTBREAK_PORTABLE has turned it off.
bool vector_code_enabled();
void allow_vector_code(bool allowed);

namespace detail {

#if defined(__x86_64__) && !defined(_WIN32)
#define STRUCTBREAK_HAS_AVX2_PATH
template <class Body>
__attribute__((target("avx2"), noinline)) auto run_avx2(const Body& body) {
  return body();
}
#endif

template <class Body>
__attribute__((noinline)) auto run_portable(const Body& body) {
  return body();
}

}  // namespace detail

/// Runs `body`, a lambda marked STRUCTBREAK_INLINE_LAMBDA that returns a scalar or nothing.
template <class Body>
auto vectorized(const Body& body) {
#ifdef STRUCTBREAK_HAS_AVX2_PATH
  if (vector_code_enabled()) return detail::run_avx2(body);
#endif
  return detail::run_portable(body);
}

/// The inner product of two arrays.
double dot(const double* a, const double* b, Index count);

/// y -= share * x, for arrays that do not overlap.
void subtract_multiple(double* y, double share, const double* x, Index count);

}  // namespace structbreak
