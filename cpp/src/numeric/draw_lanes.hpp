#pragma once
// Code written over a number type V serves the sample as `double`, and a bootstrap as `Lanes` with
// one draw in each lane. It never mixes lanes, so both give the same bits.
#include <cmath>

#include "numeric/lanes.hpp"

namespace structbreak {

template <class V>
inline constexpr Index kWidth = sizeof(V) / sizeof(double);

template <class V>
STRUCTBREAK_INLINE double& lane_of(V& values, Index lane) {
  return reinterpret_cast<double*>(&values)[lane];
}
template <class V>
STRUCTBREAK_INLINE double lane_of(const V& values, Index lane) {
  return reinterpret_cast<const double*>(&values)[lane];
}

STRUCTBREAK_INLINE double select(bool condition, double yes, double no) {
  return condition ? yes : no;
}
STRUCTBREAK_INLINE double lane_sqrt(double a) { return std::sqrt(a); }
STRUCTBREAK_INLINE double lane_max(double a, double b) { return a > b ? a : b; }
STRUCTBREAK_INLINE double lane_min(double a, double b) { return a < b ? a : b; }

template <class V>
V lane_log(V values) {
  for (Index lane = 0; lane < kWidth<V>; ++lane) {
    lane_of(values, lane) = std::log(lane_of(values, lane));
  }
  return values;
}

}  // namespace structbreak
