#include "bridge/description.hpp"

#include <algorithm>
#include <cmath>

#include "bridge/records.hpp"
#include "numeric/figures.hpp"

namespace structbreak::bridge {
namespace {

std::string setting_text(const Value& value) {
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "true" : "false";
  if (const auto* whole = std::get_if<Index>(&value)) return text(*whole);
  if (const auto* number = std::get_if<double>(&value)) return figure(*number);
  std::string word;
  convert("A setting", value, word);
  return word;
}

void describe_test(const Fields& result, Description& page) {
  page.facts["Statistic"] = figure(result.get<double>("statistic"));
  if (result.has("pvalue")) {
    page.facts["P-value"] = pvalue_text(result);
    const auto values = result.get<std::vector<double>>("critical_values");
    std::vector<std::string> listed;
    for (std::size_t i = 0; i < std::min(values.size(), kLevels.size()); ++i) {
      if (std::isnan(values[i])) continue;
      listed.push_back(text(figure(values[i], 4), " (", percent(kLevels[i]), ")"));
    }
    if (!listed.empty()) page.facts["Critical values"] = joined(listed);
  }
  page.sentences["Null hypothesis"] = result.get<std::string>("null_hypothesis");
  page.sentences["Alternative"] = result.get<std::string>("alternative");
  page.sentences["Conclusion"] = result.get<std::string>("verdict");
}

double shown_level(const Fields& result) { return result.value_or("confidence_level", 0.95); }

Record headed_record(const Headed& texts) { return {texts.begin(), texts.end()}; }

/// A coefficient and its standard error in each of some columns.
struct TermColumns {
  std::vector<Vector> estimates;
  std::vector<Vector> errors;

  void add(const Fields& part, std::string_view values, std::string_view their_errors) {
    estimates.push_back(part.get<Vector>(values));
    errors.push_back(part.get<Vector>(their_errors));
  }

  [[nodiscard]] std::vector<std::array<std::string, 2>> cells(Index term) const {
    std::vector<std::array<double, 2>> pairs;
    for (std::size_t i = 0; i < estimates.size(); ++i) {
      require(term < std::min(estimates[i].size(), errors[i].size()), "A regime lacks a term.");
      pairs.push_back({estimates[i][term], errors[i][term]});
    }
    return estimate_figures(pairs);
  }

