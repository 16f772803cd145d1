#pragma once
#include <array>
#include <string_view>

namespace structbreak {

/// Which parts of each trend break.
enum class TrendModel {
  kJoint,     ///< The slope changes, and the two lines meet at the break.
  kDisjoint,  ///< The level jumps as well.
};
constexpr std::array<std::string_view, 2> choice_names(TrendModel /*tag*/) {
  return {"joint", "disjoint"};
}

}  // namespace structbreak
