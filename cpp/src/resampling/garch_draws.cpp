#include "resampling/garch_draws.hpp"

#include <cmath>

namespace structbreak {

GarchDraws::GarchDraws(const Vector& innovations, const Garch& model)
    : model_(model),
      scale_(std::sqrt(innovations.squaredNorm() / static_cast<double>(innovations.size()))),
      shocks_(unit_mean_square(innovations)) {
  double variance = 1;
  for (Index t = 0; t < shocks_.size(); ++t) {
    const double error = shocks_[t];
    shocks_[t] /= std::sqrt(variance);
    variance = model.next(variance, error);
  }
  shocks_ = unit_mean_square(shocks_);
}

void GarchDraws::draw(RandomStream& stream, double* out) const {
  constexpr Index kGarchBurnIn = 100;
  const Index count = shocks_.size();
  if (model_.alpha == 0) {
    for (Index t = 0; t < count; ++t) out[t] = scale_ * shocks_[stream.below(count)];
    return;
  }
  double variance = 1;
  for (Index t = -kGarchBurnIn; t < count; ++t) {
    const double error = std::sqrt(variance) * shocks_[stream.below(count)];
    if (t >= 0) out[t] = scale_ * error;
    variance = model_.next(variance, error);
  }
}

}  // namespace structbreak
