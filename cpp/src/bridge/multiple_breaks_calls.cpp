#include "bridge/calls.hpp"
#include "bridge/regression_parts.hpp"
#include "structbreak/multiple_breaks.hpp"

namespace structbreak::bridge {
namespace {

List fit_records(const std::vector<BreakFit>& fits) {
  List list;
  for (const BreakFit& fit : fits) {
    list.emplace_back(Record{{"break_indices", to_value(fit.break_indices)},
                             {"ssr", fit.ssr},
                             {"bic", fit.bic},
                             {"lwz", fit.lwz}});
  }
  return list;
}

List break_test_records(const std::vector<BreakTest>& tests) {
  List list;
  for (const BreakTest& test : tests) {
    Record record{{"name", test.name}, {"statistic", test.statistic}};
    put_significance(record, test.significance);
    list.emplace_back(std::move(record));
  }
  return list;
}

Value call_multiple_breaks(const Arguments& arguments) {
  MultipleBreaksOptions options;
  arguments.read("n_breaks", options.n_breaks);
  arguments.read("max_breaks", options.max_breaks);
  arguments.read("trim", options.trim);
  arguments.read("min_size", options.min_size);
  arguments.read("select", options.select);
  arguments.read("covariance", options.covariance);
  arguments.read("prewhiten", options.prewhiten);
  arguments.read("pvalue", options.pvalue);
  options.simulation = arguments.simulation();
  const MultipleBreaksResult result =
      multiple_breaks(arguments.series("y"), read_regressors(arguments), options);
  Record selected;
  for (const auto& [rule, count] : result.selected) selected.emplace_back(name_of(rule), count);
  Record record = test_record(result);
  put_terms(record, result.terms);
  put(record, "break_indices", result.break_indices);
  record.emplace_back("fits", fit_records(result.fits));
  record.emplace_back("tests", break_test_records(result.tests));
  record.emplace_back("selected", std::move(selected));
  put(record, "regimes", result.regimes);
  put(record, "date_laws", result.date_laws);
  return record;
}

}  // namespace

void add_multiple_breaks_calls(Calls& calls) { calls["multiple_breaks"] = call_multiple_breaks; }

}  // namespace structbreak::bridge
