#pragma once
#include "persistence/root_design.hpp"

namespace structbreak {

/// The statistic is NaN if the regression at some date is singular or fits exactly.
RootMinimum zivot_andrews(const RootDesign& design, const Vector& y);

}  // namespace structbreak
