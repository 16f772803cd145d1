#pragma once
// Bootstraps of the tests of constant slopes (ours). A draw is the y of a panel with the same x.
#include "panel/constancy_statistic.hpp"

namespace structbreak {

/// The options for the statistic of a draw.
PanelConstancyOptions classical_form(PanelConstancyOptions options);

double constancy_draw_seconds(const ScaledPanel& panel, const PanelConstancyOptions& options);

struct ConstancyLaw {
  Law law;
  Index lags = 0;
};

/// The null law of `published`, the sample's statistic. A large break inflates the HAC covariance,
/// so the sample and the draws are compared by the classical one.
ConstancyLaw constancy_bootstrap_law(const ScaledPanel& panel, const PanelConstancyOptions& options,
                                     double published);

/// Each unit's own p-value, and the adjusted ones. `options` are those for one unit.
void bootstrap_units(const ScaledPanel& panel, const PanelConstancyOptions& options,
                     PanelUnits& units);

}  // namespace structbreak
