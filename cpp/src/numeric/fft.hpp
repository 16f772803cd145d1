#pragma once
#include <memory>
#include <vector>

#include "numeric/lanes.hpp"

namespace structbreak {

/// A complex radix-4 transform for convolutions, on separate real and imaginary arrays.
///
/// Spectra stay in a scrambled order, which pointwise products do not mind. General libraries pay
/// to unscramble, and cannot run one replication in each lane.
class Fft {
 public:
  /// The shared plan for the first power of two that is at least `min_size` (and 16).
  static std::shared_ptr<const Fft> plan(Index min_size);

  explicit Fft(Index size);

  [[nodiscard]] Index size() const { return size_; }

  void forward(double* real, double* imaginary) const;

  /// Undoes `forward`, but for a factor of `size()`.
  void inverse(double* real, double* imaginary) const;

  /// Four transforms at once. Their spectra are scrambled in another order than a single one's.
  void forward(Lanes* real, Lanes* imaginary) const;
  void inverse(Lanes* real, Lanes* imaginary) const;

 private:
  /// The butterflies that split spans of `span` values into `radix` parts.
  struct Stage {
    Index span;
    Index radix;
    std::vector<double> twiddles;  // Cosines, then sines, for each of the radix - 1 rotated parts.
  };

  template <bool kForward, Index kWidth>
  void transform(double* real, double* imaginary) const;

  Index size_;
  std::vector<Stage> stages_;
};

}  // namespace structbreak
