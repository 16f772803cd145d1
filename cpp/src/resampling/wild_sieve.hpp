#pragma once
#include "numeric/constants.hpp"
#include "resampling/bootstrap.hpp"
#include "variance/burg.hpp"

namespace structbreak {

/// The draws from which a sieve learns the bias of its autoregression.
inline constexpr Index kPilotDraws = 20;

/// Writes +1 or -1 to every `stride`-th place.
void fill_signs(RandomStream& stream, double* out, Index count, Index stride = 1);

/// Draws errors from an autoregression whose shocks stay at their dates and get random signs. That
/// keeps a variance that moves with time or with the regressors.
class WildSieve {
 public:
  WildSieve(const ArModel<double>& model, Vector shocks);

  /// Shocks are cut to `cap`, since a break left in the residuals would return in every draw.
  WildSieve(const Vector& residuals, Index order, double cap = kInfinity);

  [[nodiscard]] const ArModel<double>& model() const { return model_; }
  [[nodiscard]] Index order() const { return model_.highest; }
  [[nodiscard]] const Vector& shocks() const { return shocks_; }

  /// Removes the bias that `refitted`, the mean partial autocorrelations from some draws, shows, so
  /// many `times` over.
  void correct(const VectorView& refitted, double times = 1);

  /// Enlarges the shocks of rows with high leverage, whose residuals a fit makes too small.
  void restore_leverage(const Matrix& basis);

  /// Turns signs into a draw.
  template <class V>
  void apply(V* signs) const {
    for (Index t = 0; t < shocks_.size(); ++t) signs[t] *= shocks_[t];
    colour(model_, signs, shocks_.size());
  }

  void draw(RandomStream& stream, double* out) const;

  /// One draw in each lane. Lanes beyond the batch get the shocks' own signs.
  void draw(const DrawBatch& batch, Lanes* out) const;

 private:
  ArModel<double> model_;
  Vector shocks_;
};

/// A cap for a sieve: half as much again as the largest shock of residuals that hold no break. With
/// fat tails it is twice that, since the "break" that they lost may have been their largest shock.
double shock_cap(const Vector& residuals, Index order);

/// Writes the first `order` partial autocorrelations, as a pilot draw's statistics.
void write_partials(const Vector& residuals, Index order, double* out);

/// The mean statistics of the pilot draws of `bootstrap`.
Vector pilot_means(Bootstrap bootstrap, const Simulation& simulation);

}  // namespace structbreak
