#pragma once
#include <vector>

#include "numeric/candidates.hpp"
#include "numeric/lanes.hpp"
#include "structbreak/trend_model.hpp"

namespace structbreak {

/// The residual sum of squares of a broken trend at every date, for four series at once.
///
/// A line is fitted recursively from each end, driven by second differences: level and slope never
/// enter the arithmetic, and every term is positive. Each thread needs its own copy.
class TrendScan {
 public:
  TrendScan(TrendModel model, Index periods, const Candidates& dates);

  /// Adds the sums of squares of y[0..T) to `ssr`, which has an entry for each date.
  void add(const Lanes* y, Lanes* ssr);

 private:
  /// What the m-th observation of a line does to its fit.
  struct Gains {
    double slope;
    double residual;
  };

  Candidates dates_;
  Index periods_;
  std::vector<Gains> gains_;
  std::vector<double> joining_;  // The weight of the gap between the two lines; none if disjoint.
  std::vector<Lanes> early_residuals_;
  std::vector<Lanes> late_errors_;
};

}  // namespace structbreak
