#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "distributions/fixed_b_path.hpp"
#include "input_error.hpp"
#include "numeric/lane_exp.hpp"
#include "numeric/random.hpp"
#include "structbreak/distributions.hpp"

namespace structbreak {
namespace {

/// The Wald statistic for a shift after `date` in the mean of one replication's normals, from the
/// double sum over its scores.
double literal_shift_wald(RandomStream stream, Index df, const Vector& weights, Index steps,
                          Index date) {
  std::vector<std::vector<double>> scores(df, std::vector<double>(steps));
  std::vector<double> shift;
  const auto before = static_cast<double>(date);
  const auto after = static_cast<double>(steps - date);
  for (auto& e : scores) {
    stream.fill_normal(e.data(), steps);
    const double first = std::accumulate(e.begin(), e.begin() + date, 0.0) / before;
    const double second = std::accumulate(e.begin() + date, e.end(), 0.0) / after;
    for (Index t = 0; t < steps; ++t) {
      e[t] = t < date ? (e[t] - first) / before : (second - e[t]) / after;
    }
    shift.push_back(first - second);
  }
  std::vector<std::vector<double>> v(df, std::vector<double>(df));
  for (Index t = 0; t < steps; ++t) {
    for (Index s = 0; s < steps; ++s) {
      if (std::abs(t - s) >= weights.size()) continue;
      for (Index i = 0; i < df * df; ++i) {
        v[i / df][i % df] += weights[std::abs(t - s)] * scores[i / df][t] * scores[i % df][s];
      }
    }
  }
  double wald = 0;
  for (Index k = 0; k < df; ++k) {  // Gaussian elimination.
    wald += shift[k] * shift[k] / v[k][k];
    for (Index i = k + 1; i < df; ++i) {
      shift[i] -= v[i][k] / v[k][k] * shift[k];
      for (Index j = k + 1; j < df; ++j) v[i][j] -= v[i][k] / v[k][k] * v[k][j];
    }
  }
  return wald;
}

void expect_literal_paths(Index df, double b, Kernel kernel) {
  constexpr Index kSteps = 61;
  const Vector weights = kernel_weights(kernel, b * kSteps, kSteps);
  FixedBPath paths(df, b, kernel, kSteps);
  paths.draw(5, 0, {3, 58});  // Nothing of an earlier draw may remain.
  const Lanes* path = paths.draw(5, 8, {3, 58});
  for (Index date = 3; date <= 58; date += 5) {
    for (Index lane = 0; lane < kLanes; ++lane) {
      const double wald = literal_shift_wald({5, 8 + lane}, df, weights, kSteps, date);
      ASSERT_NEAR(path[date][lane], wald, 1e-8 * wald)
          << "df " << df << ", b " << b << ", date " << date;
    }
  }
}

TEST(FixedB, PathsEqualTheLiteralStatisticOnTheSameNormals) {
  for (const Kernel kernel : {Kernel::kBartlett, Kernel::kParzen, Kernel::kQs}) {
    for (const Index df : {1, 2, 3, 4, 5}) {
      for (const double b : {0.001, 0.06, 0.25}) expect_literal_paths(df, b, kernel);
      if (kernel != Kernel::kQs || df == 1) expect_literal_paths(df, 1, kernel);
    }
  }
}

TEST(FixedB, LawsHoldTheFunctionalsOfThePaths) {
  Simulation simulation;
  simulation.replications = 99;
  FixedBPath paths(2, 0.4, Kernel::kQs, 1000);
  for (const Index edge : {50, 150, 333}) {
    std::vector<double> draws[3];
    for (Index i = 0; i < 99; ++i) {
      const Lanes* path = paths.draw(0, i, {edge, 1000 - edge});
      std::vector<double> wald;
      for (Index date = edge; date <= 1000 - edge; ++date) wald.push_back(path[date][0]);
      const auto count = static_cast<Index>(wald.size());
      draws[0].push_back(*std::max_element(wald.begin(), wald.end()));
      draws[1].push_back(std::accumulate(wald.begin(), wald.end(), 0.0) / count);
      draws[2].push_back(log_average_exp(wald.data(), count, 0.5));
    }
    for (int k = 0; k < 3; ++k) {
      const Law law = distributions::fixed_b(static_cast<Functional>(k), 2, 0.4, Kernel::kQs,
                                             edge / 1000.0, simulation);
      std::sort(draws[k].rbegin(), draws[k].rend());
      for (Index i = 0; i < 99; ++i) {
        ASSERT_NEAR(law->critical_value((i + 1) / 100.0), draws[k][i], 1e-12 * draws[k][i]);
      }
    }
  }
}

TEST(FixedB, AKnownDateLiesInsideTheSample) {
  EXPECT_TRUE(refuses([] { return distributions::fixed_b_at(1, 1, 0.1); }, "fraction = 1"));
}

TEST(LaneExp, AgreesWithTheStandardLibrary) {
  for (Index i = 0; i < 20000; ++i) {
    const Lanes x = Lanes(-1e-9, -1e-4, -0.01, -0.035) * static_cast<double>(i);
    const Lanes ours = lane_exp(x);
    for (Index lane = 0; lane < kLanes; ++lane) {
      ASSERT_NEAR(ours[lane] / std::exp(x[lane]), 1, 1e-15) << x[lane];
    }
  }
  EXPECT_EQ(lane_exp(-1e300)[0], lane_exp(-700.0)[0]);
}

}  // namespace
}  // namespace structbreak
