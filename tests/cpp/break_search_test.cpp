#include "fitting/break_search.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "fitting/ramp_scan.hpp"
#include "numeric/random.hpp"
#include "regression/factored_wald.hpp"
#include "regression/wald_path.hpp"

namespace structbreak {
namespace {

Matrix persistent_columns(Index rows, Index columns, Index stream) {
  Matrix values(rows, columns);
  RandomStream(1, stream).fill_normal(values.data(), values.size());
  for (Index j = 0; j < columns; ++j) {
    const ArModel<double> model{2, 2, {0, 0.2 * static_cast<double>(j + 1), j % 2 == 0 ? 0 : -0.6}};
    colour(model, values.col(j).data(), rows);
  }
  return values;
}

TEST(Burg, ColouringUndoesWhitening) {
  const Vector series = persistent_columns(60, 2, 0).col(1);
  const ArModel<double> model = burg_model(series, 7);
  Vector again = whitened(series, model);
  colour(model, again.data(), again.size());
  EXPECT_LT((again - series).norm(), 1e-12);
}

TEST(BreakSearch, EachLaneEqualsTheSearchOfItsOwnSeries) {
  constexpr Index kRows = 230;
  const Matrix series = persistent_columns(kRows, kLanes, 1);
  const Design design(series.col(0),
                      {persistent_columns(kRows, 1, 2), persistent_columns(kRows, 2, 3)});
  const SearchSpace space(design, {4, 25, 5});
  BreakSearch<Lanes> together(space);
  for (Index t = 0; t < kRows; ++t) {
    together.response()[t] = {series(t, 0), series(t, 1), series(t, 2), series(t, 3)};
  }
  together.start(4);
  for (Index lane = 0; lane < kLanes; ++lane) {
    BreakSearch<double> alone(space);
    std::copy_n(series.col(lane).data(), kRows, alone.response());
    alone.start(4);
    for (Index breaks = 0; breaks <= 4; ++breaks) {
      together.take_start(breaks);
      alone.take_start(breaks);
      EXPECT_EQ(together.fit()[lane], alone.fit());
      EXPECT_EQ(together.dates(lane), alone.dates(0));
    }
  }
}

TEST(BreakSearch, SparseRunningMomentsGiveTheSameFit) {
  const Matrix data = persistent_columns(900, 3, 4);
  const Design design(data.col(1), {data.leftCols(1), data.rightCols(1)});
  const LikelihoodFit dense = likelihood_fit_at(SearchSpace(design, {2, 50, 5, 200}), {301, 617});
  const LikelihoodFit sparse = likelihood_fit_at(SearchSpace(design, {2, 50, 5, 4}), {301, 617});
  EXPECT_LT((dense.residuals - sparse.residuals).norm(), 1e-10);
}

TEST(RampScan, RemovesANoiselessRamp) {
  const Matrix x = persistent_columns(90, 1, 5);
  Vector y = x.col(0);
  for (Index t = 40; t < 90; ++t) y[t] += static_cast<double>(std::min<Index>(t - 39, 8));
  const Design design(y, {x, {}});
  Vector left = design.residuals();
  const Ramp ramp = RampScan(design, 10).remove_best(left);
  EXPECT_EQ(ramp.start, 40);
  EXPECT_EQ(ramp.width, 8);
  EXPECT_LT(left.norm(), 1e-12);
}

TEST(FactoredWald, EqualsThePublishedPath) {
  constexpr Index kRows = 150;
  const Candidates dates{30, 120};
  for (const Index slopes : {0, 1, 3, 4}) {
    for (const Index fixed : {0, 2}) {
      const Design design(
          persistent_columns(kRows, 2, 6).col(1),
          {persistent_columns(kRows, slopes, 7), persistent_columns(kRows, fixed, 8)});
      const Index tested = fixed > 0 ? 1 : design.breaking();
      Matrix contrasts = Matrix::Zero(design.size() + design.breaking(), tested);
      contrasts.topRows(tested).diagonal().setConstant(1);
      contrasts.middleRows(design.breaking(), tested).diagonal().setConstant(-1);
      const SplitMaps maps(design, dates, {});
      KernelFactors factors(maps, contrasts);
      SplitDraw split(maps);
      Vector y = design.residuals();
      split.fit(y);
      for (const double b : {0.02, 0.1, 0.3}) {
        RegressionBreakOptions options;
        options.b = b;
        const Vector expected = wald_path(design, contrasts, dates, options);
        const Vector found = FactoredWald(factors).path(y, split, b);
        EXPECT_LT((found - expected).cwiseQuotient(expected).cwiseAbs().maxCoeff(), 1e-7);
      }
    }
  }
}

}  // namespace
}  // namespace structbreak
