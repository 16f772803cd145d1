#pragma once
#include <array>
#include <string_view>

namespace structbreak {

/// Which parts of each trend break.
enum class TrendModel {
  kJoint,     ///< The slope changes, and the two lines meet at the break.
  kDisjoint,  ///< The level jumps as well.
  kLevel,     ///< The level jumps, and the slope stays. Not for a panel.
};
constexpr std::array<std::string_view, 3> choice_names(TrendModel /*tag*/) {
  return {"joint", "disjoint", "level"};
}

}  // namespace structbreak
