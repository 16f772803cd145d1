#pragma once
#include <array>
#include <string_view>

#include "structbreak/types.hpp"

namespace structbreak {

enum class Adjustment {
  kFdr,   ///< Benjamini and Hochberg (1995): the share of false discoveries.
  kHolm,  ///< Holm (1979): the chance of any false discovery.
  kNone,
};
constexpr std::array<std::string_view, 3> choice_names(Adjustment /*tag*/) {
  return {"fdr", "holm", "none"};
}

/// A NaN stays NaN, and does not count as a test.
Vector adjusted_pvalues(const VectorView& pvalues, Adjustment adjustment);

}  // namespace structbreak
