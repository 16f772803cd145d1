#include "resampling/difference_sieve.hpp"

#include <algorithm>
#include <numeric>

#include "resampling/sieve.hpp"
#include "variance/yule_walker.hpp"

namespace structbreak {
namespace {

/// Goes down the Levinson recursion and up again, so the result is stationary too.
Vector with_first_partial_raised(const Vector& phi, double share) {
  constexpr double kLargestPartial = 0.98;
  const Index last = phi.size() - 1;
  if (last < 0) return phi;
  Vector raised = phi;
  const double partial = phi[last];
  if (last == 0) {
    raised[0] = std::max(partial, std::min(partial + share * (1 + 3 * partial), kLargestPartial));
    return raised;
  }
  const Vector lower = with_first_partial_raised(
      (phi.head(last) + partial * phi.head(last).reverse()) / (1 - partial * partial), share);
  raised.head(last) = lower - partial * lower.reverse();
  return raised;
}

}  // namespace

DifferenceSieve::DifferenceSieve(const Vector& residuals, double bias)
    : phi_(yule_walker(residuals, short_lags(residuals.size() + 1))),
      shocks_(filtered(residuals, phi_)) {
  if (bias > 0)
    phi_ = with_first_partial_raised(phi_, bias / static_cast<double>(residuals.size()));
}

void DifferenceSieve::draw(const Vector& signs, Vector& series) const {
  series.resize(shocks_.size() + 1);
  series << 0, signs.cwiseProduct(shocks_);
  run_autoregression(phi_, series);
  std::partial_sum(series.data(), series.data() + series.size(), series.data());
}

}  // namespace structbreak
