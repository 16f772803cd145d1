#include "bridge/method_records.hpp"
#include "bridge/shared_options.hpp"
#include "numeric/figures.hpp"
#include "structbreak/multiple_breaks.hpp"

namespace structbreak::bridge {
namespace {

std::optional<Penalty> read_penalty(Arguments& arguments) {
  const Value* given = arguments.number_or_word("penalty");
  if (given == nullptr) return std::nullopt;
  if (const auto* whole = std::get_if<Index>(given)) return Penalty{static_cast<double>(*whole)};
  if (const auto* number = std::get_if<double>(given)) return Penalty{*number};
  const auto* word = std::get_if<std::string>(given);
  require(word != nullptr && *word == "mbic", R"(penalty must be a number, or "mbic".)");
  return Penalty{};
}

/// Without the fields that were not computed, and with the `detail` at which more would be.
Record known_part(const MultipleBreaksResult& result) {
  if (result.detail == Detail::kDates) {
    return {{"method", result.method},
            {"nobs", result.nobs},
            {"break_indices", to_value(result.break_indices)},
            {"next_detail", name_of(Detail::kAnswer)}};
  }
  Record record = record_of(result);
  if (result.detail == Detail::kAll) return record;
  const auto is_unknown = [](const auto& field) {
    constexpr std::array kUnknown{"fits",   "tests",           "selected",       "statistic",
                                  "pvalue", "pvalue_is_bound", "critical_values"};
    return std::count(kUnknown.begin(), kUnknown.end(), field.first) > 0;
  };
  record.erase(std::remove_if(record.begin(), record.end(), is_unknown), record.end());
  record.emplace_back("next_detail", name_of(Detail::kAll));
  return record;
}

Job prepare_multiple_breaks(Arguments& arguments) {
  const auto y = arguments.series("y");
  const auto x = read_regressors(arguments, FixedTerms::kAllowed);
  MultipleBreaksOptions options;
  arguments.read("n_breaks", options.n_breaks);
  arguments.read("max_breaks", options.max_breaks);
  arguments.read("trim", options.trim);
  arguments.read("min_size", options.min_size);
  arguments.read("select", options.select);
  arguments.read("covariance", options.covariance);
  arguments.read("prewhiten", options.prewhiten);
  arguments.read_except("pvalue", options.pvalue, {PValue::kBootstrap, PValue::kAsymptotic});
  arguments.read("level", options.level);
  options.penalty = read_penalty(arguments);
  arguments.read("detail", options.detail);
  options.simulation = arguments.simulation();
  return [=] { return known_part(multiple_breaks(y, *x, options)); };
}

/// For a mean, a row for each regime says it all. A regression lists its dates apart.
void describe_partition(const Fields& result, Description& page) {
  const Table dates = break_date_table(result);
  using Names = std::vector<std::string>;
  if (result.get<Names>("breaking_terms") != Names{"const"} ||
      !result.value_or("fixed_terms", Names()).empty()) {
    page.tables.push_back(dates);
    return describe_coefficients(result, page);
  }
  Table& table = page.tables.emplace_back(level_table(result, "mean"));
  if (dates.rows.empty()) return;
  table.header.push_back(dates.header[1] + " of end");
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    table.rows[i].push_back(i < dates.rows.size() ? dates.rows[i][1] : "");
  }
}

/// The tests have a table, so the headline is the count.
void describe_multiple_breaks(const Fields& result, Description& page) {
  for (const char* heading : {"Statistic", "P-value", "Critical values"})
    page.facts.remove(heading);
  std::vector<std::string> rules;
  const auto decided = result.part("settings").value_or<std::string>("select", "");
  const Fields selected = result.part("selected");
  for (const auto& rule : selected.record()) {
    rules.insert(rule.first == decided ? rules.begin() : rules.end(),
                 text(rule.first, " ", selected.get<Index>(rule.first)));
  }
  const std::string only_rule = result.part("settings").has("penalty") ? "by the penalty"
                                : decided.empty()                      ? "given"
                                                                       : decided;
  page.facts["Breaks"] = text(result.get<std::vector<Index>>("break_indices").size(), " (",
                              rules.empty() ? only_rule : joined(rules), ")");
  describe_partition(result, page);
  const Table ours = break_test_table(result, true, "Bootstrap test");
  page.tables.push_back(ours);
  page.tables.push_back(
      break_test_table(result, false, ours.rows.empty() ? "Test" : "Bai-Perron test"));
  if (!ours.rows.empty()) {
    page.notes.emplace_back(
        "The Bai-Perron tests did not decide the count. They reject too often in short or "
        "persistent samples.");
  }
  page.sentences.remove("Alternative");
  if (page.tables.back().rows.empty()) page.sentences.remove("Null hypothesis");
}

}  // namespace

Table break_test_table(const Fields& result, bool ours, const char* heading) {
  Table table{{heading, "Statistic", "P-value", "5% critical value"}, {}};
  if (!result.has("pvalue")) table.header.resize(2);
  for (const Fields& test : result.parts("tests")) {
    const auto name = test.get<std::string>("name");
    if ((name.rfind("maxLR", 0) == 0) != ours) continue;
    const auto critical = test.value_or("critical_values", std::vector<double>());
    table.rows.push_back({name, figure(test.get<double>("statistic")), pvalue_text(test),
                          critical.size() > 1 ? figure(critical[1], 4) : "-"});
    table.rows.back().resize(table.header.size());
  }
  return table;
}

void put_tests(Record& record, const std::vector<BreakTest>& tests) {
  List rows;
  for (const BreakTest& test : tests) {
    Record row{{"name", test.name}, {"statistic", test.statistic}};
    put_significance(row, test.significance);
    rows.emplace_back(std::move(row));
  }
  record.emplace_back("tests", std::move(rows));
}

Record record_of(const MultipleBreaksResult& result) {
  List fits;
  for (const BreakFit& fit : result.fits) {
    fits.emplace_back(Record{{"break_indices", to_value(fit.break_indices)},
                             {"ssr", fit.ssr},
                             {"bic", fit.bic},
                             {"lwz", fit.lwz}});
  }
  Record selected;
  for (const auto& [rule, count] : result.selected) selected.emplace_back(name_of(rule), count);
  Record record = test_record(result);
  put_terms(record, result.terms);
  put(record, "break_indices", result.break_indices);
  record.emplace_back("fits", std::move(fits));
  put_tests(record, result.tests);
  record.emplace_back("selected", std::move(selected));
  put(record, "regimes", result.regimes);
  put(record, "correlations", result.correlations);
  put(record, "date_laws", result.date_laws);
  return record;
}

void add_multiple_breaks(Catalogue& entries) {
  entries.push_back({"multiple_breaks", prepare_multiple_breaks, Shape::kRegression,
                     "Count, date and test several breaks in a mean or a regression.",
                     describe_multiple_breaks, /*screens=*/true});
}

}  // namespace structbreak::bridge
