#include "bridge/method_records.hpp"
#include "bridge/shared_options.hpp"
#include "series/shift_batch.hpp"
#include "structbreak/mean_shift.hpp"

namespace structbreak::bridge {
namespace {

MeanShiftOptions read_mean_shift_options(Arguments& arguments) {
  MeanShiftOptions options;
  arguments.read("statistic", options.statistic);
  arguments.read("variance", options.variance);
  arguments.read("trim", options.trim);
  read_tuning(arguments, options);
  arguments.read("smoothing", options.smoothing);
  arguments.read("b", options.b);
  options.span = read_span(arguments);
  arguments.read("pvalue", options.pvalue);
  arguments.read("level", options.level);
  options.simulation = arguments.simulation();
  return options;
}

Job prepare_mean_shift(Arguments& arguments) {
  const auto y = arguments.series("y");
  return [y, options = read_mean_shift_options(arguments)] {
    return record_of(mean_shift(y, options));
  };
}

void describe_mean_shift(const Fields& result, Description& page) {
  describe_break_date(result, false, page);
  page.tables.push_back(level_table(result, "mean"));
}

ColumnTest mean_shift_batch(Arguments& arguments, std::optional<double> level) {
  const MeanShiftOptions options = read_mean_shift_options(arguments);
  if (options.variance == ShiftVariance::kFixedB) return {};
  return [batch = std::make_shared<ShiftBatch>(options, level)](const VectorView& y) {
    const ShiftSummary summary = batch->run(y);
    return ScreenRow{summary.statistic,
                     summary.pvalue.value_or(kAbsent),
                     summary.draws > 0 ? static_cast<double>(summary.draws) : kAbsent,
                     summary.break_index,
                     summary.shift,
                     summary.conclusion};
  };
}

}  // namespace

Record record_of(MeanShiftResult result) {
  Record record = test_record(result);
  put(record, "break_index", result.break_index);
  put(record, "path", std::move(result.path));
  put(record, "regimes", result.regimes);
  put(record, "date_law", result.date_law);
  return record;
}

void add_mean_shift(Catalogue& entries) {
  entries.push_back({"mean_shift", prepare_mean_shift, Shape::kSeries,
                     "Test for one shift in the mean of a serially correlated series, and date it.",
                     describe_mean_shift, /*screens=*/true, mean_shift_batch});
}

}  // namespace structbreak::bridge
