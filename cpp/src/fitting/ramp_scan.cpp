// A ramp is the mean of `width` successive steps. So its product with any series is a difference of
// that series' double sums from the end, and each candidate costs O(1).
#include "fitting/ramp_scan.hpp"

#include <algorithm>

#include "numeric/constants.hpp"

namespace structbreak {
namespace {

Vector double_sums_from_end(const VectorView& series) {
  Vector sums = Vector::Zero(series.size() + 1);
  double single = 0;
  for (Index t = series.size() - 1; t >= 0; --t) sums[t] = sums[t + 1] + (single += series[t]);
  return sums;
}

double ramp_product(const Ramp& ramp, const Vector& double_sums) {
  return (double_sums[ramp.start] - double_sums[ramp.start + ramp.width]) /
         static_cast<double>(ramp.width);
}

}  // namespace

RampScan::RampScan(const Design& design, Index min_size) : design_(design) {
  const Index nobs = design.nobs();
  const auto rows = static_cast<double>(nobs);
  std::vector<Vector> sums;
  sums.reserve(design.size());
  for (Index j = 0; j < design.size(); ++j) {
    sums.push_back(double_sums_from_end(design.basis().col(j)));
  }
  for (Index width = 4; width <= nobs / 3; width += width / 4) {
    const auto steps = static_cast<double>(width);
    const double rising = (steps + 1) * (2 * steps + 1) / (6 * steps);
    for (Ramp ramp{1, width}; ramp.start + width < nobs; ramp.start += 1 + width / 32) {
      if (ramp.middle() < min_size || ramp.middle() > nobs - min_size) continue;
      double length = rising + static_cast<double>(nobs - ramp.start - width);
      for (const Vector& own : sums) length -= square(ramp_product(ramp, own)) / rows;
      if (length <= 1e-8 * rows) continue;
      ramps_.push_back(ramp);
      lengths_.push_back(length);
    }
  }
}

Ramp RampScan::remove_best(Vector& residuals) const {
  const Vector sums = double_sums_from_end(residuals);
  std::size_t best = 0;
  double most = -1;
  for (std::size_t i = 0; i < ramps_.size(); ++i) {
    const double explained = square(ramp_product(ramps_[i], sums)) / lengths_[i];
    if (explained > most) best = i;
    most = std::max(most, explained);
  }
  const Ramp ramp = ramps_[best];
  const double slope = ramp_product(ramp, sums) / lengths_[best] / static_cast<double>(ramp.width);
  for (Index t = ramp.start; t < residuals.size(); ++t) {
    residuals[t] -= slope * static_cast<double>(std::min(t + 1 - ramp.start, ramp.width));
  }
  design_.remove_fit(residuals);
  return ramp;
}

}  // namespace structbreak
