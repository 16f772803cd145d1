#include "bridge/calls.hpp"
#include "bridge/records.hpp"
#include "bridge/series_parts.hpp"
#include "structbreak/mean_shift.hpp"

namespace structbreak::bridge {
namespace {

Value call_long_run_variance(const Arguments& arguments) {
  LongRunVarianceOptions options;
  read_tuning(arguments, options);
  arguments.read("method", options.method);
  arguments.read("breaks", options.breaks);
  arguments.read("n_breaks", options.n_breaks);
  arguments.read("trim", options.trim);
  arguments.read("prewhiten", options.prewhiten);
  const LongRunVariance result = long_run_variance(arguments.series("y"), options);
  Record record = result_record(result);
  put(record, "value", result.value);
  put(record, "break_indices", result.breaks);
  return record;
}

Value call_mean_shift(const Arguments& arguments) {
  const MeanShiftOptions options = read_mean_shift_options(arguments);
  MeanShiftResult result = mean_shift(arguments.series("y"), options);
  Record record = test_record(result);
  put(record, "break_index", result.break_index);
  put(record, "path", std::move(result.path));
  put(record, "regimes", result.regimes);
  put(record, "date_law", result.date_law);
  return record;
}

}  // namespace

void add_series_calls(Calls& calls) {
  calls["long_run_variance"] = call_long_run_variance;
  calls["mean_shift"] = call_mean_shift;
}

}  // namespace structbreak::bridge
