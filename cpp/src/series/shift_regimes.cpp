#include "series/shift_regimes.hpp"

#include <array>
#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/messages.hpp"
#include "series/shift_scanner.hpp"

namespace structbreak {
namespace {

/// The estimator for standard errors: the test's own, as far as it allows for the break and aims
/// at the variance itself.
VarianceMethod reporting_estimator(ShiftVariance variance) {
  if (variance == ShiftVariance::kBiasCorrected) return VarianceMethod::kBiasCorrected;
  if (variance == ShiftVariance::kAr || variance == ShiftVariance::kIid) {
    return estimator_of(variance);
  }
  return VarianceMethod::kKernel;
}

}  // namespace

void describe_shift(const ScaledSeries& y, const ShiftProfile& profile,
                    const MeanShiftOptions& options, MeanShiftResult& result) {
  const Index k = profile.break_index();
  const Index nobs = profile.nobs;
  const double long_run =
      estimate_variance(y.values, {k}, reporting_estimator(options.variance), options).value;
  // The regimes share the serial correlation, which a short one could not estimate, but each has
  // its own variance unless it shows none.
  const double pooled = profile.least_ssr / static_cast<double>(nobs);
  const std::array<Index, 3> edges{0, k, nobs};
  std::array<double, 2> shares{};
  for (std::size_t j = 0; j < 2; ++j) {
    const Index size = edges[j + 1] - edges[j];
    const double ssr = profile.residuals.segment(edges[j], size).squaredNorm();
    shares[j] = y.is_rounding_error(ssr) ? 1 : ssr / static_cast<double>(size) / pooled;
    const double mean = y.origin + y.scale * careful_mean(y.values.segment(edges[j], size));
    const double error = y.scale * std::sqrt(long_run * shares[j] / static_cast<double>(size));
    result.regimes.push_back(
        {edges[j], edges[j + 1], Vector::Constant(1, mean), Vector::Constant(1, error)});
  }
  result.break_index = k;
  const double scale =
      profile.shift == 0 ? kInfinity : long_run * shares[0] / square(profile.shift);
  result.date_law = {k, nobs, scale, 1, shares[1] / shares[0]};
}

}  // namespace structbreak
