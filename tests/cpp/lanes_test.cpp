#include "numeric/lanes.hpp"

#include <gtest/gtest.h>

#include <array>
#include <numeric>
#include <vector>

#include "numeric/random.hpp"

namespace structbreak {
namespace {

using LaneValues = std::array<double, kLanes>;

LaneValues lane_values(const Lanes& lanes) { return {lanes[0], lanes[1], lanes[2], lanes[3]}; }

TEST(Lanes, OperationsActOnEachLane) {
  const Lanes a = Lanes::counting(1);
  const Lanes b(4, 1, 9, 0);
  EXPECT_EQ(lane_values((a * b - 2.0) / a + 1.0), (LaneValues{3, 1, 25.0 / 3 + 1, 0.5}));
  EXPECT_EQ(lane_values(select(a < b, a, -b)), (LaneValues{1, -1, 3, 0}));
  EXPECT_EQ(lane_values(lane_max(a, b)), (LaneValues{4, 2, 9, 4}));
  EXPECT_EQ(lane_values(lane_min(a, b)), (LaneValues{1, 1, 3, 0}));
  EXPECT_EQ(lane_values(lane_sqrt(b)), (LaneValues{2, 1, 3, 0}));
  EXPECT_TRUE(any(a > 3.0));
  EXPECT_FALSE(any((a > 3.0) & (b > 3.0)));
}

TEST(Lanes, RunningSumsContinueFromTheLastLane) {
  const Lanes sums = running_sums(Lanes(-1, -1, -1, 100), Lanes(1, 2, 4, 8));
  EXPECT_EQ(lane_values(sums), (LaneValues{101, 103, 107, 115}));
}

TEST(Lanes, DotHasTheSameBitsWithAndWithoutVectorCodeAtEveryLength) {
  std::vector<double> x(200);
  RandomStream(3, 0).fill_normal(x.data(), 200);
  const VectorCode widest = vector_code();
  for (Index count = 0; count < 70; ++count) {
    limit_vector_code(VectorCode::kPortable);
    EXPECT_EQ(vector_code(), VectorCode::kPortable);
    const double portable = dot(&x[1], &x[100], count);
    limit_vector_code(widest);
    EXPECT_EQ(dot(&x[1], &x[100], count), portable);
    EXPECT_NEAR(portable, std::inner_product(&x[1], &x[1 + count], &x[100], 0.0), 1e-13);
  }
}

}  // namespace
}  // namespace structbreak
