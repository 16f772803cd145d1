#pragma once
// What the entries of `trend_break` and `variance_break` share.
#include "bridge/catalogue.hpp"

namespace structbreak::bridge {

template <class Options>
void read_count_options(Arguments& arguments, Options& options) {
  arguments.read("trim", options.trim);
  arguments.read("max_breaks", options.max_breaks);
  arguments.read("n_breaks", options.n_breaks);
  arguments.read("level", options.level);
  options.simulation = arguments.simulation();
}

/// `term` names the regimes' one coefficient, and `columns` hold their further figures.
template <class Found>
Record counted_record(Found& result, const char* term, Record columns) {
  Record record = test_record(result);
  put(record, "break_index", result.break_index);
  put(record, "break_indices", result.break_indices);
  put(record, "date_laws", result.date_laws);
  put(record, "path", std::move(result.path));
  put(record, "regimes", result.regimes);
  put(record, "regime_terms", std::vector<std::string>{term});
  record.emplace_back("regime_columns", std::move(columns));
  return record;
}

/// Adds the count, and the regimes' `table` with the intervals of their ends.
inline void describe_counted(const Fields& result, Table table, Description& page) {
  const std::vector<Fields> laws = result.parts("date_laws");
  if (result.part("settings").has("n_breaks")) {
    page.facts.remove("Statistic");
    page.sentences.remove("Null hypothesis");
    page.sentences.remove("Alternative");
  }
  if (result.has("pvalue") || !laws.empty()) page.facts["Breaks"] = text(laws.size());
  page.tables.push_back(std::move(table));
  page.tables.push_back(break_date_table(result));
}

}  // namespace structbreak::bridge
