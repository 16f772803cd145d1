#pragma once
#include <array>
#include <memory>

#include "numeric/fft.hpp"
#include "structbreak/types.hpp"

namespace structbreak {

/// sum_t x_t x_{t-j} for j = 0..count-1, directly or by FFT, whichever is quicker.
Vector lagged_products(const VectorView& x, Index count);

/// Multiplies series of one length by the symmetric Toeplitz matrix whose first row starts with
/// `weights`. It owns scratch memory, so each thread needs its own.
class SymmetricFilter {
 public:
  SymmetricFilter(const VectorView& weights, Index length);

  /// The result is valid until the next call.
  VectorView apply(const VectorView& x);

 private:
  Index length_;
  std::shared_ptr<const Fft> fft_;
  Vector transfer_;
  Vector real_;
  Vector imaginary_;
};

/// One series, to be multiplied by many pairs of such matrices. A pair takes two transforms.
class FilteredSeries {
 public:
  explicit FilteredSeries(const VectorView& x);

  /// The results are valid until the next call.
  std::array<VectorView, 2> by(const VectorView& weights, const VectorView& other_weights);

 private:
  Index length_;
  std::shared_ptr<const Fft> fft_;
  Matrix spectrum_;  // The real and imaginary parts.
  Matrix work_;
};

/// Weighted sums of the rows on one side of each row, which itself gets half the weight of lag 0.
/// The two sides add up to the symmetric filter. Thread-safe.
class OneSidedFilter {
 public:
  OneSidedFilter(const VectorView& weights, Index length);

  /// Row t is w_0 x_t / 2 + sum_{j > 0} w_j x_{t-j}.
  [[nodiscard]] Matrix backward_sums(const MatrixView& x) const { return sums(x, 1); }

  /// Row t is w_0 x_t / 2 + sum_{j > 0} w_j x_{t+j}.
  [[nodiscard]] Matrix forward_sums(const MatrixView& x) const { return sums(x, -1); }

 private:
  [[nodiscard]] Matrix sums(const MatrixView& x, double direction) const;
  [[nodiscard]] Matrix direct_sums(const MatrixView& x, double direction) const;

  Vector weights_;
  std::shared_ptr<const Fft> fft_;  // Unset for a short filter.
  Vector transfer_real_;
  Vector transfer_imaginary_;
};

}  // namespace structbreak
