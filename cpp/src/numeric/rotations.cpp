#include "numeric/rotations.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/lanes.hpp"

namespace structbreak {

void fill_rotations(double angle, Index count, double* cosines, double* sines) {
  const Index total = padded(count);
  const Index block = padded(static_cast<Index>(std::sqrt(static_cast<double>(total))));
  for (Index j = 0; j < std::min(block, total); ++j) {
    cosines[j] = std::cos(angle * static_cast<double>(j));
    sines[j] = std::sin(angle * static_cast<double>(j));
  }
  for (Index start = block; start < total; start += block) {
    const double cosine = std::cos(angle * static_cast<double>(start));
    const double sine = std::sin(angle * static_cast<double>(start));
    const Index length = std::min(block, total - start);
    vectorized([=]() STRUCTBREAK_INLINE_LAMBDA {
      for (Index j = 0; j < length; j += kLanes) {
        const Lanes c = Lanes::load(cosines + j);
        const Lanes s = Lanes::load(sines + j);
        (c * cosine - s * sine).store(cosines + start + j);
        (s * cosine + c * sine).store(sines + start + j);
      }
    });
  }
}

}  // namespace structbreak
