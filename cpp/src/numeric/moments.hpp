#pragma once
#include "numeric/constants.hpp"

namespace structbreak {

/// Updated about the mean (Welford 1962), so that a large shift elsewhere costs no digits.
struct Moments {
  double count = 0;
  double mean = 0;
  double ssr = 0;

  void add(double value) {
    const double gap = value - mean;
    const double step = gap * (1 / (count + 1));
    ssr += gap * step * count;
    mean += step;
    count += 1;
  }

  [[nodiscard]] Moments merged(const Moments& other) const {
    const double total = count + other.count;
    return {total, mean + (other.mean - mean) * (other.count / total), merged_ssr(other)};
  }

  [[nodiscard]] double merged_ssr(const Moments& other) const {
    return ssr + other.ssr +
           square(mean - other.mean) * (count * other.count / (count + other.count));
  }
};

}  // namespace structbreak
