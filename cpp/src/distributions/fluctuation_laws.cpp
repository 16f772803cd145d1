#include "distributions/fluctuation_laws.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/exact_law.hpp"
#include "distributions/simulated_law.hpp"
#include "numeric/cache.hpp"
#include "numeric/constants.hpp"
#include "numeric/special_functions.hpp"

namespace structbreak {
namespace {

constexpr Index kFluctuationDraws = 20'000;
constexpr Index kFluctuationSteps = 1000;  // Longer samples are simulated on about this many.

/// Anderson's (1960) series of reflections in the two lines.
double beyond_linear_boundary(double x) {
  if (x < 0.1) return 1;  // The chance of staying inside is below 1e-17.
  double sum = 2 * normal_cdf(-3 * x);
  for (int k = 1; k == 1 || 4 * (k * k - 1) * x * x < 40; ++k) {
    const double inside = normal_cdf((3 - 2 * k) * x) - normal_cdf(-(3 + 2 * k) * x);
    sum += (k % 2 == 1 ? 2 : -2) * std::exp(-4 * square(k * x)) * inside;
  }
  return settled_near_one(sum);
}

/// How far the maximum of a unit Brownian path seen at `count` points exceeds that at `steps`
/// (Siegmund 1979).
double finer_grid_gain(Index steps, Index count) {
  constexpr double kOvershoot = 0.5825971579390107;
  return kOvershoot *
         (1 / std::sqrt(static_cast<double>(steps)) - 1 / std::sqrt(static_cast<double>(count)));
}

struct CentredMoments {
  double mean;
  double deviation;
};

/// Replaces `terms` by the running sums of their deviations from their mean.
CentredMoments accumulate_centred(std::vector<double>& terms) {
  const auto count = static_cast<double>(terms.size());
  double total = 0;
  for (const double term : terms) total += term;
  const double mean = total / count;
  double sum = 0;
  double squares = 0;
  for (double& term : terms) {
    squares += square(term - mean);
    sum += term - mean;
    term = sum;
  }
  return {mean, std::sqrt(squares / (count - 1))};
}

}  // namespace

Law linear_boundary_law() {
  return cached_exact_law(cache_key("linear_boundary"), Tail::kUpper, [] {
    return Survival{beyond_linear_boundary, 0.95, 0.25};
  });
}

Law cusum_squares_law(Index count, bool studentized, const Simulation& simulation) {
  const Index steps = std::min(count, kFluctuationSteps);
  const double gain = finer_grid_gain(steps, count);
  const auto make_sampler = [&]() -> Sampler {
    return [=, sums = std::vector<double>(steps)](RandomStream& stream) mutable {
      stream.fill_normal(sums.data(), steps);
      for (double& term : sums) term *= term;
      const CentredMoments moments = accumulate_centred(sums);
      double largest = 0;
      for (const double sum : sums) largest = std::max(largest, std::abs(sum));
      const double deviation = studentized ? moments.deviation : std::sqrt(2.0) * moments.mean;
      return largest / (deviation * std::sqrt(static_cast<double>(steps))) + gain;
    };
  };
  return cached_simulated_law(cache_key("cusum_squares", count, studentized), Tail::kUpper,
                              kFluctuationDraws, simulation, make_sampler);
}

Law mosum_law(Index count, Index window, const Simulation& simulation) {
  // A coarser grid must still resolve both the window and the rest of the sample.
  constexpr Index kFewestSteps = 50;
  const Index shorter = std::min(window, count - window);
  const Index coarse =
      std::min(shorter, std::max(kFewestSteps, kFluctuationSteps * shorter / count));
  const Index steps = (count * coarse + shorter / 2) / shorter;
  const Index width = shorter == window ? coarse : steps - coarse;
  const double gain = std::sqrt(2.0) * finer_grid_gain(steps, count);  // Both ends move.
  const auto make_sampler = [&]() -> Sampler {
    return [=, sums = std::vector<double>(steps)](RandomStream& stream) mutable {
      stream.fill_normal(sums.data(), steps);
      const double deviation = accumulate_centred(sums).deviation;
      double largest = std::abs(sums[width - 1]);
      for (Index t = width; t < steps; ++t) {
        largest = std::max(largest, std::abs(sums[t] - sums[t - width]));
      }
      return largest / (deviation * std::sqrt(static_cast<double>(steps))) + gain;
    };
  };
  return cached_simulated_law(cache_key("mosum", count, window), Tail::kUpper, kFluctuationDraws,
                              simulation, make_sampler);
}

}  // namespace structbreak
