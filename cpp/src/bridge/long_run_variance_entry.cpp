#include "bridge/shared_options.hpp"
#include "numeric/figures.hpp"

namespace structbreak::bridge {
namespace {

Job prepare_long_run_variance(Arguments& arguments) {
  const auto y = arguments.series("y");
  LongRunVarianceOptions options;
  arguments.read("method", options.method);
  arguments.read("breaks", options.breaks);
  arguments.read("n_breaks", options.n_breaks);
  arguments.read("trim", options.trim);
  read_tuning(arguments, options);
  arguments.read("smoothing", options.smoothing);
  arguments.read("prewhiten", options.prewhiten);
  return [=] {
    const LongRunVariance result = long_run_variance(y, options);
    Record record = result_record(result);
    put(record, "value", result.value);
    put(record, "break_indices", result.breaks);
    put(record, "ar_coefficients", result.ar_coefficients);
    put(record, "ar_bias", result.ar_bias);
    return record;
  };
}

void describe_long_run_variance(const Fields& result, Description& page) {
  page.facts["Long-run variance"] = figure(result.get<double>("value"));
  std::vector<std::string> dates;
  for (const Index k : result.get<std::vector<Index>>("break_indices")) {
    dates.push_back(text(Date{k - 1}));
  }
  if (!dates.empty()) page.facts["Mean shifts after"] = joined(dates);
  const auto phi = result.value_or("ar_coefficients", std::vector<double>());
  const auto bias = result.value_or("ar_bias", phi);
  Table& table = page.tables.emplace_back(Table{{"Lag", "AR coefficient", "Estimated bias"}, {}});
  for (std::size_t j = 0; j < std::min(phi.size(), bias.size()); ++j) {
    table.rows.push_back({text(j + 1), fixed_figure(phi[j], 4), fixed_figure(bias[j], 4)});
  }
}

}  // namespace

void add_long_run_variance(Catalogue& entries) {
  entries.push_back(
      {"long_run_variance", prepare_long_run_variance, Shape::kSeries,
       "Estimate the sum of all autocovariances of a series about a mean that may shift.",
       describe_long_run_variance});
}

}  // namespace structbreak::bridge
