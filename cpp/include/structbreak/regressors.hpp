#pragma once
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "structbreak/types.hpp"

namespace structbreak {

/// The constant that is added to a regression.
enum class Intercept { kBreaking, kFixed, kNone };
constexpr std::array<std::string_view, 3> choice_names(Intercept /*tag*/) {
  return {"breaking", "fixed", "none"};
}

/// The right-hand side of a regression, a row for each observation. Either matrix may be empty.
/// The mark "[regressor j]" counts the columns of `breaking`, then those of `fixed`.
struct Regressors {
  Matrix breaking;  ///< Columns whose coefficients may change, without the constant.
  Matrix fixed;     ///< Columns whose coefficients do not.
  Intercept intercept = Intercept::kBreaking;
  /// For weighted least squares: y and every term are multiplied by their roots. Empty: all 1.
  Vector weights{};
};

/// The names of a result's coefficients, in their order: "const" first in its group, then marks.
struct Terms {
  std::vector<std::string> breaking;
  std::vector<std::string> fixed;
};

/// Coefficients with their standard errors.
struct Estimates {
  Vector coefficients;
  Vector standard_errors;
};

}  // namespace structbreak
