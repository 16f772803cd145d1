#pragma once
// The statistics of constant slopes, and their published laws.
#include <optional>

#include "numeric/candidates.hpp"
#include "panel/scaled_panel.hpp"
#include "structbreak/panel_constancy.hpp"

namespace structbreak {

inline bool uses_wald(const PanelConstancyOptions& options) {
  return options.sup_form == SupForm::kWald;
}
inline bool uses_hac(const PanelConstancyOptions& options) {
  return options.covariance == PanelCovariance::kHac;
}
inline double constancy_trim(const PanelConstancyOptions& options) {
  return options.trim.value_or(0.15);
}
double c_bar_of(const PanelConstancyOptions& options, Index df);

struct ConstancyStatistic {
  double value = 0;
  Path path;
  std::optional<Index> break_index;
  std::optional<double> bandwidth;
};

Candidates constancy_dates(const ScaledPanel& panel, const PanelConstancyOptions& options);

ConstancyStatistic constancy_statistic(const ScaledPanel& panel,
                                       const PanelConstancyOptions& options);

Law constancy_law(Index df, Index periods, const PanelConstancyOptions& options);

}  // namespace structbreak
