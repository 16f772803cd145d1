#pragma once
// Laws of weighted sums of chi-squares, by inverting the cumulant function along a path through
// the saddle point. Nothing cancels there, so p-values keep their relative accuracy in the tail.
#include <complex>
#include <functional>
#include <vector>

#include "distributions/exact_law.hpp"

namespace structbreak {

/// K(s) = log E exp(sS), for S a sum of independent chi-squares with positive weights.
struct Cumulant {
  /// Asked only for Im s >= 0, where it must be continuous: its imaginary part is not wrapped.
  std::function<std::complex<double>(std::complex<double>)> at;
  double singularity;  ///< 1 / (2 largest weight).
};

Survival survival_of(Cumulant cumulant);

/// The cumulant function of sum_j weights[j] chi-square(df).
Cumulant weighted_chi_squares(std::vector<double> weights, Index df);

/// sum_j log(1 + z / (j pi)^2) = log(sinh(sqrt z) / sqrt z), continuous off the real z <= -pi^2.
/// The laws of quadratic forms in a Brownian bridge are built from it.
std::complex<double> bridge_log_determinant(std::complex<double> z);

}  // namespace structbreak
