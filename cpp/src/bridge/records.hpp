#pragma once
// The parts of results, as values.
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "bridge/fields.hpp"
#include "inputs/calendar.hpp"
#include "structbreak/date_interval.hpp"
#include "structbreak/result.hpp"
#include "structbreak/timeline.hpp"

namespace structbreak::bridge {

Value to_value(Value value);
Value to_value(Vector vector);
Value to_value(Matrix matrix);
Value to_value(Path path);
Value to_value(const Regime& regime);
Value to_value(const DateLaw& law);
Value to_value(const DateInterval& interval);

DateLaw date_law_from(const Fields& law);
/// From `times` with their `scale` and any `ties`, or from `texts`, of which `times` are the codes.
Calendar calendar_from(const Fields& given);
/// From the same and any `frequency`; empty without `times`.
Timeline timeline_from(const Fields& given);

template <class Choice, std::enable_if_t<std::is_enum_v<Choice>, int> = 0>
Value to_value(Choice choice) {
  return name_of(choice);
}

template <class T>
Value to_value(std::optional<T> optional) {
  return optional ? to_value(std::move(*optional)) : Value();
}

template <class T>
Value to_value(const std::vector<T>& elements) {
  List list;
  for (const T& element : elements) list.push_back(to_value(element));
  return list;
}

template <class T>
void put(Record& record, const char* name, T field) {
  record.emplace_back(name, to_value(std::move(field)));
}

/// `pvalue`, `pvalue_is_bound` and `critical_values` (at 10%, 5% and 1%; empty with no p-value).
void put_significance(Record& record, const std::optional<Significance>& significance);

/// `method`, `nobs`, `settings` and `notes`.
Record result_record(const Result& result);

/// Those, the significance, `statistic`, `null_hypothesis`, `alternative`, `conclusion`, `verdict`.
Record test_record(const TestResult& result);

}  // namespace structbreak::bridge
