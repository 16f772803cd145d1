#include "bridge/method_records.hpp"
#include "bridge/shared_options.hpp"
#include "structbreak/regression_break.hpp"

namespace structbreak::bridge {
namespace {

Job prepare_regression_break(Arguments& arguments) {
  const auto y = arguments.series("y");
  const auto x = read_regressors(arguments, FixedTerms::kAllowed);
  RegressionBreakOptions options;
  arguments.read("restrictions", options.restrictions);
  arguments.read("statistic", options.statistic);
  arguments.read("covariance", options.covariance);
  arguments.read_except("kernel", options.kernel, {Kernel::kDaniell});
  arguments.read("b", options.b);
  arguments.read("trim", options.trim);
  if (const auto given = arguments.value_or<std::optional<std::vector<Index>>>("break_index", {})) {
    require(!given->empty(), "The list of known dates is empty. Give a date, or leave it out.");
    options.break_indices = *given;
  }
  arguments.read("pvalue", options.pvalue);
  arguments.read("level", options.level);
  options.simulation = arguments.simulation();
  return [=] { return record_of(regression_break(y, *x, options)); };
}

void describe_regression_break(const Fields& result, Description& page) {
  if (result.has("break_indices")) {
    const auto breaks = result.get<std::vector<Index>>("break_indices");
    std::vector<std::string> dates;
    dates.reserve(breaks.size());
    for (const Index k : breaks) dates.push_back(text(Date{k - 1}));
    page.facts["Break dates"] = text(joined(dates), " (given; each is the last of its regime)");
  } else {
    describe_break_date(result, !result.has("date_law"), page);
  }
  describe_coefficients(result, page);
}

}  // namespace

Record record_of(RegressionBreakResult result) {
  Record record = test_record(result);
  put_terms(record, result.terms);
  put(record, "break_index", result.break_index);
  if (!result.break_indices.empty()) put(record, "break_indices", result.break_indices);
  put(record, "correlations", std::move(result.correlations));
  put(record, "sup_index", result.sup_index);
  put(record, "path", std::move(result.path));
  put(record, "regimes", result.regimes);
  put(record, "differences", result.differences.coefficients);
  put(record, "difference_errors", result.differences.standard_errors);
  put(record, "date_law", result.date_law);
  return record;
}

void add_regression_break(Catalogue& entries) {
  entries.push_back({"regression_break", prepare_regression_break, Shape::kRegression,
                     "Test for one break in the coefficients of a regression, and date it.",
                     describe_regression_break, /*screens=*/true});
}

}  // namespace structbreak::bridge
