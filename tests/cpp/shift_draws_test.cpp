#include "series/shift_draws.hpp"

#include <gtest/gtest.h>

#include <memory>

#include "series/shift_laws.hpp"

namespace structbreak {
namespace {

/// Normal noise, persistent noise, and rare events whose draws are often degenerate.
Vector residuals_of_kind(int kind, Index nobs) {
  Vector values(nobs);
  RandomStream(kind, 0).fill_normal(values.data(), nobs);
  if (kind == 1) run_autoregression(Vector::Constant(3, 0.3), values);
  if (kind == 2)
    values = Vector::NullaryExpr(nobs, [](Index t) { return t % 17 == 9 && t < 30 ? 1.0 : 0.0; });
  return values.array() - values.mean();
}

void expect_the_scanners_draws(const Sieve& sieve, const MeanShiftOptions& options) {
  ASSERT_TRUE(has_draws_in_lanes(options, sieve.length()));
  const auto scanner = std::make_shared<ShiftScanner>(sieve.length(), options);
  const Simulation alone{{}, 0, 1, {}};
  const Bootstrap in_lanes =
      shift_bootstrap(sieve, options, [&] { return std::shared_ptr(scanner); });
  Bootstrap singly;
  singly.make_statistic = [&] {
    return one_at_a_time([&, scratch = Vector()](RandomStream& stream) mutable {
      const VectorView y = sieve.draw(stream, scratch);
      return scanner->fit(y).least_ssr > 1e-26 * y.squaredNorm() ? scanner->statistic(y, true)
                                                                 : HUGE_VAL;
    });
  };
  const Matrix expected = bootstrap_draws(singly, 101, alone);
  const Matrix found = bootstrap_draws(in_lanes, 101, alone);
  EXPECT_LT(((found - expected).array().abs() / (1 + expected.array())).maxCoeff(), 1e-8);
  const double compared = expected.mean();
  const Bootstrap counting = shift_bootstrap(
      sieve, options, [&] { return std::shared_ptr(scanner); }, compared);
  EXPECT_EQ(count_exceedances(counting, compared, 101, 101, alone).exceedances,
            (expected.array() >= compared).count());
}

TEST(ShiftDraws, EqualThoseOfTheScanner) {
  for (const Index nobs : {34, 35, 120}) {
    for (int kind = 0; kind < 3; ++kind) {
      const Sieve sieve(residuals_of_kind(kind, nobs));
      MeanShiftOptions options;
      expect_the_scanners_draws(sieve, options);
      options.statistic = ShiftStatistic::kSup;
      expect_the_scanners_draws(sieve, options);
      options.variance = ShiftVariance::kAr;
      expect_the_scanners_draws(sieve, options);
    }
  }
}

}  // namespace
}  // namespace structbreak
