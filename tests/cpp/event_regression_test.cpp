#include "events/event_regression.hpp"

#include <gtest/gtest.h>

#include <Eigen/QR>
#include <cmath>

namespace structbreak {
namespace {

constexpr Index kNobs = 40;

Matrix dense(const NoiseFilter& filter, bool transposed) {
  Matrix matrix(kNobs, kNobs);
  for (Index j = 0; j < kNobs; ++j) {
    Vector column = Vector::Unit(kNobs, j);
    transposed ? filter.apply_transposed(column) : filter.apply(column);
    matrix.col(j) = column;
  }
  return matrix;
}

std::vector<NoiseFilter> filters() {
  return {{},
          {false, 0, {0.6, -0.3, 0.2}},
          {true, 0.5},
          {true, 0.4, {0.8}, 4, 0.5},
          {false, 0, {0.5}, 7, 0.4}};
}

double refit(const EventProblem& problem, const NoiseFilter& filter, const Onsets& onsets) {
  Matrix columns(kNobs, 2 + static_cast<Index>(onsets.size()));
  columns.col(0).setOnes();
  columns.col(1).setLinSpaced(1, kNobs);
  for (Index j = 2; j < columns.cols(); ++j) columns.col(j) = onsets[j - 2].column(kNobs);
  const Matrix whiten = problem.weights.asDiagonal() * dense(filter, false);
  const Matrix x = whiten * columns;
  const Vector y = whiten * problem.values;
  return (y - x * x.householderQr().solve(y)).squaredNorm();
}

TEST(NoiseFilter, HasItsTransposeAndDeterminant) {
  for (const NoiseFilter& filter : filters()) {
    const Matrix matrix = dense(filter, false);
    EXPECT_TRUE(dense(filter, true).isApprox(matrix.transpose()));
    EXPECT_NEAR(filter.log_determinant(), -2 * matrix.diagonal().array().log().sum(), 1e-12);
  }
}

TEST(NoiseFilter, WhitensAStationaryAutoregressionFromItsFirstValue) {
  const Matrix covariance = Matrix::NullaryExpr(
      kNobs, kNobs, [](Index i, Index j) { return std::pow(0.7, std::abs(i - j)) / 0.51; });
  const Matrix matrix = dense({false, 0, {0.7}}, false);
  EXPECT_TRUE((matrix * covariance * matrix.transpose()).isIdentity(1e-12));
}

TEST(EventRegression, GivesTheGainsOfLiteralRefitsAfterAddsAndDrops) {
  EventProblem problem;
  problem.values = Vector::LinSpaced(kNobs, 1, 90).array().square().sin();
  problem.weights = 2 + Vector::LinSpaced(kNobs, 0, 9).array().cos();
  for (const NoiseFilter& filter : filters()) {
    EventRegression fit(problem,
                        {true, filter, {{EventKind::kLevel, 12}, {EventKind::kSlope, 25}}});
    ASSERT_TRUE(fit.best_candidate());
    fit.add({EventKind::kOutlier, 30});
    fit.drop(0);
    const double ssr = refit(problem, filter, fit.onsets());
    EXPECT_NEAR(fit.shocks().squaredNorm(), ssr, 1e-9);
    for (const EventKind kind : {EventKind::kOutlier, EventKind::kLevel, EventKind::kSlope}) {
      const Vector gains = fit.gains(kind);
      EXPECT_GT((gains.array() > 0).count(), kNobs / 2);
      for (Index start = 0; start < kNobs; ++start) {
        if (gains[start] == 0) continue;
        Onsets more = fit.onsets();
        more.push_back({kind, start});
        EXPECT_NEAR(gains[start], ssr - refit(problem, filter, more), 1e-8) << start;
      }
    }
  }
}

}  // namespace
}  // namespace structbreak
