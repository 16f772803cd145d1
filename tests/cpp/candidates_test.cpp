#include "numeric/candidates.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "input_error.hpp"

namespace structbreak {
namespace {

TEST(Candidates, TrimmingEqualsWholeNumberArithmetic) {
  for (Index percent = 1; percent < 50; ++percent) {
    for (Index nobs = 100; nobs <= 1000; ++nobs) {
      const auto dates = trimmed_candidates(percent / 100.0, nobs, 1);
      ASSERT_EQ(dates.first, percent * nobs / 100);
      ASSERT_EQ(dates.last, nobs - dates.first);
    }
  }
}

TEST(Candidates, TheSuggestedTrimWorks) {
  for (Index min_size = 1; min_size < 20; ++min_size) {
    for (Index nobs = 2 * min_size + 1; nobs < 2000; ++nobs) {
      ASSERT_GE(trimmed_candidates(trim_for(min_size, nobs), nobs, min_size).first, min_size);
    }
  }
}

TEST(Candidates, RefusalsSayWhatWouldWork) {
  EXPECT_TRUE(refuses([] { return trimmed_candidates(0.05, 40, 8); }, "Use trim = 0.2 "));
  EXPECT_TRUE(refuses([] { return trimmed_candidates(0.15, 10, 8); }, "at least 17"));
  for (const double trim : {-0.1, 0.0, 0.5, std::nan("")}) {
    EXPECT_TRUE(refuses([&] { check_trim(trim); }, "above 0 and below 0.5"));
  }
  EXPECT_NO_THROW(check_trim(0, true));
}

TEST(Candidates, TiesWithinRoundingGoToTheEarliest) {
  EXPECT_EQ(earliest_maximum(std::array{1.0, 3.0, 3 + 1e-14}.data(), 3), 1);
  EXPECT_EQ(earliest_maximum(std::array{1.0, 3.0, 3 + 1e-9}.data(), 3), 2);
  EXPECT_EQ(earliest_maximum(std::array{-5.0, -3.0, -3 + 1e-14}.data(), 3), 1);
}

TEST(Candidates, TheExponentialAverageDoesNotOverflow) {
  const double expected = 5000 + std::log((1 + std::exp(1.0)) / 2);
  EXPECT_DOUBLE_EQ(log_average_exp(std::array{1e4, 1e4 + 2}.data(), 2, 0.5), expected);
}

}  // namespace
}  // namespace structbreak
