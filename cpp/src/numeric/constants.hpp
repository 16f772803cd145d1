#pragma once
#include <limits>

namespace structbreak {

inline constexpr double kPi = 3.14159265358979323846;
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kNotANumber = std::numeric_limits<double>::quiet_NaN();
inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

template <class T>
constexpr T square(const T& value) {
  return value * value;
}

}  // namespace structbreak
