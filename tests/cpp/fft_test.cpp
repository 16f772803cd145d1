#include "numeric/fft.hpp"

#include <gtest/gtest.h>

#include <complex>
#include <vector>

#include "numeric/random.hpp"

namespace structbreak {
namespace {

/// Complex noise, one series in each of the lanes of `Value`.
template <class Value>
struct ComplexNoise {
  static constexpr Index kWidth = std::is_same_v<Value, Lanes> ? kLanes : 1;
  std::vector<Value> re;
  std::vector<Value> im;

  ComplexNoise(Index size, std::uint64_t seed) : re(size), im(size) {
    RandomStream stream(seed, size);
    stream.fill_normal(reinterpret_cast<double*>(re.data()), size * kWidth);
    stream.fill_normal(reinterpret_cast<double*>(im.data()), size * kWidth);
  }

  [[nodiscard]] std::complex<double> at(Index t, Index lane) const {
    return {reinterpret_cast<const double*>(&re[t])[lane],
            reinterpret_cast<const double*>(&im[t])[lane]};
  }
};

template <class Value>
void expect_circular_convolution(Index size) {
  const ComplexNoise<Value> x(size, 1);
  const ComplexNoise<Value> y(size, 2);
  ComplexNoise<Value> product = x;
  ComplexNoise<Value> other = y;
  const Fft fft(size);
  fft.forward(product.re.data(), product.im.data());
  fft.forward(other.re.data(), other.im.data());
  for (Index j = 0; j < size; ++j) {
    const Value re = product.re[j] * other.re[j] - product.im[j] * other.im[j];
    product.im[j] = product.re[j] * other.im[j] + product.im[j] * other.re[j];
    product.re[j] = re;
  }
  fft.inverse(product.re.data(), product.im.data());
  for (Index lane = 0; lane < x.kWidth; ++lane) {
    for (Index t = 0; t < size; t += size / 64 + 1) {
      std::complex<double> direct = 0;
      for (Index s = 0; s < size; ++s) direct += x.at(s, lane) * y.at((t - s + size) % size, lane);
      ASSERT_LT(std::abs(product.at(t, lane) / static_cast<double>(size) - direct), 1e-11)
          << "size " << size << ", lane " << lane << ", position " << t;
    }
  }
}

TEST(Fft, OneSeriesConvolvesAsTheDirectSum) {
  for (Index size = 16; size <= 16384; size *= 2) expect_circular_convolution<double>(size);
}

TEST(Fft, EachLaneConvolvesAsTheDirectSum) {
  for (Index size = 16; size <= 8192; size *= 2) expect_circular_convolution<Lanes>(size);
}

TEST(Fft, APlanHasTheFirstPowerOfTwoThatFits) {
  EXPECT_EQ(Fft::plan(1)->size(), 16);
  EXPECT_EQ(Fft::plan(1024)->size(), 1024);
  EXPECT_EQ(Fft::plan(1025)->size(), 2048);
}

}  // namespace
}  // namespace structbreak
