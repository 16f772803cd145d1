#pragma once
#include <memory>
#include <vector>

#include "numeric/fft.hpp"
#include "variance/kernels.hpp"

namespace structbreak {

/// A table of Lanes whose columns start in different cache sets.
class LaneColumns {
 public:
  LaneColumns(Index rows, Index columns)
      : stride_(rows + kStagger), values_(stride_ * columns, 0.0) {}

  [[nodiscard]] Index stride() const { return stride_; }
  [[nodiscard]] Lanes* column(Index j) { return values_.data() + j * stride_; }

 private:
  static constexpr Index kStagger = 10;
  Index stride_;
  std::vector<Lanes> values_;
};

/// The one-sided kernel sums of series that hold one replication in each lane. With the weights
/// k_0 = 1/2 and k_j = k(j / bandwidth), `past` is sum_{s <= t} k_{t-s} e_s and `future` is
/// sum_{s >= t} k_{s-t} e_s.
class LaneFilter {
 public:
  LaneFilter(Kernel kernel, double bandwidth, Index steps, Index columns);

  void apply(LaneColumns& series);

  [[nodiscard]] const Vector& weights() const { return weights_; }
  [[nodiscard]] LaneColumns& past() { return past_; }
  [[nodiscard]] LaneColumns& future() { return future_; }

 private:
  void slide_triangle(const Lanes* series, Lanes* past, Lanes* future) const;
  void convolve_pair(LaneColumns& series, Index first);

  double bandwidth_;
  Index steps_;
  Index columns_;
  Vector weights_;
  std::shared_ptr<const Fft> fft_;  // None for Bartlett, which running sums give.
  std::vector<double> transfer_;    // Real and imaginary parts in turn.
  LaneColumns past_;
  LaneColumns future_;
};

}  // namespace structbreak
