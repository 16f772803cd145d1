#include "bridge/method_records.hpp"
#include "bridge/shared_options.hpp"
#include "numeric/figures.hpp"
#include "structbreak/cointegration_break.hpp"
#include "structbreak/unit_root.hpp"

namespace structbreak::bridge {
namespace {

template <class Options>
void read_root_test_options(Arguments& arguments, Options& options) {
  arguments.read("model", options.model);
  arguments.read("lags", options.lags);
  arguments.read("trim", options.trim);
  arguments.read_except("pvalue", options.pvalue, {PValue::kBootstrap, PValue::kAsymptotic});
  arguments.read("level", options.level);
  options.simulation = arguments.simulation();
}

Record root_test_record(RootTestResult& result) {
  Record record = result_record(result);
  put(record, "statistic", result.statistic);
  put_significance(record, result.significance);
  put(record, "null_hypothesis", result.null_hypothesis);
  put(record, "alternative", result.alternative);
  put(record, "verdict", result.verdict);
  put(record, "path", std::move(result.path));
  put(record, "fitted", std::move(result.fitted));
  return record;
}

Job prepare_unit_root(Arguments& arguments) {
  const auto y = arguments.series("y");
  UnitRootOptions options;
  arguments.read("breaks", options.breaks);
  arguments.read("method", options.method);
  arguments.read("lag_rule", options.lag_rule);
  arguments.read("max_lags", options.max_lags);
  arguments.read("each_date", options.each_date);
  read_root_test_options(arguments, options);
  return [=] {
    UnitRootResult result = unit_root(y, options);
    Record record = root_test_record(result);
    put(record, "break_indices", result.break_indices);
    if (options.breaks == 1) put(record, "break_index", result.break_indices[0]);
    return record;
  };
}

void describe_unit_root(const Fields& result, Description& page) {
  page.facts["Statistic"] += " (small values reject)";
  std::vector<std::string> dates;
  for (const Index index : result.value_or("break_indices", std::vector<Index>())) {
    dates.push_back(text(Date{index - 1}));
  }
  if (!dates.empty()) page.facts["Break allowed after"] = joined(dates, " and ");
}

Job prepare_cointegration_break(Arguments& arguments) {
  const auto y = arguments.series("y");
  const auto x = arguments.value_or("x", Matrix());
  CointegrationOptions options;
  arguments.read("statistic", options.statistic);
  arguments.read("bandwidth", options.bandwidth);
  read_root_test_options(arguments, options);
  return [=] { return record_of(cointegration_break(y, x, options)); };
}

void describe_cointegration_break(const Fields& result, Description& page) {
  page.facts["Statistic"] += " (small values reject)";
  describe_break_date(result, false, page);
  auto terms = result.get<std::vector<std::string>>("breaking_terms");
  for (const auto& term : result.value_or("fixed_terms", std::vector<std::string>()))
    terms.push_back(term);
  Table table{{"Coefficient"}, {}};
  for (const std::string& term : terms) table.rows.push_back({term});
  for (const Fields& regime : result.parts("regimes")) {
    table.header.push_back(text(Span{regime.get<Index>("start"), regime.get<Index>("end") - 1}));
    const auto values = regime.get<std::vector<double>>("coefficients");
    for (std::size_t i = 0; i < terms.size(); ++i) table.rows[i].push_back(figure(values.at(i)));
  }
  page.tables.push_back(std::move(table));
}

}  // namespace

Record record_of(CointegrationResult result) {
  Record record = root_test_record(result);
  put(record, "break_index", result.break_index);
  put_terms(record, result.terms);
  put(record, "regimes", result.regimes);
  return record;
}

void add_unit_roots(Catalogue& entries) {
  entries.push_back({"unit_root", prepare_unit_root, Shape::kSeries,
                     "Test for a unit root around a trend that may break.", describe_unit_root,
                     /*screens=*/true});
  entries.push_back({"cointegration_break", prepare_cointegration_break, Shape::kRegression,
                     "Test for cointegration, by a relation that may shift once.",
                     describe_cointegration_break});
}

}  // namespace structbreak::bridge
