#pragma once
#include <algorithm>
#include <array>

#include "structbreak/persistence.hpp"

namespace structbreak {

/// Kurozumi's thetas for a break `fraction` of the way through the sample. He gives them at 0.3,
/// 0.5 and 0.7; the straight lines between, flat beyond, are ours.
inline Thetas default_thetas(bool demeaned, double fraction) {
  constexpr std::array<Thetas, 3> kDemeaned{{{27.5, 18.5}, {26, 13.25}, {24.75, 9.5}}};
  constexpr std::array<Thetas, 3> kPlain{{{45, 50}, {41, 40}, {35, 26}}};
  const auto& table = demeaned ? kDemeaned : kPlain;
  const Thetas middle = table[1];
  const Thetas outer = table[fraction < 0.5 ? 0 : 2];
  const double share = std::min(5 * (fraction < 0.5 ? 0.5 - fraction : fraction - 0.5), 1.0);
  return {middle.first + share * (outer.first - middle.first),
          middle.second + share * (outer.second - middle.second)};
}

}  // namespace structbreak
