#pragma once
// The search for events in a regression, which may have lags of y among its regressors.
#include "report/findings.hpp"

namespace structbreak {

struct RegressionStudy {
  Regressors x;          ///< With the outliers of y taken out of its lags.
  bool dynamic = false;  ///< Whether it has such lags, which leave no unit root to the errors.
  bool walks = false;    ///< Whether it has them and y wanders, so that no test in levels holds.
  Study study;
};

RegressionStudy study_regression(const VectorView& y, Regressors x, const ReportOptions& options);

/// The breaking columns, then the fixed ones.
Matrix all_columns(const Regressors& x, Index nobs);

void rule_out_unit_root(FormContest& contest);

}  // namespace structbreak
