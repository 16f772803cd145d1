#include "numeric/random.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <vector>

namespace structbreak {
namespace {

std::vector<double> stream_normals(Index count, Index replication = 0) {
  std::vector<double> draws(count);
  RandomStream(1, replication).fill_normal(draws.data(), count);
  return draws;
}

double normal_upper_tail(double x) { return 0.5 * std::erfc(x / std::sqrt(2.0)); }

/// sqrt(n) times the Kolmogorov-Smirnov distance from the standard normal.
double scaled_distance_from_normal(std::vector<double> draws) {
  std::sort(draws.begin(), draws.end());
  const auto n = static_cast<double>(draws.size());
  double distance = 0;
  for (std::size_t i = 0; i < draws.size(); ++i) {
    const double expected = n * normal_upper_tail(-draws[i]);
    distance = std::max({distance, expected - i, i + 1 - expected});
  }
  return distance / std::sqrt(n);
}

constexpr double kKolmogorovOneInAThousand = 1.95;

TEST(RandomStream, EachSeedAndReplicationHasItsOwnRepeatableStream) {
  std::set<std::uint64_t> seen;
  for (int seed = 0; seed < 50; ++seed) {
    for (int replication = 0; replication < 50; ++replication) {
      RandomStream stream(seed, replication);
      RandomStream again(seed, replication);
      for (int i = 0; i < 4; ++i) {
        const auto word = stream.bits();
        ASSERT_EQ(word, again.bits());
        seen.insert(word);
      }
    }
  }
  EXPECT_EQ(seen.size(), 50U * 50U * 4U);
}

TEST(RandomStream, BelowFillsItsRangeEvenly) {
  RandomStream stream(2, 0);
  std::vector<int> counts(7);
  for (int i = 0; i < 70'000; ++i) ++counts.at(stream.below(7));
  double chi_square = 0;
  for (const int count : counts) chi_square += std::pow(count - 1e4, 2) / 1e4;
  EXPECT_LT(chi_square, 22.46);  // The 0.1% point with 6 degrees of freedom.
}

TEST(RandomStream, NormalsHaveTheirFirstFourMoments) {
  const auto draws = stream_normals(1'000'000);
  const std::vector<double> moment{1, 0, 1, 0, 3, 0, 15, 0, 105};
  for (std::size_t power = 1; power <= 4; ++power) {
    double sum = 0;
    for (const double x : draws) sum += std::pow(x, power);
    const double error = std::sqrt((moment[2 * power] - moment[power] * moment[power]) / 1e6);
    EXPECT_NEAR(sum / 1e6, moment[power], 4 * error) << "power " << power;
  }
}

TEST(RandomStream, NormalsHaveBothTailsBeyondTheLastLayer) {
  const auto draws = stream_normals(4'000'000);
  for (const double bar : {2.0, 3.0, 3.7, 4.2}) {
    const double expected = 4e6 * normal_upper_tail(bar);
    for (const double sign : {-1.0, 1.0}) {
      const auto beyond = [&](double x) { return sign * x > bar; };
      const double count = std::count_if(draws.begin(), draws.end(), beyond);
      EXPECT_NEAR(count, expected, 4 * std::sqrt(expected)) << "beyond " << sign * bar;
    }
  }
}

TEST(RandomStream, DrawsAreNormalAlongAStreamAndAcrossStreams) {
  EXPECT_LT(scaled_distance_from_normal(stream_normals(500'000)), kKolmogorovOneInAThousand);
  std::vector<double> neighbours;  // Standard normal only if adjacent streams are uncorrelated.
  for (Index i = 0; i < 200'000; i += 2) {
    neighbours.push_back((stream_normals(1, i)[0] + stream_normals(1, i + 1)[0]) / std::sqrt(2.0));
  }
  EXPECT_LT(scaled_distance_from_normal(neighbours), kKolmogorovOneInAThousand);
}

TEST(RandomStream, StrideAndSplitDoNotChangeTheNormals) {
  const auto whole = stream_normals(1000);
  std::vector<double> spaced(2000, -99);
  RandomStream stream(1, 0);
  stream.fill_normal(spaced.data(), 300, 2);
  stream.fill_normal(&spaced[600], 700, 2);
  for (std::size_t i = 0; i < whole.size(); ++i) {
    ASSERT_EQ(spaced[2 * i], whole[i]);
    ASSERT_EQ(spaced[2 * i + 1], -99);
  }
}

}  // namespace
}  // namespace structbreak
