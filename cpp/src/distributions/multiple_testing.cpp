#include "distributions/multiple_testing.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace structbreak {

Vector adjusted_pvalues(const VectorView& pvalues, Adjustment adjustment) {
  Vector adjusted = pvalues;
  if (adjustment == Adjustment::kNone) return adjusted;
  std::vector<Index> order;
  for (Index i = 0; i < pvalues.size(); ++i) {
    if (!std::isnan(pvalues[i])) order.push_back(i);
  }
  std::sort(order.begin(), order.end(), [&](Index a, Index b) { return pvalues[a] < pvalues[b]; });
  const auto count = static_cast<Index>(order.size());
  if (adjustment == Adjustment::kHolm) {
    double highest = 0;
    for (Index rank = 0; rank < count; ++rank) {
      highest = std::max(highest, static_cast<double>(count - rank) * pvalues[order[rank]]);
      adjusted[order[rank]] = std::min(highest, 1.0);
    }
    return adjusted;
  }
  double lowest = 1;
  for (Index rank = count; rank > 0; --rank) {
    const double factor = static_cast<double>(count) / static_cast<double>(rank);
    adjusted[order[rank - 1]] = lowest = std::min(lowest, factor * pvalues[order[rank - 1]]);
  }
  return adjusted;
}

}  // namespace structbreak
