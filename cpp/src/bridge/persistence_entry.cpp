#include "bridge/method_records.hpp"
#include "bridge/shared_options.hpp"
#include "numeric/figures.hpp"
#include "structbreak/persistence.hpp"

namespace structbreak::bridge {
namespace {

void read_unit_root_options(Arguments& arguments, AdfGlsOptions& options) {
  arguments.read("trend", options.trend);
  arguments.read("lags", options.lags);
  arguments.read("max_lags", options.max_lags);
  arguments.read("pvalue", options.pvalue);
  arguments.read("level", options.level);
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

Job prepare_persistence_change(Arguments& arguments) {
  const auto y = arguments.series("y");
  PersistenceOptions options;
  arguments.read("method", options.method);
  arguments.read("statistic", options.statistic);
  read_lm_options(arguments, options);
  arguments.read("break_index", options.break_index);
  arguments.read("direction", options.direction);
  arguments.read("recursive", options.recursive);
  arguments.read("studentize", options.studentize);
  read_unit_root_options(arguments, options);
  return [=] {
    PersistenceResult result = persistence_change(y, options);
    Record record = test_record(result);
    put(record, "break_index", result.break_index);
    put(record, "date_is_given", options.break_index.has_value());
    put(record, "direction", result.direction);
    put(record, "tail", text(result.tail == Tail::kUpper ? "upper" : "lower"));
    put(record, "path", std::move(result.path));
    const auto& ratios = result.t_ratios;
    put(record, "t_ratios", ratios ? Value(List{(*ratios)[0], (*ratios)[1]}) : Value());
    List regimes;
    for (const RegimeRoot& regime : result.regimes) regimes.push_back(regime_root_record(regime));
    record.emplace_back("regimes", std::move(regimes));
    return record;
  };
}

void describe_persistence_change(const Fields& result, Description& page) {
  const bool lower = result.get<std::string>("tail") == "lower";
  page.facts["Statistic"] += lower ? " (small values reject)" : " (large values reject)";
  describe_break_date(result, result.get<bool>("date_is_given"), page);
  const auto direction = result.get<Direction>("direction");
  const bool changed = result.get<Conclusion>("conclusion") == Conclusion::kChange;
  page.facts["Direction"] = text(name_of(direction), " (from ",
                                 direction == Direction::kToUnitRoot ? "stationary to a unit root"
                                                                     : "a unit root to stationary",
                                 changed ? "" : ", if there was a change", ")");
  Table& table = page.tables.emplace_back(span_table(result));
  table.header.insert(table.header.end(), {"Root", "ADF-GLS", "Lags", "P-value", "P (plain ADF)"});
  auto row = table.rows.begin();
  for (const Fields& regime : result.parts("regimes")) {
    const auto cell = [&](const char* name, int decimals) {
      return regime.has(name) ? fixed_figure(regime.get<double>(name), decimals) : "-";
    };
    row->insert(row->end(), {cell("root", 3), cell("statistic", 3), cell("lags", 0),
                             pvalue_text(regime), cell("ols_pvalue", 3)});
    ++row;
  }
}

Job prepare_adf_gls(Arguments& arguments) {
  const auto y = arguments.series("y");
  AdfGlsOptions options;
  read_unit_root_options(arguments, options);
  return [=] { return record_of(adf_gls(y, options)); };
}

void describe_adf_gls(const Fields& /*result*/, Description& page) {
  page.facts["Statistic"] += " (small values reject)";
}

}  // namespace

Record record_of(const AdfGlsResult& result) {
  Record record = result_record(result);
  put(record, "statistic", result.statistic);
  put_significance(record, result.significance);
  put(record, "null_hypothesis", result.null_hypothesis);
  put(record, "alternative", result.alternative);
  put(record, "verdict", result.verdict);
  return record;
}

void add_persistence(Catalogue& entries) {
  entries.push_back(
      {"persistence_change", prepare_persistence_change, Shape::kSeries,
       "Test whether a series changed between a unit root and stationarity, and date the change.",
       describe_persistence_change, /*screens=*/true});
  entries.push_back(
      {"adf_gls", prepare_adf_gls, Shape::kSeries,
       "Test a unit root against stationarity, after detrending by quasi-differences.",
       describe_adf_gls, /*screens=*/true});
}

}  // namespace structbreak::bridge
