#pragma once
#include "structbreak/types.hpp"

namespace structbreak {

/// Draws series with a unit root, whose differences are an autoregression with signed shocks.
class DifferenceSieve {
 public:
  /// `residuals` are those of the differences. The first autocorrelation r of the draws is raised
  /// by `bias` times (1 + 3r) / n, which is what fitting a mean takes from it.
  explicit DifferenceSieve(const Vector& residuals, double bias = 0);

  [[nodiscard]] Index order() const { return phi_.size(); }

  /// From a sign for each difference. The series starts at 0.
  void draw(const Vector& signs, Vector& series) const;

 private:
  Vector phi_;
  Vector shocks_;
};

}  // namespace structbreak
