#pragma once
// What defines one of `unit_root`'s statistics, and so its null law.
#include <cmath>

#include "fitting/trend_dates.hpp"
#include "structbreak/simulation.hpp"
#include "structbreak/unit_root.hpp"

namespace structbreak {

struct RootDesign {
  TrendShape shape;
  UnitRootMethod method;
  Index breaks;
  Index lags;  ///< Fixed, or the most that the rule tries.
  LagChoice rule;
  bool each_date;
};

struct RootMinimum {
  double statistic = 0;
  Dates dates;
  Index lags = 0;
  Vector path;  ///< With one break.
};

/// `ssr` has a value for 0..`design.lags` lags, every `stride` places. They are on the same `rows`,
/// and have `others` further columns.
Index chosen_lags(const RootDesign& design, const double* ssr, Index stride, Index rows,
                  Index others);

/// The lags of a series, unless they are chosen at each date. A rule is applied to the
/// Dickey-Fuller regression with a trend and no break.
Index lags_of_series(const RootDesign& design, const Vector& y);

/// For t = lags+2..T: 1, t, the lagged differences with y_(t-1) before them or after, and dy_t.
Matrix trend_adf_columns(const Vector& y, Index lags, bool level_first);

}  // namespace structbreak
