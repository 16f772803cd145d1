#pragma once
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

}  // namespace structbreak