  /// A row for each term, with standard errors beneath, so that many terms stay readable.
  void fill(const std::vector<std::string>& terms, Index first, Table& table) const {
    for (const std::string& term : terms) {
      std::vector<std::string> values{term};
      std::vector<std::string> below{""};
      for (const auto& [value, error] : cells(first++)) {
        values.push_back(value);
        below.push_back(text("(", error, ")"));
      }
      table.rows.insert(table.rows.end(), {values, below});
    }
  }
};

TermColumns regime_columns(const Fields& result) {
  TermColumns columns;
  for (const Fields& regime : result.parts("regimes")) {
    columns.add(regime, "coefficients", "standard_errors");
  }
  return columns;
}

}  // namespace

std::string& Headed::operator[](std::string_view heading) {
  for (auto& [name, words] : *this) {
    if (name == heading) return words;
  }
  return emplace_back(heading, "").second;
}

void Headed::insert_after(std::string_view heading, const std::string& added,
                          const std::string& words) {
  const auto at =
      std::find_if(begin(), end(), [&](const auto& row) { return row.first == heading; });
  emplace(at == end() ? at : at + 1, added, words);
}

void Headed::remove(std::string_view heading) {
  erase(std::remove_if(begin(), end(), [&](const auto& row) { return row.first == heading; }),
        end());
}

Description describe(const Fields& result, Describe own) {
  Description page;
  page.title = result.get<std::string>("method");
  page.notes = result.value_or("notes", page.notes);
  if (result.has("name")) page.facts["Series"] = result.get<std::string>("name");
  const auto nobs = result.get<Index>("nobs");
  page.facts["Observations"] =
      text(nobs, result.value_or("dated", false) ? text(" (", Span{0, nobs - 1}, ")") : "");
  if (result.has("statistic")) describe_test(result, page);
  if (own != nullptr) own(result, page);
  std::vector<std::string> settings;
  for (const auto& [name, value] : result.part("settings").record()) {
    settings.push_back(text(name, "=", setting_text(value)));
  }
  if (!settings.empty()) page.facts["Settings"] = joined(settings);
  return page;
}

Record description_record(const Description& page) {
  List tables;
  for (const Table& table : page.tables) {
    if (table.rows.empty()) continue;
    tables.emplace_back(Record{{"header", to_value(table.header)}, {"rows", to_value(table.rows)}});
  }
  return {{"title", page.title},
          {"facts", headed_record(page.facts)},
          {"tables", std::move(tables)},
          {"sentences", headed_record(page.sentences)},
          {"notes", to_value(page.notes)}};
}

void describe_break_date(const Fields& result, bool given, Description& page) {
  page.facts["Break date"] = text(Date{result.get<Index>("break_index") - 1}, " (",
                                  given ? "given; " : "", "last of the first regime)");
  if (result.has("date_law"))
    page.facts[interval_heading(result)] = law_interval_text(result, result.part("date_law"));
}

std::string interval_heading(const Fields& result) {
  return text(percent(shown_level(result)), " interval");
}

std::string law_interval_text(const Fields& result, const Fields& law) {
  const DateInterval interval = confidence_interval(date_law_from(law), shown_level(result));
  if (law.has("dates") && interval.clipped) {
    return text(Span{interval.low - 1, interval.high - 1}, " (cut at the trimming limit)");
  }
  return interval_text(Fields(std::get<Record>(to_value(interval))));
}

Table break_date_table(const Fields& result) {
  Table dates{{"Break after", interval_heading(result)}, {}};
  for (const Fields& law : result.parts("date_laws")) {
    dates.rows.push_back(
        {text(Date{law.get<Index>("break_index") - 1}), law_interval_text(result, law)});
  }
  return dates;
}

std::string interval_text(const Fields& interval) {
  return text(Span{interval.get<Index>("low") - 1, interval.get<Index>("high") - 1},
              interval.get<bool>("clipped") ? " (cut at the edge of the sample)" : "");
}

Table span_table(const Fields& result) {
  Table table{{"Regime", "Observations"}, {}};
  for (const Fields& regime : result.parts("regimes")) {
    const auto start = regime.get<Index>("start");
    const auto end = regime.get<Index>("end");
    table.rows.push_back({text(Span{start, end - 1}), text(end - start)});
  }
  return table;
}

Table level_table(const Fields& result, const std::string& heading) {
  Table table = span_table(result);
  table.header.insert(table.header.end(), {heading, "std. error"});
  auto row = table.rows.begin();
  for (const auto& cells : regime_columns(result).cells(0)) {
    row->insert(row->end(), cells.begin(), cells.end());
    ++row;
  }
  return table;
}

void describe_coefficients(const Fields& result, Description& page) {
  Table spans = span_table(result);
  Table breaking{{"Breaking (std. error)"}, {}};
  for (std::size_t i = 0; i < spans.rows.size(); ++i) {
    spans.rows[i][0] = text(i + 1, ": ", spans.rows[i][0]);
    breaking.header.push_back(text("Regime ", i + 1));
  }
  TermColumns columns = regime_columns(result);
  if (result.has("differences") && spans.rows.size() == 2) {
    columns.add(result, "differences", "difference_errors");
    breaking.header.emplace_back("Difference");
  }
  const auto terms = result.get<std::vector<std::string>>("breaking_terms");
  columns.fill(terms, 0, breaking);
  columns.estimates.resize(1);
  Table fixed{{"Fixed (std. error)", "All regimes"}, {}};
  columns.fill(result.value_or("fixed_terms", std::vector<std::string>()),
               static_cast<Index>(terms.size()), fixed);
  page.tables.insert(page.tables.end(), {spans, breaking, fixed});
}

std::string pvalue_text(const Fields& test) {
  if (!test.has("pvalue")) return "-";
  return pvalue_figure(test.get<double>("pvalue"), test.value_or("pvalue_is_bound", false));
}

}  // namespace structbreak::bridge
