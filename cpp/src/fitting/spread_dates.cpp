#include "fitting/spread_dates.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numeric/constants.hpp"
#include "numeric/mean_partition.hpp"

namespace structbreak {

DateSearch spread_date_search(const Vector& sizes, Index min_size) {
  const auto costs = [&sizes, min_size](const Dates& held) {
    const Index count = sizes.size();
    Vector sums = Vector::Zero(count + 1);
    std::partial_sum(sizes.data(), sizes.data() + count, sums.data() + 1);
    const auto cost = [&, least = kEpsilon * sums[count]](Index start, Index end) {
      const auto rows = static_cast<double>(end - start);
      return rows * std::log(std::max(sums[end] - sums[start], least) / rows);
    };
    const Dates edges = edges_of(held, count);
    double total = 0;
    for (std::size_t i = 1; i < edges.size(); ++i) total += cost(edges[i - 1], edges[i]);
    Vector found = Vector::Constant(count + 1, kInfinity);
    for (std::size_t i = 1; i < edges.size(); ++i) {
      const double others = total - cost(edges[i - 1], edges[i]);
      for (Index date = edges[i - 1] + min_size; date <= edges[i] - min_size; ++date) {
        found[date] = others + cost(edges[i - 1], date) + cost(date, edges[i]);
      }
    }
    return found;
  };
  const auto start = [&sizes, min_size](Index breaks) {
    return mean_partitions(sizes.cwiseSqrt(), breaks, min_size, 0, {{}, 0, 1, {}}).back().breaks;
  };
  return {costs, start};
}

}  // namespace structbreak
