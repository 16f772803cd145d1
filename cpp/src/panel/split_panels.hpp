#pragma once
#include <functional>

#include "numeric/candidates.hpp"
#include "panel/scaled_panel.hpp"
#include "structbreak/simulation.hpp"

namespace structbreak {

/// Gives `visit`, for each date, `panel.with_break` and the units' residuals with no break. A long
/// panel comes as a short one with the same cross-products, so the time is linear in T.
void visit_split_panels(
    const ScaledPanel& panel, const Candidates& dates, const Simulation& simulation,
    const std::function<void(const ScaledPanel& wider, const Matrix& null_residuals)>& visit);

/// The rows of those panels, as a share of the periods.
double split_rows_share(const ScaledPanel& panel);

}  // namespace structbreak
