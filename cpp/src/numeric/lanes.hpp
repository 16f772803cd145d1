#pragma once
// Four doubles at a time, with the instruction set chosen at run time.
//
// Write a loop once over `Lanes` and raw pointers, mark its helpers STRUCTBREAK_INLINE, and run it
// through `vectorized`. The width is fixed and nothing is fused, so every instruction set gives the
// same bits. Keep Eigen, allocation and exceptions outside: only the loop should be compiled twice.
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>

#include "numeric/compiler.hpp"

#ifdef STRUCTBREAK_GNU_LANES
#include "numeric/lanes_gnu.hpp"
#else
#include "numeric/lanes_standard.hpp"
#endif

namespace structbreak {

inline constexpr Index kLanes = 4;

template <class V>
using MaskOf = decltype(std::declval<V>() < std::declval<V>());

STRUCTBREAK_INLINE double lane_sum(const Lanes& a) { return (a[0] + a[1]) + (a[2] + a[3]); }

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

/// Which instructions the vector code may use. NEON and SSE2 are portable.
enum class VectorCode { kPortable, kAvx2, kAvx512 };

/// The widest that the processor has, unless `limit_vector_code` or the environment variable
/// STRUCTBREAK_PORTABLE has ruled it out.
VectorCode vector_code();
void limit_vector_code(VectorCode widest);

namespace detail {

#ifdef STRUCTBREAK_HAS_AVX_PATHS
template <class Body>
__attribute__((target("avx2"), noinline)) auto run_avx2(const Body& body) {
  return body();
}
template <class Body>
__attribute__((target("avx512f"), noinline)) auto run_avx512(const Body& body) {
  return body();
}
#endif

template <class Body>
STRUCTBREAK_NOINLINE auto run_portable(const Body& body) {
  return body();
}

}  // namespace detail

/// Runs `body`, a lambda marked STRUCTBREAK_INLINE_LAMBDA that returns a scalar or nothing. Code
/// that never mixes lanes may be a template over their type V, and is then given `WideLanes` where
/// `vector_code()` is AVX-512.
template <class V = Lanes, class Body>
auto vectorized(const Body& body) {
#ifdef STRUCTBREAK_HAS_AVX_PATHS
  if constexpr (sizeof(V) > sizeof(Lanes)) {
    return detail::run_avx512(body);
  } else {
    return vector_code() == VectorCode::kPortable ? detail::run_portable(body)
                                                  : detail::run_avx2(body);
  }
#else
  return detail::run_portable(body);
#endif
}

/// The inner product of two arrays.
double dot(const double* a, const double* b, Index count);

/// y -= share * x, for arrays that do not overlap.
void subtract_multiple(double* y, double share, const double* x, Index count);

}  // namespace structbreak
