#pragma once
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "structbreak/cointegration_break.hpp"
#include "structbreak/common_trend_break.hpp"
#include "structbreak/find_changes.hpp"
#include "structbreak/mean_shift.hpp"
#include "structbreak/multiple_breaks.hpp"
#include "structbreak/panel_breaks.hpp"
#include "structbreak/panel_constancy.hpp"
#include "structbreak/persistence.hpp"
#include "structbreak/regression_break.hpp"
#include "structbreak/trend_break.hpp"
#include "structbreak/variance_break.hpp"

namespace structbreak {

/// Options of `report`.
struct ReportOptions : FormOptions {
  double level = 0.05;    ///< Of the report as a whole, which shares it among its tests.
  Simulation simulation;  ///< The report sets the replications itself.
};

/// The data that a report gave to a method: without season and outliers, or in differences.
struct Examined {
  Matrix y;               ///< One column, or one for each unit.
  std::vector<Matrix> x;  ///< The regressors, in the shape of y: those tested come first.
  /// For each of those, its place among the caller's regressors, or -1 for time.
  std::vector<Index> columns;
  Index tested = 0;
  Index first = 0;  ///< The caller's observation in the first row.
};

/// A method that a report ran. Its dates and marks count within `data`.
struct Evidence {
  std::string name;
  std::string title;  ///< Empty unless the conclusion rests on it.
  std::variant<ChangesResult, MeanShiftResult, MultipleBreaksResult, RegressionBreakResult,
               TrendTestResult, VarianceBreakResult, AdfGlsResult, CointegrationResult,
               PanelConstancyResult, TrendBreakResult, PanelBreaksResult>
      result;
  Examined data;
};

/// What `report` returns. A panel, or a sample too short to take apart, has no events or fit.
struct ReportResult : Result, Decomposition {
  /// About the level, the slope and the coefficients, as `break_indices` are.
  Conclusion conclusion = Conclusion::kInconclusive;
  std::vector<std::string> findings;    ///< The answer in sentences, the main one first.
  std::vector<Index> variance_indices;  ///< Observations before each change in variance.
  Terms terms;                          ///< If not empty, `regimes` holds these coefficients.
  std::string transform;  ///< "diff" or "logdiff" if the data are stationary only after it.
  std::vector<Evidence> results;
  std::string shown;  ///< With no fit of its own, the result that pictures the answer.
};

/// Finds the form of a series or a regression, runs the tests that fit it, and says what changed.
/// The rules that reconcile the methods are ours.
/// @throws InputError if no method can use the data. One that cannot while others do is a note.
ReportResult report(const VectorView& y, const Regressors& x = {},
                    const ReportOptions& options = {});

/// The same for the slopes of a panel or, with no regressors, for its units' trends. With
/// regressors, NaN marks a missing cell.
ReportResult panel_report(const PanelView& y, const std::vector<PanelView>& x = {},
                          const ReportOptions& options = {});

}  // namespace structbreak
