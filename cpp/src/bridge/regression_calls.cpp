#include "bridge/calls.hpp"
#include "bridge/regression_parts.hpp"
#include "structbreak/regression_break.hpp"

namespace structbreak::bridge {
namespace {

Value call_regression_break(const Arguments& arguments) {
  RegressionBreakOptions options;
  arguments.read("restrictions", options.restrictions);
  arguments.read("statistic", options.statistic);
  arguments.read("covariance", options.covariance);
  arguments.read("kernel", options.kernel);
  arguments.read("b", options.b);
  arguments.read("trim", options.trim);
  arguments.read("break_index", options.break_index);
  arguments.read("pvalue", options.pvalue);
  options.simulation = arguments.simulation();
  RegressionBreakResult result =
      regression_break(arguments.series("y"), read_regressors(arguments), options);
  Record record = test_record(result);
  put_terms(record, result.terms);
  put(record, "break_index", result.break_index);
  put(record, "sup_index", result.sup_index);
  put(record, "path", std::move(result.path));
  put(record, "regimes", result.regimes);
  put(record, "differences", result.differences.coefficients);
  put(record, "difference_errors", result.differences.standard_errors);
  put(record, "date_law", result.date_law);
  return record;
}

}  // namespace

void add_regression_calls(Calls& calls) { calls["regression_break"] = call_regression_break; }

}  // namespace structbreak::bridge
