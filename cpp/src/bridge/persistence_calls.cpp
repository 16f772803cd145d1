#include "bridge/calls.hpp"
#include "bridge/persistence_parts.hpp"
#include "bridge/records.hpp"
#include "structbreak/persistence.hpp"

namespace structbreak::bridge {
namespace {

void read_unit_root_options(const Arguments& arguments, AdfGlsOptions& options) {
  arguments.read("trend", options.trend);
  arguments.read("lags", options.lags);
  arguments.read("max_lags", options.max_lags);
  arguments.read("pvalue", options.pvalue);
  options.simulation = arguments.simulation();
}

Value regime_root_record(const RegimeRoot& regime) {
  Record record;
  put(record, "start", regime.start);
  put(record, "end", regime.end);
  put(record, "root", regime.root);
  put(record, "statistic", regime.statistic);
  put(record, "lags", regime.lags);
  put_significance(record, regime.significance);
  put(record, "ols_pvalue", regime.ols_pvalue);
  return record;
}

Value call_persistence_change(const Arguments& arguments) {
  PersistenceOptions options;
  read_unit_root_options(arguments, options);
  arguments.read("method", options.method);
  arguments.read("break_index", options.break_index);
  arguments.read("direction", options.direction);
  arguments.read("recursive", options.recursive);
  arguments.read("studentize", options.studentize);
  read_lm_options(arguments, options);
  PersistenceResult result = persistence_change(arguments.series("y"), options);
  Record record = test_record(result);
  put(record, "break_index", result.break_index);
  put(record, "direction", result.direction);
  put(record, "tail", text(result.tail == Tail::kUpper ? "upper" : "lower"));
  put(record, "path", std::move(result.path));
  const auto& ratios = result.t_ratios;
  put(record, "t_ratios", ratios ? Value(List{(*ratios)[0], (*ratios)[1]}) : Value());
  List regimes;
  for (const RegimeRoot& regime : result.regimes) regimes.push_back(regime_root_record(regime));
  record.emplace_back("regimes", std::move(regimes));
  return record;
}

Value call_adf_gls(const Arguments& arguments) {
  AdfGlsOptions options;
  read_unit_root_options(arguments, options);
  const AdfGlsResult result = adf_gls(arguments.series("y"), options);
  Record record = result_record(result);
  put(record, "statistic", result.statistic);
  put_significance(record, result.significance);
  put(record, "null_hypothesis", result.null_hypothesis);
  put(record, "alternative", result.alternative);
  put(record, "verdict", result.verdict);
  return record;
}

}  // namespace

void add_persistence_calls(Calls& calls) {
  calls["persistence_change"] = call_persistence_change;
  calls["adf_gls"] = call_adf_gls;
}

}  // namespace structbreak::bridge
