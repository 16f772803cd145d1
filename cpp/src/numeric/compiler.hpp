#pragma once
// Hints to the compiler, none of which changes a result, and the choice of the vector lanes' form.
// STRUCTBREAK_STANDARD_CXX forces what a compiler without GNU extensions gets.
#if (defined(__GNUC__) || defined(__clang__)) && !defined(STRUCTBREAK_STANDARD_CXX)
#define STRUCTBREAK_INLINE inline __attribute__((always_inline))
#define STRUCTBREAK_INLINE_LAMBDA __attribute__((always_inline))
#define STRUCTBREAK_NOINLINE __attribute__((noinline))
#define STRUCTBREAK_RESTRICT __restrict
#define STRUCTBREAK_UNROLL _Pragma("GCC unroll 9")
#define STRUCTBREAK_PREFETCH(address) __builtin_prefetch(address)
// On ARM, GCC compares a vector that is wider than a register one element at a time.
#ifndef __aarch64__
#define STRUCTBREAK_GNU_LANES
#endif
#else
#ifdef _MSC_VER
#define STRUCTBREAK_INLINE __forceinline
#else
#define STRUCTBREAK_INLINE inline
#endif
#define STRUCTBREAK_INLINE_LAMBDA
#define STRUCTBREAK_NOINLINE
#define STRUCTBREAK_RESTRICT
#define STRUCTBREAK_UNROLL
#define STRUCTBREAK_PREFETCH(address) static_cast<void>(0)
#endif

// GCC on Windows misaligns wide vectors on the stack, so its assembler must be told to use
// unaligned moves. The build defines STRUCTBREAK_UNALIGNED_MOVES if it could.
#if defined(STRUCTBREAK_GNU_LANES) && defined(__x86_64__) && \
    (!defined(_WIN32) || defined(__clang__) || defined(STRUCTBREAK_UNALIGNED_MOVES))
#define STRUCTBREAK_HAS_AVX_PATHS
#endif
