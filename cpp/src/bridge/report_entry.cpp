#include <algorithm>
#include <array>
#include <type_traits>

#include "bridge/catalogue.hpp"
#include "bridge/method_records.hpp"
#include "bridge/records.hpp"
#include "bridge/shared_options.hpp"
#include "numeric/figures.hpp"

namespace structbreak::bridge {
namespace {

/// In the order of `Evidence::result`.
constexpr std::array kEvidenceEntries{
    "find_changes",    "mean_shift",         "multiple_breaks", "regression_break",
    "trend_break",     "variance_break",     "adf_gls",         "cointegration_break",
    "panel_constancy", "common_trend_break", "panel_breaks"};

/// Whether a method was given other data than the report was.
using IsDerived = std::function<bool(const Examined&)>;

Record evidence_record(Evidence evidence, const ReportOptions& options,
                       const IsDerived& is_derived) {
  const Examined& data = evidence.data;
  const auto record_for = [&](auto& result) {
    using Held = std::decay_t<decltype(result)>;
    if constexpr (std::is_same_v<Held, TrendTestResult>) {
      return record_of(std::move(result), TrendModel::kJoint);
    } else if constexpr (std::is_same_v<Held, VarianceBreakResult>) {
      return record_of(std::move(result), data.y.col(0));
    } else if constexpr (std::is_same_v<Held, TrendBreakResult>) {
      return record_of(std::move(result), options.simulation.threads);
    } else {
      return record_of(std::move(result));
    }
  };
  Record record = std::visit(record_for, evidence.result);
  put(record, "is_derived", is_derived(data));
  return {{"name", evidence.name},
          {"title", evidence.title},
          {"entry", std::string(kEvidenceEntries.at(evidence.result.index()))},
          {"record", std::move(record)},
          {"y", to_value(data.y)},
          {"x", to_value(data.x)},
          {"columns", to_value(data.columns)},
          {"tested", data.tested},
          {"first", data.first}};
}

Value unless_empty(const std::string& word) { return word.empty() ? Value() : Value(word); }

Record report_record(ReportResult result, const ReportOptions& options, bool regression,
                     const IsDerived& is_derived) {
  Record record = result_record(result);
  put_decomposition(record, result);
  put_terms(record, result.terms);
  put(record, "has_means", !result.form.trend && !result.form.unit_root && !regression);
  put(record, "conclusion", result.conclusion);
  put(record, "findings", result.findings);
  put(record, "variance_indices", result.variance_indices);
  put(record, "transform", unless_empty(result.transform));
  put(record, "shown", unless_empty(result.shown));
  List results;
  List tests;
  for (Evidence& evidence : result.results) {
    Record held = evidence_record(std::move(evidence), options, is_derived);
    const auto title = Fields(held).get<std::string>("title");
    if (const Fields test = Fields(held).part("record"); !title.empty() && test.has("pvalue")) {
      tests.push_back(
          to_value(std::vector{title, figure(test.get<double>("statistic")), pvalue_text(test)}));
    }
    results.emplace_back(std::move(held));
  }
  record.emplace_back("tests", std::move(tests));
  record.emplace_back("results", std::move(results));
  return record;
}

std::function<ReportOptions()> read_report_options(Arguments& arguments) {
  const auto form = read_form(arguments);
  ReportOptions options;
  arguments.read("level", options.level);
  options.simulation = arguments.seed_and_threads();
  return [=]() mutable {
    static_cast<FormOptions&>(options) = form();
    return options;
  };
}

Job prepare_report(Arguments& arguments) {
  const auto y = arguments.series("y");
  const auto x = read_regressors(arguments, FixedTerms::kNone);
  return [y, x, read = read_report_options(arguments)] {
    const ReportOptions options = read();
    const auto is_derived = [&](const Examined& data) {
      return data.first > 0 || data.y.col(0) != y ||
             static_cast<Index>(data.columns.size()) != x->breaking.cols() ||
             !std::is_sorted(data.columns.begin(), data.columns.end()) ||
             (!data.columns.empty() && data.columns[0] < 0);
    };
    return report_record(report(y, *x, options), options, x->breaking.cols() > 0, is_derived);
  };
}

Job prepare_panel_report(Arguments& arguments) {
  const PanelView y = arguments.panel("y");
  const auto x = arguments.panels("x");
  return [y, x, read = read_report_options(arguments)] {
    const ReportOptions options = read();
    return report_record(panel_report(y, x, options), options, !x.empty(),
                         [](const Examined&) { return true; });
  };
}

/// The coefficients of a regression, or the means of a series about a level.
void describe_regimes(const Fields& result, Description& page) {
  if (!result.value_or("breaking_terms", std::vector<std::string>()).empty())
    return describe_coefficients(result, page);
  const std::vector<Fields> regimes = result.parts("regimes");
  if (regimes.size() < 2 || !result.value_or("has_means", false)) return;
  page.tables.push_back(
      level_table(result, result.value_or("in_logs", false) ? "mean (logs)" : "mean"));
}

/// The wrapper adds `units`, a count, and `regressors`, their names.
void describe_report(const Fields& result, Description& page) {
  if (const auto units = result.value_or<Index>("units", 0); units > 0)
    page.facts["Units"] = text(units);
  const auto regressors = result.value_or("regressors", std::vector<std::string>());
  if (!regressors.empty()) page.facts["Regressors"] = joined(regressors);
  page.facts["Conclusion"] = result.get<std::string>("conclusion");
  std::string& findings = page.facts["Findings"];
  for (const auto& finding : result.get<std::vector<std::string>>("findings")) {
    findings += (findings.empty() ? "" : " ") + finding;
  }
  if (const auto form = result.value_or<std::string>("form", "");
      !form.empty() && !regressors.empty()) {
    page.facts["Errors"] = form;
  }
  page.tables.push_back(event_table(result));
  describe_regimes(result, page);
  page.tables.push_back({{"Test", "Statistic", "P-value"},
                         result.value_or("tests", std::vector<std::vector<std::string>>())});
}

}  // namespace

void add_report(Catalogue& entries) {
  entries.push_back(
      {"report", prepare_report, Shape::kHelper,
       "Run the tests that fit a series, a regression or a panel, and say what they show.",
       describe_report});
  entries.push_back({"panel_report", prepare_panel_report, Shape::kHelper, {}, describe_report});
}

}  // namespace structbreak::bridge
