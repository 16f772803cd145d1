#pragma once
#include <utility>
#include <vector>

#include "structbreak/variance_break.hpp"

namespace structbreak {

/// The CUSUM of the sizes of innovations, for one series after another.
class SpreadStatistic {
 public:
  explicit SpreadStatistic(VarianceTest method) : method_(method) {}

  /// NaN if all are of one size.
  double of(const VectorView& innovations);

  // Of the last series.
  [[nodiscard]] const Vector& scores() const { return scores_; }
  [[nodiscard]] const Vector& path() const { return path_; }
  [[nodiscard]] Index bandwidth() const { return bandwidth_; }

 private:
  void rank_sizes(const VectorView& innovations);
  double long_run_variance();

  VarianceTest method_;
  Index bandwidth_ = 0;
  Vector scores_;  // Centred.
  Vector path_;
  std::vector<std::pair<double, Index>> order_;
};

}  // namespace structbreak
