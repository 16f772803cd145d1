#pragma once
// A checked panel regression with the unit means removed, and its unit-by-unit least-squares fit.
#include <optional>
#include <vector>

#include "structbreak/panel.hpp"

namespace structbreak {

/// Each series is divided by its own power of two, and then loses its mean. Column j N + i of `x`
/// is regressor j of unit i, and the tested regressors come first.
struct ScaledPanel {
  [[nodiscard]] Index periods() const { return y.rows(); }
  [[nodiscard]] Index units() const { return y.cols(); }
  [[nodiscard]] Index regressors() const { return x.cols() / y.cols(); }

  /// One unit as a panel of its own.
  [[nodiscard]] ScaledPanel unit(Index i) const;
  /// With the tested regressors added once more at the end, but zero up to `break_index`.
  [[nodiscard]] ScaledPanel with_break(Index break_index) const;

  Matrix y;
  Matrix x;
  Vector means;  ///< Of the columns of x; zero if they are to be centred.
  std::vector<int> y_exponents;
  std::vector<int> x_exponents;
  Index tested = 0;
  Index first_unit = 0;        ///< For messages.
  std::optional<Index> split;  ///< The break index of `with_break`.
};

/// @throws InputError if the shapes differ or a value is not finite.
ScaledPanel scaled_panel(const PanelView& y, const std::vector<PanelView>& x,
                         const std::vector<PanelView>& fixed, bool center);

struct UnitFits {
  /// Laid out as `ScaledPanel::x`. Within a unit the columns are orthogonal with mean square 1.
  Matrix basis;
  /// Added to a unit's first column, it makes the tested columns span x with its means. One column
  /// carries the whole level, so a high level cannot make them collinear.
  Vector levels;
  Matrix residuals;
};

/// @throws InputError if a regressor is constant or collinear within a unit, or a fit is exact.
UnitFits fit_units(const ScaledPanel& panel);

}  // namespace structbreak
