// What a result of `common_trend_break` computes on request.
#include "bridge/catalogue.hpp"
#include "numeric/figures.hpp"
#include "structbreak/common_trend_break.hpp"

namespace structbreak::bridge {
namespace {

TrendIntervalOptions read_interval_options(Arguments& arguments) {
  TrendIntervalOptions options;
  arguments.read_except("model", options.model, {TrendModel::kLevel});
  arguments.read("trim", options.trim);
  arguments.read("confidence_level", options.confidence_level);
  arguments.read("method", options.method);
  arguments.read("errors", options.errors);
  arguments.read("factors", options.factors);
  arguments.read("n_factors", options.n_factors);
  options.simulation = arguments.simulation();
  return options;
}

Record trend_interval_record(const TrendInterval& interval) {
  Record record = result_record(interval);
  put(record, "interval", static_cast<const DateInterval&>(interval));
  put(record, "break_index", interval.break_index);
  put(record, "ssr", interval.ssr);
  put(record, "errors", interval.errors);
  return record;
}

Job prepare_trend_break_interval(Arguments& arguments) {
  const PanelView y = arguments.panel("y");
  const TrendIntervalOptions options = read_interval_options(arguments);
  // Printing and plotting must not take long.
  const bool for_output = arguments.value_or("for_output", false);
  return [=] {
    require(!for_output || y.periods * y.units <= 200'000, "Above 200,000 values it takes time.");
    return trend_interval_record(trend_break_interval(y, options));
  };
}

Record unit_date_record(const std::optional<UnitDate>& unit) {
  if (!unit) return {{"disagrees", false}};
  const TrendInterval& own = unit->interval;
  return {{"break_index", own.break_index},
          {"low", own.low},
          {"high", own.high},
          {"clipped", own.clipped},
          {"slope_change", unit->slope_change},
          {"errors", name_of(own.errors)},
          {"disagrees", unit->disagrees}};
}

Job prepare_unit_dates(Arguments& arguments) {
  const PanelView y = arguments.panel("y");
  return [y, options = read_interval_options(arguments)] {
    const UnitDatesResult result = unit_trend_breaks(y, options);
    List units;
    for (const auto& unit : result.units) units.emplace_back(unit_date_record(unit));
    Record record = result_record(result);
    put(record, "break_index", result.common.break_index);
    put(record, "ssr", result.common.ssr);
    put(record, "confidence_level", options.confidence_level);
    put(record, "verdict", result.verdict);
    record.emplace_back("common", trend_interval_record(result.common));
    record.emplace_back("units", std::move(units));
    return record;
  };
}

void describe_unit_dates(const Fields& result, Description& page) {
  constexpr std::size_t kMostShown = 50;
  const std::vector<Fields> units = result.parts("units");
  page.facts["Units"] = text(units.size());
  page.facts["Common date"] = text(Date{result.get<Index>("break_index") - 1});
  page.facts[interval_heading(result)] = interval_text(result.part("common").part("interval"));
  Table& table = page.tables.emplace_back(
      Table{{"Unit", "Own date", interval_heading(result), "Slope change", "Disagrees"}, {}});
  for (std::size_t i = 0; i < units.size() && table.rows.size() < kMostShown; ++i) {
    const Fields& unit = units[i];
    const bool disagrees = unit.get<bool>("disagrees");
    if (!unit.has("break_index") || (units.size() > kMostShown && !disagrees)) continue;
    table.rows.push_back({text(UnitName{static_cast<Index>(i)}),
                          text(Date{unit.get<Index>("break_index") - 1}),
                          text(Span{unit.get<Index>("low") - 1, unit.get<Index>("high") - 1}),
                          figure(unit.get<double>("slope_change"), 3), disagrees ? "yes" : ""});
  }
  page.sentences["Conclusion"] = result.get<std::string>("verdict");
  if (units.size() <= kMostShown) return;
  page.notes.push_back(text("The table lists only units that disagree, up to ", kMostShown,
                            ". The field units has them all."));
}

}  // namespace

void add_trend_intervals(Catalogue& entries) {
  entries.push_back({"trend_break_interval", prepare_trend_break_interval});
  entries.push_back({"unit_dates", prepare_unit_dates, Shape::kHelper, {}, describe_unit_dates});
}

}  // namespace structbreak::bridge
