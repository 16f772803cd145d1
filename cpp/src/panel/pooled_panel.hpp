#pragma once
// A panel regression whose units share their slopes. It may have any pattern of missing cells.
#include <vector>

#include "structbreak/panel_breaks.hpp"

namespace structbreak {

/// Each variable has a row for each period, is 0 in a missing cell, and is of order 1.
struct PooledPanel {
  Matrix seen;  ///< 1 where y and every regressor are present.
  Matrix y;
  std::vector<Matrix> x;  ///< Those whose slopes break come first.
  Index breaking = 0;
  std::vector<Index> averaged;
  bool time_effects = true;
  double y_scale = 1;  ///< By which the caller's y was divided.
  Vector x_scales;

  [[nodiscard]] Index periods() const { return y.rows(); }
  [[nodiscard]] Index units() const { return y.cols(); }
  [[nodiscard]] Index terms() const { return static_cast<Index>(x.size()); }
  [[nodiscard]] Index cells() const { return static_cast<Index>(seen.sum()); }
  [[nodiscard]] bool is_balanced() const { return cells() == seen.size(); }

  /// The periods [start, end), as a panel of their own.
  [[nodiscard]] PooledPanel between(Index start, Index end) const;

  /// Without the means of its periods, if time effects absorb those. Their size then costs no
  /// digits.
  [[nodiscard]] Matrix centred(const Matrix& variable) const;

  /// What each unit has its own coefficients on: a constant, and then the averages. Those are
  /// about their means, unless `with_levels`.
  [[nodiscard]] Matrix unit_terms(bool with_levels = false) const;
};

/// @throws InputError for unequal shapes, an infinite value, or no complete cell.
PooledPanel pooled_panel(const PanelView& y, const std::vector<PanelView>& x,
                         const std::vector<PanelView>& fixed, const PanelBreaksOptions& options);

/// The units' own terms and any time effects, to be taken out of a variable.
class Nuisance {
 public:
  Nuisance(const PooledPanel& panel, const Matrix& unit_terms);

  /// Replaces a variable, which `PooledPanel::centred` has had, by its residuals.
  void remove_from(Eigen::Ref<Matrix> variable) const;

  /// Orthonormal columns, or zeros, for the terms of one unit.
  [[nodiscard]] auto basis(Index unit) const {
    return bases_.middleCols(is_shared_ ? 0 : unit * width_, width_);
  }
  [[nodiscard]] Index width() const { return width_; }
  [[nodiscard]] Index rank() const { return rank_; }

  /// Turns the period sums of a variable, less its units' terms, into time effects. Empty if there
  /// are none, or if centring has removed them.
  [[nodiscard]] const Matrix& to_time_effects() const { return to_time_effects_; }

 private:
  void remove_unit_terms(Eigen::Ref<Matrix> variable) const;

  bool is_shared_;
  Index width_;
  Index rank_ = 0;
  Matrix bases_;
  Matrix seen_;
  Matrix to_time_effects_;
};

}  // namespace structbreak
