#pragma once
#include "numeric/candidates.hpp"
#include "structbreak/panel.hpp"
#include "structbreak/simulation.hpp"
#include "structbreak/trend_model.hpp"

namespace structbreak {

/// The least-squares date and the units' fits there. Everything is in units of y / `scale`.
struct TrendFit {
  TrendModel model;
  Index periods;
  Candidates dates;
  double scale;  ///< A power of two.
  Vector ssr;    ///< At each candidate date.
  Index break_index;
  /// A row for each unit: the coefficients on `trend_columns`.
  Matrix coefficients;
  Vector unit_ssr;  ///< 0 for a unit that fits exactly.

  [[nodiscard]] Vector slope_changes() const { return coefficients.col(2); }
  [[nodiscard]] Vector level_changes() const {
    return model == TrendModel::kDisjoint ? Vector(coefficients.col(3))
                                          : Vector::Zero(coefficients.rows()).eval();
  }
};

/// 1, t, (t - k)+ and, in the disjoint model, 1(t > k).
Matrix trend_columns(TrendModel model, Index periods, Index break_index);

TrendFit fit_trend_break(const PanelView& y, TrendModel model, double trim,
                         const Simulation& simulation);

/// T x N, in the fit's units; 0 for a unit that fits exactly.
Matrix trend_residuals(const PanelView& y, const TrendFit& fit);

}  // namespace structbreak
