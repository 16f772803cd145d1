#pragma once
#include <array>
#include <string_view>

namespace structbreak {

/// The lag window of a kernel estimator.
enum class Kernel { kBartlett, kParzen, kQs, kDaniell };
constexpr std::array<std::string_view, 4> choice_names(Kernel /*tag*/) {
  return {"bartlett", "parzen", "qs", "daniell"};
}

}  // namespace structbreak
