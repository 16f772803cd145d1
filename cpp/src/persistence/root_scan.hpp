#pragma once
#include <array>
#include <optional>

#include "numeric/candidates.hpp"
#include "structbreak/persistence.hpp"

namespace structbreak {

/// A Dickey-Fuller regression in which the lagged level has a coefficient for each regime, and the
/// lagged differences have common ones.
struct RootModel {
  bool trend = false;
  bool demeaned = false;  ///< A constant for each regime.
  /// Detrend afresh at each date by quasi-differences, with 1 - theta / (the regime's length).
  std::optional<Thetas> thetas;
  /// LKSN's form: the second regime has a unit root by assumption, and theta is over T.
  bool first_regime_only = false;
};

struct RootPaths {
  Vector first;   ///< The first regime's t ratio at each date, with the variance RSS / n.
  Vector second;  ///< The second regime's; 0 with `first_regime_only`.
  std::array<double, 2> coefficients{};  ///< The two at the first date.
  double gap_error = 0;                  ///< The standard error of their difference.
};

/// Fits the model at each date, in O(T lags^2) time in all. `u` comes from `anchored`.
/// @throws InputError if a regression is singular or fits exactly.
RootPaths scan_roots(const VectorView& u, const RootModel& model, Index lags,
                     const Candidates& dates);

}  // namespace structbreak
