#pragma once
// Two doubles in a register of SSE2 or NEON, which every 64-bit processor of its kind has. A
// condition is a pair whose bits are all set where it holds.
#include "numeric/compiler.hpp"

#if defined(__aarch64__) || defined(_M_ARM64)
#include <arm_neon.h>
#define STRUCTBREAK_EITHER(sse2, neon) neon
#else
#include <emmintrin.h>
#define STRUCTBREAK_EITHER(sse2, neon) sse2
#endif

// NOLINTBEGIN(portability-simd-intrinsics)
namespace structbreak::pair {

using Pair = STRUCTBREAK_EITHER(__m128d, float64x2_t);

#define STRUCTBREAK_BINARY(name, sse2, neon) \
  STRUCTBREAK_INLINE Pair name(Pair a, Pair b) { return STRUCTBREAK_EITHER(sse2, neon); }
#define STRUCTBREAK_BITS(a) vreinterpretq_u64_f64(a)
#define STRUCTBREAK_BITWISE(name, sse2, neon) \
  STRUCTBREAK_BINARY(name, sse2, vreinterpretq_f64_u64(neon))

STRUCTBREAK_BINARY(add, _mm_add_pd(a, b), vaddq_f64(a, b))
STRUCTBREAK_BINARY(subtract, _mm_sub_pd(a, b), vsubq_f64(a, b))
STRUCTBREAK_BINARY(multiply, _mm_mul_pd(a, b), vmulq_f64(a, b))
STRUCTBREAK_BINARY(divide, _mm_div_pd(a, b), vdivq_f64(a, b))
// NEON's own maximum treats NaN otherwise than `a > b ? a : b`.
STRUCTBREAK_BINARY(larger, _mm_max_pd(a, b), vbslq_f64(vcgtq_f64(a, b), a, b))
STRUCTBREAK_BINARY(smaller, _mm_min_pd(a, b), vbslq_f64(vcltq_f64(a, b), a, b))
STRUCTBREAK_BITWISE(less, _mm_cmplt_pd(a, b), vcltq_f64(a, b))
STRUCTBREAK_BITWISE(at_most, _mm_cmple_pd(a, b), vcleq_f64(a, b))
STRUCTBREAK_BITWISE(equal, _mm_cmpeq_pd(a, b), vceqq_f64(a, b))
STRUCTBREAK_BITWISE(both, _mm_and_pd(a, b), vandq_u64(STRUCTBREAK_BITS(a), STRUCTBREAK_BITS(b)))
STRUCTBREAK_BITWISE(either, _mm_or_pd(a, b), vorrq_u64(STRUCTBREAK_BITS(a), STRUCTBREAK_BITS(b)))
STRUCTBREAK_BITWISE(flip, _mm_xor_pd(a, b), veorq_u64(STRUCTBREAK_BITS(a), STRUCTBREAK_BITS(b)))
STRUCTBREAK_BITWISE(add_to_exponents,
                    _mm_castsi128_pd(_mm_add_epi64(_mm_castpd_si128(a),
                                                   _mm_slli_epi64(_mm_castpd_si128(b), 52))),
                    vaddq_u64(STRUCTBREAK_BITS(a), vshlq_n_u64(STRUCTBREAK_BITS(b), 52)))

STRUCTBREAK_INLINE Pair repeated(double a) {
  return STRUCTBREAK_EITHER(_mm_set1_pd(a), vdupq_n_f64(a));
}
STRUCTBREAK_INLINE Pair of(double a, double b) {
  return STRUCTBREAK_EITHER(_mm_setr_pd(a, b), vcombine_f64(vdup_n_f64(a), vdup_n_f64(b)));
}
STRUCTBREAK_INLINE Pair load(const double* from) {
  return STRUCTBREAK_EITHER(_mm_loadu_pd, vld1q_f64)(from);
}
STRUCTBREAK_INLINE void store(double* to, Pair a) {
  STRUCTBREAK_EITHER(_mm_storeu_pd, vst1q_f64)(to, a);
}
STRUCTBREAK_INLINE double first(Pair a) {
  return STRUCTBREAK_EITHER(_mm_cvtsd_f64(a), vgetq_lane_f64(a, 0));
}
STRUCTBREAK_INLINE double second(Pair a) {
  return STRUCTBREAK_EITHER(_mm_cvtsd_f64(_mm_unpackhi_pd(a, a)), vgetq_lane_f64(a, 1));
}
STRUCTBREAK_INLINE Pair root(Pair a) { return STRUCTBREAK_EITHER(_mm_sqrt_pd, vsqrtq_f64)(a); }
STRUCTBREAK_INLINE Pair select(Pair condition, Pair yes, Pair no) {
  return STRUCTBREAK_EITHER(_mm_or_pd(_mm_and_pd(condition, yes), _mm_andnot_pd(condition, no)),
                            vbslq_f64(STRUCTBREAK_BITS(condition), yes, no));
}

#undef STRUCTBREAK_BITWISE
#undef STRUCTBREAK_BITS
#undef STRUCTBREAK_BINARY
#undef STRUCTBREAK_EITHER

}  // namespace structbreak::pair
// NOLINTEND(portability-simd-intrinsics)
