#include "bridge/catalogue.hpp"
#include "bridge/method_records.hpp"
#include "bridge/records.hpp"
#include "bridge/shared_options.hpp"

namespace structbreak::bridge {
namespace {

Job prepare_panel_breaks(Arguments& arguments) {
  const PanelView y = arguments.panel("y");
  const auto x = arguments.panels("x");
  const auto fixed = arguments.panels("fixed");
  PanelBreaksOptions options;
  arguments.read("n_breaks", options.n_breaks);
  arguments.read("max_breaks", options.max_breaks);
  arguments.read("trim", options.trim);
  arguments.read("min_size", options.min_size);
  arguments.read("time_effects", options.time_effects);
  // A wrapper turns names into `averaged`.
  arguments.read("averaged", options.averages);
  if (!arguments.value_or("averages", true)) options.averages.emplace();
  arguments.read("effects", options.effects);
  arguments.read("covariance", options.covariance);
  arguments.read("scale_units", options.scale_units);
  arguments.read_except("pvalue", options.pvalue, {PValue::kBootstrap, PValue::kAsymptotic});
  arguments.read("level", options.level);
  options.simulation = arguments.simulation();
  return [=] { return record_of(panel_breaks(y, x, fixed, options)); };
}

void describe_panel_breaks(const Fields& result, Description& page) {
  const auto units = result.get<Index>("n_units");
  const auto cells = result.get<Index>("n_cells");
  page.facts.insert_after("Observations", "Units", text(units, " (", cells, " cells)"));
  for (const char* heading : {"Statistic", "P-value", "Critical values"})
    page.facts.remove(heading);
  page.facts["Breaks"] = text(result.get<std::vector<Index>>("break_indices").size(),
                              result.part("settings").has("n_breaks") ? " (given)" : "");
  page.tables.push_back(break_date_table(result));
  describe_coefficients(result, page);
  for (Table& table : page.tables) {
    if (table.header.size() == 2 && table.header[0] == "Regime") table.header[1] = "Periods";
  }
  page.tables.push_back(break_test_table(result, false, "Test"));
  page.sentences.remove("Alternative");
  if (page.tables.back().rows.empty()) page.sentences.remove("Null hypothesis");
}

}  // namespace

Record record_of(const PanelBreaksResult& result) {
  List fits;
  for (const PanelPartition& fit : result.fits) {
    fits.emplace_back(Record{{"break_indices", to_value(fit.break_indices)}, {"ssr", fit.ssr}});
  }
  Record record = test_record(result);
  put(record, "n_units", result.n_units);
  put(record, "n_cells", result.n_cells);
  put_terms(record, result.terms);
  put(record, "break_indices", result.break_indices);
  record.emplace_back("fits", std::move(fits));
  put_tests(record, result.tests);
  put(record, "regimes", result.regimes);
  put(record, "date_laws", result.date_laws);
  put(record, "period_slopes", result.period_slopes);
  return record;
}

void add_panel_breaks(Catalogue& entries) {
  entries.push_back({"panel_breaks", prepare_panel_breaks, Shape::kPanelRegression,
                     "Count, date and test breaks in the slopes that a panel's units share.",
                     describe_panel_breaks});
}

}  // namespace structbreak::bridge
