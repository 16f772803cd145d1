#include "bridge/method_records.hpp"
#include "bridge/several_breaks.hpp"
#include "numeric/figures.hpp"
#include "structbreak/variance_break.hpp"

namespace structbreak::bridge {
namespace {

Job prepare_variance_break(Arguments& arguments) {
  const auto y = arguments.series("y");
  const auto x = arguments.value_or("x", Matrix());
  VarianceBreakOptions options;
  arguments.read("method", options.method);
  arguments.read("pvalue", options.pvalue);
  read_count_options(arguments, options);
  return [=] { return record_of(variance_break(y, x, options), y); };
}

void describe_variance_break(const Fields& result, Description& page) {
  Table table = level_table(result, "std. deviation");
  const auto ratios = result.part("regime_columns").get<std::vector<double>>("ratio");
  if (ratios.size() > 1) {
    table.header.emplace_back("ratio to the last");
    for (std::size_t i = 0; i < table.rows.size(); ++i)
      table.rows[i].push_back(i == 0 ? "" : figure(ratios.at(i), 3));
  }
  describe_counted(result, std::move(table), page);
}

}  // namespace

Record record_of(VarianceBreakResult result, const VectorView& y) {
  const std::vector<Regime>& regimes = result.regimes;
  Vector ratios = Vector::Ones(static_cast<Index>(regimes.size()));
  for (Index i = 1; i < ratios.size(); ++i)
    ratios[i] = regimes[i].coefficients[0] / regimes[i - 1].coefficients[0];
  Record record = counted_record(result, "sd", {{"ratio", to_value(ratios)}});
  put(record, "fitted", Vector(y - result.residuals));
  return record;
}

void add_variance_break(Catalogue& entries) {
  entries.push_back({"variance_break", prepare_variance_break, Shape::kRegression,
                     "Test, count and date breaks in the variance of a series or of residuals.",
                     describe_variance_break, /*screens=*/true});
}

}  // namespace structbreak::bridge
