#include "resampling/sieve.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/messages.hpp"
#include "variance/autoregression.hpp"

namespace structbreak {
namespace {

constexpr Index kHighestSieveOrder = 5;

/// Runs the Levinson-Durbin recursion backwards.
bool partials_are_moderate(Vector phi) {
  for (Index p = phi.size(); p > 0; --p) {
    const double partial = phi[p - 1];
    if (std::abs(partial) > kLargestPartial) return false;
    const Vector reversed = phi.head(p - 1).reverse();
    phi.head(p - 1) = (phi.head(p - 1) + partial * reversed) / (1 - partial * partial);
  }
  return true;
}

Vector corrected_coefficients(const Autoregression& model, Index breaks) {
  constexpr int kSteps = 20;
  const Vector correction = coefficient_bias(model.coefficients, breaks, BiasForm::kSieve) /
                            static_cast<double>(model.errors.size());
  for (int step = kSteps; step > 0; --step) {
    Vector phi = model.coefficients + correction * (static_cast<double>(step) / kSteps);
    if (partials_are_moderate(phi)) return phi;
  }
  return model.coefficients;
}

}  // namespace

void run_autoregression(const VectorView& phi, Eigen::Ref<Vector> values) {
  const Index order = phi.size();
  if (order == 0) return;
  double previous = 0;
  for (Index t = 0; t < values.size(); ++t) {
    // The newest lag comes last and from a register: only it holds up the next step.
    double sum = values[t];
    for (Index j = std::min(order, t); j > 1; --j) sum += phi[j - 1] * values[t - j];
    values[t] = previous = sum + phi[0] * previous;
  }
}

Sieve::Sieve(const VectorView& residuals, SieveForm form, Index length)
    : nobs_(length > 0 ? length : residuals.size()) {
  const Index highest = std::min(kHighestSieveOrder, highest_ar_order(residuals.size(), 1));
  const auto model =
      fit_autoregression(residuals, {std::min(form.lowest_order, highest), highest, true}, 1);
  require(model.has_value(),
          "y has no noise for the bootstrap to resample: about its regime means it follows an "
          "exact recursion, as a straight line or a pure cycle does. pvalue = \"asymptotic\" needs "
          "no resampling.");
  coefficients_ = corrected_coefficients(*model, form.breaks);
  innovations_ = model->errors.array() - model->errors.mean();
}

RandomStream Sieve::draw_errors(RandomStream stream, double* errors, Index stride) const {
  const double* pool = innovations_.data();
  const Index size = innovations_.size();
  for (Index t = 0; t < nobs_ + kBurnIn; ++t) errors[t * stride] = pool[stream.below(size)];
  return stream;
}

VectorView Sieve::draw(RandomStream& stream, Vector& scratch) const {
  scratch.resize(nobs_ + kBurnIn);
  stream = draw_errors(stream, scratch.data());
  run_autoregression(coefficients_, scratch);
  return scratch.tail(nobs_);
}

}  // namespace structbreak
