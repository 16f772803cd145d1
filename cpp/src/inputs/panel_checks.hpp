#pragma once
#include <string_view>

#include "structbreak/panel.hpp"

namespace structbreak {

inline constexpr const char* kBalanceAdvice =
    "Fill the gaps, keep only the dates that all units share, or use missing = \"drop\" to leave "
    "out the incomplete units.";
inline constexpr const char* kUnbalancedAdvice =
    " For the slopes of a regression, panel_breaks takes an unbalanced panel as it is.";

/// The largest absolute value. @throws InputError, naming the unit and the date, at a NaN or an
/// infinity, or if there is no unit.
double checked_magnitude(const PanelView& panel, std::string_view name);

/// The largest absolute value of `count`, or NaN if any is not finite.
double line_magnitude(const double* values, Index count, Index stride);

}  // namespace structbreak
