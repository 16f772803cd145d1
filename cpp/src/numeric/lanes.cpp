#include "numeric/lanes.hpp"

#include <algorithm>
#include <atomic>
#include <cstdlib>

#if defined(STRUCTBREAK_HAS_AVX_PATHS) && defined(_WIN32)
// Declared here, since the macros of windows.h would reach the rest of a unity build.
extern "C" __declspec(dllimport) int __stdcall IsProcessorFeaturePresent(unsigned long);
#endif

namespace structbreak {
namespace {

VectorCode widest_of_processor() {
#ifndef STRUCTBREAK_HAS_AVX_PATHS
  return VectorCode::kPortable;
#else
#ifdef _WIN32
  const bool has_avx2 = IsProcessorFeaturePresent(40) != 0;
  const bool has_avx512 = IsProcessorFeaturePresent(41) != 0;
#else
  const bool has_avx2 = __builtin_cpu_supports("avx2");
  const bool has_avx512 = __builtin_cpu_supports("avx512f");
#endif
  if (!has_avx2) return VectorCode::kPortable;
  return has_avx512 ? VectorCode::kAvx512 : VectorCode::kAvx2;
#endif
}

std::atomic<VectorCode>& chosen_vector_code() {
  static std::atomic<VectorCode> chosen{std::getenv("STRUCTBREAK_PORTABLE") == nullptr
                                            ? widest_of_processor()
                                            : VectorCode::kPortable};
  return chosen;
}

}  // namespace

VectorCode vector_code() { return chosen_vector_code().load(std::memory_order_relaxed); }

void limit_vector_code(VectorCode widest) {
  chosen_vector_code() = std::min(widest, widest_of_processor());
}

double dot(const double* a, const double* b, Index count) {
  return vectorized([=]() STRUCTBREAK_INLINE_LAMBDA {
    Lanes even = 0.0;
    Lanes odd = 0.0;
    Index i = 0;
    for (; i + 2 * kLanes <= count; i += 2 * kLanes) {
      even += Lanes::load(a + i) * Lanes::load(b + i);
      odd += Lanes::load(a + i + kLanes) * Lanes::load(b + i + kLanes);
    }
    double sum = lane_sum(even + odd);
    for (; i < count; ++i) sum += a[i] * b[i];
    return sum;
  });
}

void subtract_multiple(double* y, double share, const double* x, Index count) {
  vectorized([=]() STRUCTBREAK_INLINE_LAMBDA {
    Index i = 0;
    for (; i + kLanes <= count; i += kLanes) {
      (Lanes::load(y + i) - share * Lanes::load(x + i)).store(y + i);
    }
    for (; i < count; ++i) y[i] -= share * x[i];
  });
}

}  // namespace structbreak
