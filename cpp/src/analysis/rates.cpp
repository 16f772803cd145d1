#include "analysis/rates.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/simulated_law.hpp"
#include "numeric/messages.hpp"

namespace structbreak {
namespace {

double share_below(const std::vector<double>& values, double cut, bool or_equal) {
  require(!values.empty(), "A rate needs at least one replication.");
  const auto count = std::count_if(values.begin(), values.end(), [=](double value) {
    return value < cut || (or_equal && value == cut);
  });
  return static_cast<double>(count) / static_cast<double>(values.size());
}

}  // namespace

RejectionRate rate_of(const std::vector<double>& pvalues, double level) {
  check_level(level);
  const double rate = share_below(pvalues, level, true);
  return {rate, std::sqrt(rate * (1 - rate) / static_cast<double>(pvalues.size()))};
}

double size_adjusted_rate(const std::vector<double>& scores, std::vector<double> null,
                          double level) {
  check_level(level);
  require(!null.empty(), "A rate needs at least one replication.");
  for (const double score : null) check_statistic(score);
  std::sort(null.begin(), null.end());
  const double cut = null[static_cast<std::size_t>(level * static_cast<double>(null.size()))];
  // Scores at the cut-off count in part, so that the null's own rate is exactly `level`.
  const double below = share_below(null, cut, false);
  const double part = (level - below) / (share_below(null, cut, true) - below);
  return (1 - part) * share_below(scores, cut, false) + part * share_below(scores, cut, true);
}

}  // namespace structbreak
