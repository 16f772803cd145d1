#include "structbreak/distributions.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "distributions/date_law.hpp"
#include "input_error.hpp"
#include "numeric/constants.hpp"
#include "numeric/special_functions.hpp"
#include "structbreak/date_interval.hpp"

namespace structbreak {
namespace {

TEST(Distributions, MatchHighPrecisionValues) {
  EXPECT_NEAR(distributions::chi_square(2)->pvalue(7), std::exp(-3.5), 1e-15);
  EXPECT_NEAR(distributions::sup_wald(1, 0.15)->pvalue(8.85), 0.05026842098, 1e-11);
  EXPECT_NEAR(distributions::cramer_von_mises()->pvalue(0.5), 0.03983321757, 1e-11);
  EXPECT_NEAR(distributions::qll(5000, 0.6)->pvalue(-300), 0.02990909635, 1e-11);
}

TEST(Distributions, ScansOfTheSameDatesShareOneLaw) {
  EXPECT_EQ(distributions::mean_wald(2, 0.15, 50), distributions::mean_wald(2, 0.14, 50));
  EXPECT_NE(distributions::mean_wald(2, 0.15, 50), distributions::mean_wald(2, 0.14, 100));
}

TEST(SpecialFunctions, NormalTailsKeepTheirDigits) {
  EXPECT_NEAR(normal_quantile(0.975), 1.959963984540054, 1e-14);
  for (const double x : {-30.0, -8.0, -7.9, 0.0, 3.0}) {
    EXPECT_NEAR(normal_log_cdf(x), std::log(normal_cdf(x)), 1e-12);
    EXPECT_NEAR(normal_quantile(normal_cdf(x)), x, 1e-12);
  }
}

TEST(DateLaw, MatchesStrucchange) {
  EXPECT_NEAR(date_cdf(-3, 1.5, 2.5), 0.1282745118, 1e-10);
  EXPECT_NEAR(date_cdf(0, 1.5, 2.5), 0.375, 1e-14);
  EXPECT_NEAR(date_cdf(4, 1.5, 2.5), 0.8500569548, 1e-10);
  EXPECT_NEAR(date_quantile(0.95, 1, 1), 7.687275546, 1e-8);
  EXPECT_NEAR(date_quantile(0.005, 1, 1), -19.76652897, 1e-8);
}

TEST(DateLaw, QuantilesInvertTheCdfHoweverUnequalTheRegimes) {
  for (const double xi : {1e-12, 1e-3, 1.0, 1e3, 1e12}) {
    for (const double phi : {0.0, 1e-12, 0.3, 1e12, kInfinity}) {
      for (const double probability : {0.001, 0.4, 0.975}) {
        EXPECT_NEAR(date_cdf(date_quantile(probability, xi, phi), xi, phi), probability, 1e-9);
      }
    }
  }
}

TEST(DateLaw, IntervalsRoundOutwardsAndStayInTheSample) {
  const DateInterval usual = confidence_interval({50, 100, 0.5});  // 0.5 * 11.03 on each side.
  EXPECT_EQ(std::tuple(usual.low, usual.high, usual.clipped), std::tuple(44, 56, false));
  const DateInterval exact = confidence_interval({50, 100, 0});
  EXPECT_EQ(std::tuple(exact.low, exact.high, exact.clipped), std::tuple(50, 50, false));
  for (const double scale : {1e300, kInfinity}) {
    const DateInterval open = confidence_interval({50, 100, scale});
    EXPECT_EQ(std::tuple(open.low, open.high, open.clipped), std::tuple(1, 99, true));
  }
  // A noiseless second regime is never mistaken for the first, so the estimate is never late.
  const DateInterval lopsided = confidence_interval({50, 1000, 10, 1, 0});
  EXPECT_EQ(lopsided.low, 50);
  EXPECT_GT(lopsided.high, 150);
  EXPECT_TRUE(refuses([] { return confidence_interval({50, 100, 1}, 95); }, "0.95"));
}

}  // namespace
}  // namespace structbreak
