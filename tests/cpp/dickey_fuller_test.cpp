#include "fitting/dickey_fuller.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "numeric/random.hpp"

namespace structbreak {
namespace {

Vector autoregressive_series(double root) {
  Vector x(120);
  RandomStream(5, 0).fill_normal(x.data(), x.size());
  for (Index t = 1; t < x.size(); ++t) x[t] += root * x[t - 1];
  return x / x.cwiseAbs().maxCoeff();
}

/// The regressors, then dx_t.
Matrix dickey_fuller_rows(const Vector& x, Index terms, Index lags, Index rows) {
  Matrix data(rows, terms + lags + 2);
  for (Index i = 0, t = x.size() - rows; i < rows; ++i, ++t) {
    for (Index j = 0; j < terms; ++j) data(i, j) = j == 0 ? 1 : static_cast<double>(t);
    data(i, terms) = x[t - 1];
    for (Index j = 1; j <= lags; ++j) data(i, terms + j) = x[t - j] - x[t - j - 1];
    data(i, terms + lags + 1) = x[t] - x[t - 1];
  }
  return data;
}

struct LiteralFit {
  double ssr;
  double t_ratio;
};

/// Gram-Schmidt, with the tested regressor last.
LiteralFit literal_fit(Matrix data, Index tested) {
  const Index size = data.cols() - 1;
  data.col(tested).swap(data.col(size - 1));
  double explained = 0;
  for (Index j = 0; j < size; ++j) {
    data.col(j).normalize();
    explained = data.col(j).dot(data.col(size));
    for (Index k = j + 1; k <= size; ++k) data.col(k) -= data.col(j).dot(data.col(k)) * data.col(j);
  }
  const double ssr = data.col(size).squaredNorm();
  return {ssr, explained / std::sqrt(ssr / static_cast<double>(data.rows() - size))};
}

void expect_literal_fits(const Vector& x, Deterministic kind) {
  constexpr Index kMaxLags = 5;
  const auto terms = static_cast<Index>(kind);
  const DickeyFuller fits(x, kind, kMaxLags);
  for (Index lags = 0; lags <= kMaxLags; ++lags) {
    const Matrix data = dickey_fuller_rows(x, terms, lags, x.size() - 1 - kMaxLags);
    const LiteralFit level = literal_fit(data, terms);
    ASSERT_TRUE(fits.is_regular(lags));
    EXPECT_NEAR(fits.ssr(lags) / level.ssr, 1, 1e-8);
    EXPECT_NEAR(fits.t_ratio(lags) / level.t_ratio, 1, 1e-8);
    if (lags == 0) continue;
    EXPECT_NEAR(fits.last_lag_t_ratio(lags), literal_fit(data, terms + lags).t_ratio, 1e-8);
  }
}

TEST(DickeyFuller, EveryOrderEqualsALiteralRegression) {
  // The explosive root makes the columns nearly dependent.
  for (const double root : {0.3, 1.0, 1.12}) {
    for (const auto kind : {Deterministic::kNone, Deterministic::kLevel, Deterministic::kTrend}) {
      expect_literal_fits(autoregressive_series(root), kind);
    }
  }
}

TEST(DickeyFuller, ASineWaveIsIrregularOnceItFitsExactly) {
  Vector x(80);
  for (Index t = 0; t < x.size(); ++t) x[t] = std::sin(0.7 * static_cast<double>(t));
  const DickeyFuller fits(x, Deterministic::kLevel, 3);
  EXPECT_TRUE(fits.is_regular(0));
  EXPECT_FALSE(fits.is_regular(1));
  EXPECT_FALSE(fits.is_regular(3));
}

}  // namespace
}  // namespace structbreak
