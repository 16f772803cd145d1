#include "numeric/fft.hpp"

#include <algorithm>

#include "numeric/cache.hpp"
#include "numeric/constants.hpp"
#include "numeric/rotations.hpp"

namespace structbreak {
namespace {

struct ComplexLanes {
  Lanes re;
  Lanes im;
};

STRUCTBREAK_INLINE ComplexLanes operator+(const ComplexLanes& a, const ComplexLanes& b) {
  return {a.re + b.re, a.im + b.im};
}
STRUCTBREAK_INLINE ComplexLanes operator-(const ComplexLanes& a, const ComplexLanes& b) {
  return {a.re - b.re, a.im - b.im};
}

/// The values that one stage works on. kWidth is 1 for one series and kLanes for one in each lane.
template <bool kForward, Index kWidth>
struct Butterflies {
  double* re;
  double* im;

  [[nodiscard]] STRUCTBREAK_INLINE ComplexLanes load(Index at) const {
    return {Lanes::load(re + at), Lanes::load(im + at)};
  }
  STRUCTBREAK_INLINE void store(Index at, const ComplexLanes& z) const {
    z.re.store(re + at);
    z.im.store(im + at);
  }

  /// z times the twiddle at `cosine`, whose sine lies `part` further, or times its conjugate.
  STRUCTBREAK_INLINE static ComplexLanes turn(const ComplexLanes& z, const double* cosine,
                                              Index part) {
    const Lanes c = kWidth == 1 ? Lanes::load(cosine) : Lanes(cosine[0]);
    const Lanes s = kWidth == 1 ? Lanes::load(cosine + part) : Lanes(cosine[part]);
    if constexpr (kForward) return {z.re * c + z.im * s, z.im * c - z.re * s};
    return {z.re * c - z.im * s, z.im * c + z.re * s};
  }

  STRUCTBREAK_INLINE static void four_point(ComplexLanes& a, ComplexLanes& b, ComplexLanes& c,
                                            ComplexLanes& d) {
    const ComplexLanes even_sum = a + c;
    const ComplexLanes even_gap = a - c;
    const ComplexLanes odd_sum = b + d;
    const ComplexLanes odd_gap = kForward ? b - d : d - b;
    a = even_sum + odd_sum;
    b = {even_gap.re + odd_gap.im, even_gap.im - odd_gap.re};
    c = even_sum - odd_sum;
    d = {even_gap.re - odd_gap.im, even_gap.im + odd_gap.re};
  }

  STRUCTBREAK_INLINE void halves(Index part, const double* twiddles) const {
    const Index step = part * kWidth;
    for (Index at = 0; at < step; at += kLanes) {
      const double* twiddle = twiddles + at / kWidth;
      const ComplexLanes a = load(at);
      const ComplexLanes b = kForward ? load(at + step) : turn(load(at + step), twiddle, part);
      store(at, a + b);
      store(at + step, kForward ? turn(a - b, twiddle, part) : a - b);
    }
  }

  STRUCTBREAK_INLINE void quarters(Index start, Index part, const double* twiddles) const {
    const Index step = part * kWidth;
    for (Index offset = 0; offset < step; offset += kLanes) {
      const double* twiddle = twiddles + offset / kWidth;
      const Index at = start + offset;
      ComplexLanes a = load(at);
      ComplexLanes b = load(at + step);
      ComplexLanes c = load(at + 2 * step);
      ComplexLanes d = load(at + 3 * step);
      if constexpr (kForward) four_point(a, b, c, d);
      b = turn(b, twiddle, part);
      c = turn(c, twiddle + 2 * part, part);
      d = turn(d, twiddle + 4 * part, part);
      if constexpr (!kForward) four_point(a, b, c, d);
      store(at, a);
      store(at + step, b);
      store(at + 2 * step, c);
      store(at + 3 * step, d);
    }
  }

