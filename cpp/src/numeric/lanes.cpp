#include "numeric/lanes.hpp"

#include <atomic>
#include <cstdlib>

namespace structbreak {
namespace {

bool processor_has_avx2() {
#ifdef STRUCTBREAK_HAS_AVX2_PATH
  return __builtin_cpu_supports("avx2");
#else
  return false;
#endif
}

std::atomic<bool>& avx2_switch() {
  static std::atomic<bool> enabled{processor_has_avx2() &&
                                   std::getenv("STRUCTBREAK_PORTABLE") == nullptr};
  return enabled;
}

}  // namespace

bool vector_code_enabled() { return avx2_switch().load(std::memory_order_relaxed); }

void allow_vector_code(bool allowed) { avx2_switch() = allowed && processor_has_avx2(); }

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
