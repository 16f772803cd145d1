#include "bridge/method_records.hpp"
#include "bridge/several_breaks.hpp"
#include "numeric/figures.hpp"
#include "structbreak/trend_break.hpp"

namespace structbreak::bridge {
namespace {

Job prepare_trend_break(Arguments& arguments) {
  const auto y = arguments.series("y");
  TrendTestOptions options;
  arguments.read("model", options.model);
  arguments.read("tails", options.tails);
  arguments.read_except("pvalue", options.pvalue, {PValue::kAsymptotic});
  read_count_options(arguments, options);
  return [=] { return record_of(trend_break(y, options), options.model); };
}

void describe_trend_break(const Fields& result, Description& page) {
  Table table = level_table(result, "growth");
  const Fields columns = result.part("regime_columns");
  const auto low = columns.get<std::vector<double>>("growth_low");
  const auto high = columns.get<std::vector<double>>("growth_high");
  const auto steps = columns.value_or("step", std::vector<double>());
  table.header.emplace_back("95% interval");
  if (steps.size() > 1) table.header.emplace_back("step");
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const double reach = high.at(i) - low.at(i);
    const auto ends = estimate_figures({{low[i], 10 * reach}, {high[i], 10 * reach}});
    table.rows[i].push_back(text(ends[0][0], " to ", ends[1][0]));
    if (steps.size() > 1) table.rows[i].push_back(i == 0 ? "" : figure(steps.at(i), 4));
  }
  describe_counted(result, std::move(table), page);
}

}  // namespace

Record record_of(TrendTestResult result, TrendModel model) {
  Record columns;
  put(columns, "growth_low", std::move(result.growth_low));
  put(columns, "growth_high", std::move(result.growth_high));
  if (model != TrendModel::kJoint) put(columns, "step", std::move(result.steps));
  Record record = counted_record(result, "growth", std::move(columns));
  put(record, "fitted", std::move(result.fitted));
  return record;
}

void add_trend_break(Catalogue& entries) {
  entries.push_back({"trend_break", prepare_trend_break, Shape::kSeries,
                     "Test, count and date breaks in a trend, with or without a unit root.",
                     describe_trend_break, /*screens=*/true});
}

}  // namespace structbreak::bridge