  /// The last stage, which has no twiddles. One series needs a transpose to fill the lanes.
  STRUCTBREAK_INLINE void leaves(Index at) const {
    ComplexLanes a = load(at);
    ComplexLanes b = load(at + kLanes);
    ComplexLanes c = load(at + 2 * kLanes);
    ComplexLanes d = load(at + 3 * kLanes);
    if constexpr (!kForward) four_point(a, b, c, d);
    if constexpr (kWidth == 1) {
      transpose(a.re, b.re, c.re, d.re);
      transpose(a.im, b.im, c.im, d.im);
    }
    if constexpr (kForward) four_point(a, b, c, d);
    store(at, a);
    store(at + kLanes, b);
    store(at + 2 * kLanes, c);
    store(at + 3 * kLanes, d);
  }

  void run(Index length, Index span, Index radix, const double* twiddles) const {
    vectorized([=, self = *this]() STRUCTBREAK_INLINE_LAMBDA {
      const Butterflies local = self;
      const Index end = length * kWidth;
      if (radix == 2) {
        local.halves(span / 2, twiddles);
      } else if (span > 4) {
        for (Index at = 0; at < end; at += span * kWidth) local.quarters(at, span / 4, twiddles);
      } else {
        for (Index at = 0; at < end; at += 4 * kLanes) local.leaves(at);
      }
    });
  }
};

}  // namespace

std::shared_ptr<const Fft> Fft::plan(Index min_size) {
  Index size = 16;
  while (size < min_size) size *= 2;
  return Cache::shared().get<Fft>(cache_key("fft", size), 2 * size * sizeof(double),
                                  [size] { return std::make_shared<Fft>(size); });
}

Fft::Fft(Index size) : size_(size) {
  Index power_of_four = 1;
  while (power_of_four < size) power_of_four *= 4;
  for (Index span = size; span >= 4; span /= stages_.back().radix) {
    const Index radix = span == size && power_of_four != size ? 2 : 4;
    const Index part = span / radix;
    std::vector<double> twiddles(span > 4 ? 2 * part * (radix - 1) : 0);
    for (Index r = 1; r < radix && span > 4; ++r) {
      double* cosines = twiddles.data() + 2 * part * (r - 1);
      fill_rotations(2 * kPi * static_cast<double>(r) / static_cast<double>(span), part, cosines,
                     cosines + part);
    }
    stages_.push_back({span, radix, std::move(twiddles)});
  }
}

template <bool kForward, Index kWidth>
void Fft::transform(double* real, double* imaginary) const {
  // Depth first: a block that fits the first cache runs all its stages before the next is touched.
  const auto small = std::find_if(stages_.begin(), stages_.end(),
                                  [](const Stage& stage) { return stage.span * kWidth <= 1024; });
  const Index block = small->span;
  for (Index start = 0; start < size_; start += block) {
    for (std::size_t i = 0; i < stages_.size(); ++i) {
      const Stage& stage = stages_[kForward ? i : stages_.size() - 1 - i];
      const Index length = std::max(stage.span, block);
      const Index at = kForward ? start : start + block - length;
      if (at < 0 || (at & (length - 1)) != 0) continue;
      Butterflies<kForward, kWidth>{real + at * kWidth, imaginary + at * kWidth}.run(
          length, stage.span, stage.radix, stage.twiddles.data());
    }
  }
}

void Fft::forward(double* real, double* imaginary) const { transform<true, 1>(real, imaginary); }

void Fft::inverse(double* real, double* imaginary) const { transform<false, 1>(real, imaginary); }

void Fft::forward(Lanes* real, Lanes* imaginary) const {
  transform<true, kLanes>(reinterpret_cast<double*>(real), reinterpret_cast<double*>(imaginary));
}

void Fft::inverse(Lanes* real, Lanes* imaginary) const {
  transform<false, kLanes>(reinterpret_cast<double*>(real), reinterpret_cast<double*>(imaginary));
}

}  // namespace structbreak
