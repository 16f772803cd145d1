#pragma once
#include "numeric/random.hpp"
#include "variance/garch.hpp"

namespace structbreak {

/// Draws innovations of constant unconditional variance, from a GARCH(1, 1) with resampled shocks.
class GarchDraws {
 public:
  /// A `Garch{}` resamples the innovations as they are.
  GarchDraws(const Vector& innovations, const Garch& model);

  /// As many as there were innovations, and of about their size.
  void draw(RandomStream& stream, double* out) const;

 private:
  Garch model_;
  double scale_;
  Vector shocks_;
};

}  // namespace structbreak
