#pragma once
// The GLS fits behind the tests of constant slopes.
#include <optional>

#include "numeric/candidates.hpp"
#include "panel/scaled_panel.hpp"
#include "structbreak/panel_constancy.hpp"

namespace structbreak {

struct PanelScores {
  Matrix values;  ///< A row for each period and a column for each tested slope.
  std::optional<double> bandwidth;
};

/// Roughly, what one fit takes of a core: the units' own, and then the products across units.
double panel_fit_seconds(const ScaledPanel& panel, const PanelConstancyOptions& options);

/// The scores under the null, with the identity as their covariance.
/// @throws InputError if the covariance of the errors or of the scores is singular.
PanelScores standardized_scores(const ScaledPanel& panel, const PanelConstancyOptions& options);

/// The Wald statistic at each date, with the error covariance estimated under a break there.
Vector panel_wald_path(const ScaledPanel& panel, const Candidates& dates,
                       const PanelConstancyOptions& options);

}  // namespace structbreak
