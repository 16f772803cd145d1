#include "bridge/records.hpp"

#include "inputs/rhythm.hpp"
#include "numeric/messages.hpp"

namespace structbreak::bridge {

Value to_value(Value value) { return value; }

Value to_value(Vector vector) {
  const auto owner = std::make_shared<Vector>(std::move(vector));
  return Array{owner->data(), {owner->size()}, {1}, owner};
}

Value to_value(Matrix matrix) {
  const auto owner = std::make_shared<Matrix>(std::move(matrix));
  return Array{owner->data(), {owner->rows(), owner->cols()}, {1, owner->rows()}, owner};
}

Value to_value(Path path) {
  return Record{{"first", path.first}, {"values", to_value(std::move(path.values))}};
}

Value to_value(const Regime& regime) {
  return Record{{"start", regime.start},
                {"end", regime.end},
                {"coefficients", to_value(regime.coefficients)},
                {"standard_errors", to_value(regime.standard_errors)}};
}

Value to_value(const DateLaw& law) {
  Record record{{"break_index", law.break_index},
                {"nobs", law.nobs},
                {"scale", law.scale},
                {"xi", law.xi},
                {"phi", law.phi}};
  if (law.dates.empty()) return record;
  put(record, "dates", law.dates);
  put(record, "ratios", law.ratios);
  put(record, "draws", law.draws);
  return record;
}

Value to_value(const DateInterval& interval) {
  return Record{{"low", interval.low},
                {"high", interval.high},
                {"lower", interval.lower},
                {"upper", interval.upper},
                {"clipped", interval.clipped}};
}

DateLaw date_law_from(const Fields& law) {
  return {law.get<Index>("break_index"),
          law.get<Index>("nobs"),
          law.get<double>("scale"),
          law.get<double>("xi"),
          law.get<double>("phi"),
          law.value_or("dates", std::vector<Index>()),
          law.value_or("ratios", std::vector<double>()),
          law.value_or("draws", std::vector<double>())};
}

Calendar calendar_from(const Fields& given) {
  auto times = given.get<Vector>("times");
  if (given.has("texts")) {
    return calendar_of_texts(given.get<std::vector<std::string>>("texts"), times);
  }
  Calendar calendar{given.get<TimeScale>("scale"), std::move(times),
                    given.value_or("ties", Vector()), given.value_or("per_year", 0.0)};
  require(calendar.ties.size() == 0 || calendar.ties.size() == calendar.size(),
          "The calendar's ties must match its times.");
  return calendar;
}

Timeline timeline_from(const Fields& given) {
  if (!given.has("times")) return {};
  return timeline_of(calendar_from(given), given.value_or<std::optional<double>>("frequency", {}));
}

void put_significance(Record& record, const std::optional<Significance>& significance) {
  record.emplace_back("pvalue", significance ? Value(significance->pvalue) : Value());
  record.emplace_back("pvalue_is_bound", significance && significance->pvalue_is_bound);
  List critical_values;
  if (significance) {
    critical_values.assign(significance->critical_values.begin(),
                           significance->critical_values.end());
  }
  record.emplace_back("critical_values", std::move(critical_values));
}

Record result_record(const Result& result) {
  Record settings;
  for (const auto& [name, setting] : result.settings) {
    settings.emplace_back(name, std::visit([](const auto& held) { return Value(held); }, setting));
  }
  Record record;
  put(record, "method", result.method);
  put(record, "nobs", result.nobs);
  record.emplace_back("settings", std::move(settings));
  put(record, "notes", result.notes);
  return record;
}

Record test_record(const TestResult& result) {
  Record record = result_record(result);
  put(record, "statistic", result.statistic);
  put_significance(record, result.significance);
  put(record, "null_hypothesis", result.null_hypothesis);
  put(record, "alternative", result.alternative);
  put(record, "conclusion", result.conclusion);
  put(record, "verdict", result.verdict);
  return record;
}

}  // namespace structbreak::bridge
