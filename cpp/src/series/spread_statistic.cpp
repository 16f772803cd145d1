#include "series/spread_statistic.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "numeric/constants.hpp"
#include "numeric/lanes.hpp"
#include "variance/kernels.hpp"
#include "variance/yule_walker.hpp"

namespace structbreak {

void SpreadStatistic::rank_sizes(const VectorView& innovations) {
  // Sizes that differ by rounding alone are ties, so that the data's units cannot order them.
  constexpr double kTied = 1 + 1e-11;
  const Index count = innovations.size();
  order_.resize(count);
  for (Index t = 0; t < count; ++t) order_[t] = {std::abs(innovations[t]), t};
  std::sort(order_.begin(), order_.end(),
            [](const auto& a, const auto& b) { return a.first < b.first; });
  scores_.resize(count);
  for (Index first = 0, end = 0; first < count; first = end) {
    while (end < count && order_[end].first <= order_[first].first * kTied) ++end;
    for (Index i = first; i < end; ++i)
      scores_[order_[i].second] = static_cast<double>(first + end + 1) / 2;
  }
}

/// With Newey and West's (1994) bandwidth.
double SpreadStatistic::long_run_variance() {
  constexpr Index kLongestDirect = 64;
  const Index count = scores_.size();
  const auto rows = static_cast<double>(count);
  const auto pilot = static_cast<Index>(4 * std::pow(rows / 100, 2.0 / 9) + 1e-9);
  double plain = dot(scores_.data(), scores_.data(), count);
  double weighted = 0;
  for (Index j = 1; j <= pilot; ++j) {
    const double sum = 2 * dot(scores_.data(), scores_.data() + j, count - j);
    plain += sum;
    weighted += static_cast<double>(j) * sum;
  }
  const double wanted = 1.1447 * std::cbrt(square(weighted / plain) * rows);
  bandwidth_ = wanted < rows - 1 ? static_cast<Index>(wanted) : count - 1;
  if (bandwidth_ <= kLongestDirect) return bartlett_variance(scores_, bandwidth_);
  return kernel_sum(scores_, Kernel::kBartlett, static_cast<double>(bandwidth_ + 1)) / rows;
}

double SpreadStatistic::of(const VectorView& innovations) {
  if (method_ == VarianceTest::kRank) {
    rank_sizes(innovations);
  } else {
    scores_ = innovations.cwiseAbs2();
  }
  const double mean = scores_.mean();
  scores_.array() -= mean;
  const auto rows = static_cast<double>(scores_.size());
  double variance = scores_.squaredNorm() / rows;
  if (!(variance > 1e-20 * square(mean))) return std::numeric_limits<double>::quiet_NaN();
  if (method_ == VarianceTest::kInclanTiao) {
    variance = 2 * square(mean);
  } else if (method_ != VarianceTest::kKappa1) {
    variance = long_run_variance();
  }
  const double factor = 1 / std::sqrt(rows * variance);
  path_.resize(scores_.size());
  double sum = 0;
  for (Index t = 0; t < scores_.size(); ++t) path_[t] = std::abs(sum += scores_[t]) * factor;
  return path_.maxCoeff();
}

}  // namespace structbreak
