#include "bridge/calls.hpp"
#include "bridge/regression_parts.hpp"
#include "bridge/variance_parts.hpp"
#include "structbreak/fluctuation.hpp"

namespace structbreak::bridge {
namespace {

Value call_recursive_residuals(const Arguments& arguments) {
  RecursiveResiduals residuals =
      recursive_residuals(arguments.series("y"), read_regressors(arguments));
  Record record;
  put(record, "values", std::move(residuals.values));
  put(record, "skipped", residuals.skipped);
  return record;
}

Value call_fluctuation(const Arguments& arguments) {
  FluctuationOptions options;
  read_tuning(arguments, options);
  arguments.read("process", options.process);
  arguments.read("variance", options.variance);
  arguments.read("window", options.window);
  arguments.read("pvalue", options.pvalue);
  options.simulation = arguments.simulation();
  FluctuationResult result =
      fluctuation(arguments.series("y"), read_regressors(arguments), options);
  Record record = test_record(result);
  put(record, "path", std::move(result.path));
  put(record, "boundary", std::move(result.boundary));
  return record;
}

}  // namespace

void add_fluctuation_calls(Calls& calls) {
  calls["fluctuation"] = call_fluctuation;
  calls["recursive_residuals"] = call_recursive_residuals;
}

}  // namespace structbreak::bridge
