#include "regression/known_dates.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/simulated_law.hpp"
#include "numeric/cache.hpp"
#include "numeric/cholesky.hpp"
#include "numeric/constants.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/products.hpp"
#include "regression/wald_path.hpp"
#include "variance/kernels.hpp"
#include "variance/score_covariance.hpp"

namespace structbreak {
namespace {

double quadratic_form_of(Vector changes, Matrix covariance) {
  require(!cholesky_in_place(covariance, 4 * kEpsilon), "The covariance of the ", changes.size(),
          R"( restrictions is singular. Use fewer dates or restrictions, or covariance = "iid".)");
  solve_lower(covariance, changes.data());
  return changes.squaredNorm();
}

/// The statistic for shifts in the means of `df` standard normal series.
double shifted_means_wald(const std::vector<Index>& edges, Index df, const Vector& weights,
                          RandomStream& stream) {
  const auto breaks = static_cast<Index>(edges.size()) - 2;
  Matrix noise(edges.back(), df);
  stream.fill_normal(noise.data(), noise.size());
  Matrix scores = Matrix::Zero(noise.rows(), breaks * df);
  Vector changes = Vector::Zero(breaks * df);
  for (Index regime = 0; regime <= breaks; ++regime) {
    const Index rows = edges[regime + 1] - edges[regime];
    for (Index j = 0; j < df; ++j) {
      const auto own = noise.col(j).segment(edges[regime], rows);
      const double mean = own.mean();
      for (Index at = std::max<Index>(regime - 1, 0); at <= std::min(regime, breaks - 1); ++at) {
        const double sign = at < regime ? 1 : -1;
        changes[at * df + j] += sign * mean;
        scores.col(at * df + j).segment(edges[regime], rows) =
            (own.array() - mean) * (sign / static_cast<double>(rows));
      }
    }
  }
  return quadratic_form_of(std::move(changes), kernel_covariance(scores, weights));
}

}  // namespace

RegressionBreakOptions with_ordered_dates(RegressionBreakOptions options) {
  std::vector<Index>& breaks = options.break_indices;
  if (breaks.empty()) return options;
  require(!options.break_index, "Give break_index or break_indices, not both.");
  std::sort(breaks.begin(), breaks.end());
  const auto twice = std::adjacent_find(breaks.begin(), breaks.end());
  if (twice != breaks.end())
    fail("The break after ", *twice, " observations is given twice. Give each date once.");
  options.break_index = breaks.front();
  if (breaks.size() == 1) breaks.clear();
  return options;
}

void check_known_regimes(const Design& design, const std::vector<Index>& breaks) {
  const Index nobs = design.nobs();
  const Index fewest = design.breaking() + 1;
  require(breaks.back() <= nobs - fewest, "A break after ", breaks.back(), " of ", nobs,
          " observations leaves a regime too short for ", design.breaking(),
          " breaking coefficients. The last break_index must be at most ", nobs - fewest, ".");
  for (std::size_t j = 1; j < breaks.size(); ++j) {
    require(breaks[j] - breaks[j - 1] >= fewest, "The breaks after ",
            Observation{breaks[j - 1] - 1}, " and ", Observation{breaks[j] - 1},
            " are too close: a regime needs ", fewest, " observations. Leave one out.");
  }
  const Index parameters = design.size() + static_cast<Index>(breaks.size()) * design.breaking();
  check_size(nobs, 1, parameters);
  require(nobs > parameters, "The sample is too short: the regimes have ", parameters,
          " coefficients, and there are ", nobs, " observations.");
}

double joint_wald(const Design& design, const Matrix& contrasts,
                  const RegressionBreakOptions& options) {
  const auto nobs = static_cast<double>(design.nobs());
  SplitFit fit(design, static_cast<Index>(options.break_indices.size()));
  fit.solve(options.break_indices);
  Vector weights = Vector::Ones(options.covariance == WaldCovariance::kIid ? 0 : 1);
  if (has_kernel(options.covariance)) {
    double bandwidth =
        options.b ? *options.b * nobs : plug_in_bandwidth(design, fit.residuals(), options.kernel);
    if (!options.b && options.covariance == WaldCovariance::kFixedB) {
      bandwidth = rounded_share(bandwidth, design.nobs()) * nobs;
    }
    weights = kernel_weights(options.kernel, std::min(bandwidth, nobs), design.nobs());
  }
  return quadratic_form_of(cross_product(contrasts, fit.parameters()),
                           split_covariance(design, fit, contrasts, weights));
}

Law joint_fixed_b_law(const RegressionBreakOptions& options, Index df, Index nobs) {
  constexpr Index kSteps = 1000;
  constexpr Index kDraws = 10'000;
  const double b = options.b.value();
  std::vector<Index> edges{0};
  std::string key = cache_key("joint fixed-b", df, b, options.kernel);
  for (const Index date : options.break_indices) {
    // Every regime keeps two steps, however short it is.
    edges.push_back(std::max((date * kSteps + nobs / 2) / nobs, edges.back() + 2));
    key = cache_key(key, edges.back());
  }
  edges.push_back(std::max(kSteps, edges.back() + 2));
  const Vector weights =
      kernel_weights(options.kernel, b * static_cast<double>(edges.back()), edges.back());
  return cached_simulated_law(key, Tail::kUpper, kDraws, options.simulation, [&]() -> Sampler {
    return [&](RandomStream& stream) { return shifted_means_wald(edges, df, weights, stream); };
  });
}

}  // namespace structbreak
