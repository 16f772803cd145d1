#include "bridge/shared_options.hpp"
#include "structbreak/fluctuation.hpp"

namespace structbreak::bridge {
namespace {

Job prepare_recursive_residuals(Arguments& arguments) {
  const auto y = arguments.series("y");
  return [y, x = read_regressors(arguments, FixedTerms::kNone)] {
    RecursiveResiduals residuals = recursive_residuals(y, *x);
    Record record;
    put(record, "values", std::move(residuals.values));
    put(record, "skipped", residuals.skipped);
    return record;
  };
}

Job prepare_fluctuation(Arguments& arguments) {
  const auto y = arguments.series("y");
  const auto x = read_regressors(arguments, FixedTerms::kNone);
  FluctuationOptions options;
  arguments.read("process", options.process);
  arguments.read("window", options.window);
  arguments.read("variance", options.variance);
  read_tuning(arguments, options);
  arguments.read("pvalue", options.pvalue);
  arguments.read("level", options.level);
  options.simulation = arguments.simulation();
  return [=] {
    FluctuationResult result = fluctuation(y, *x, options);
    Record record = test_record(result);
    put(record, "path", std::move(result.path));
    put(record, "break_index", result.break_index);
    put(record, "boundary", std::move(result.boundary));
    return record;
  };
}

void describe_fluctuation(const Fields& result, Description& page) {
  if (result.has("break_index")) describe_break_date(result, false, page);
}

}  // namespace

void add_fluctuation(Catalogue& entries) {
  entries.push_back({"fluctuation", prepare_fluctuation, Shape::kRegression,
                     "Test that a regression is stable, by CUSUM, MOSUM or Nyblom-Hansen.",
                     describe_fluctuation,
                     /*screens=*/true});
  entries.push_back(
      {"recursive_residuals", prepare_recursive_residuals, Shape::kRegression,
       "The standardised errors of predicting each observation from those before it."});
}

}  // namespace structbreak::bridge
