#include "resampling/wild_sieve.hpp"

#include <algorithm>
#include <utility>

#include "variance/noise_checks.hpp"

namespace structbreak {
namespace {

double stationary_partial(double partial) {
  constexpr double kLargestWildPartial = 0.995;
  return std::clamp(partial, -kLargestWildPartial, kLargestWildPartial);
}

}  // namespace

void fill_signs(RandomStream& stream, double* out, Index count, Index stride) {
  constexpr Index kBits = 64;
  for (Index first = 0; first < count; first += kBits) {
    std::uint64_t bits = stream.bits();
    for (Index t = first; t < std::min(first + kBits, count); ++t, bits >>= 1U) {
      out[t * stride] = static_cast<double>(static_cast<int>(bits & 1U) * 2 - 1);
    }
  }
}

WildSieve::WildSieve(const ArModel<double>& model, Vector shocks)
    : model_(model), shocks_(std::move(shocks)) {
  for (Index m = 1; m <= order(); ++m) model_.partials[m] = stationary_partial(model_.partials[m]);
}

WildSieve::WildSieve(const Vector& residuals, Index order, double cap)
    : WildSieve(burg_model(residuals, order),
                innovations_of(residuals, order).cwiseMin(cap).cwiseMax(-cap)) {}

void WildSieve::correct(const VectorView& refitted, double times) {
  for (Index m = 1; m <= order(); ++m) {
    model_.partials[m] =
        stationary_partial(model_.partials[m] + times * (model_.partials[m] - refitted[m - 1]));
  }
}

void WildSieve::restore_leverage(const Matrix& basis) {
  constexpr double kLargestLeverage = 0.5;
  Vector squares = Vector::Zero(basis.rows());
  for (Index j = 0; j < basis.cols(); ++j) squares += basis.col(j).cwiseAbs2();
  shocks_.array() /=
      1 - (squares.array() / static_cast<double>(basis.rows())).min(kLargestLeverage);
  // Only their pattern is at stake. Their size sets that of any break in the draws' mean.
  shocks_ *= 1 - std::min(static_cast<double>(basis.cols()) / static_cast<double>(basis.rows()),
                          kLargestLeverage);
}

void WildSieve::draw(RandomStream& stream, double* out) const {
  fill_signs(stream, out, shocks_.size());
  apply(out);
}

void WildSieve::draw(const DrawBatch& batch, Lanes* out) const {
  if (batch.count < kLanes) std::fill_n(out, shocks_.size(), Lanes(1.0));
  for (Index lane = 0; lane < batch.count; ++lane) {
    fill_signs(*batch.streams[lane], &lane_of(*out, lane), shocks_.size(), kLanes);
  }
  apply(out);
}

double shock_cap(const Vector& residuals, Index order) {
  const Vector shocks = innovations_of(residuals, order);
  return (excess_kurtosis_ratio(shocks) > 1 ? 3 : 1.5) * shocks.cwiseAbs().maxCoeff();
}

void write_partials(const Vector& residuals, Index order, double* out) {
  std::copy_n(&burg_model(residuals, order).partials[1], order, out);
}

Vector pilot_means(Bootstrap bootstrap, const Simulation& simulation) {
  bootstrap.first_stream += kStreamsOfAStage / 2;
  const Matrix draws = bootstrap_draws(bootstrap, kPilotDraws, simulation);
  Vector sum = Vector::Zero(draws.rows());
  for (Index i = 0; i < kPilotDraws; ++i) sum += draws.col(i);
  return sum / static_cast<double>(kPilotDraws);
}

}  // namespace structbreak
