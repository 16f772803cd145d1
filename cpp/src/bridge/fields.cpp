#include "bridge/fields.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/limits.hpp"

namespace structbreak::bridge {
namespace {

std::string shown(const Value& value) {
  if (const auto* word = std::get_if<std::string>(&value)) return text("\"", literal(*word), "\"");
  if (const auto* number = std::get_if<double>(&value)) return text(*number);
  if (const auto* whole = std::get_if<Index>(&value)) return text(*whole);
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "true" : "false";
  return std::holds_alternative<std::monostate>(value) ? "an empty value" : "a collection";
}

template <class T>
const T& expect(std::string_view name, const Value& value, std::string_view kind) {
  const T* held = std::get_if<T>(&value);
  if (held == nullptr) fail(name, " must be ", kind, ", not ", shown(value), ".");
  return *held;
}

}  // namespace

void convert(std::string_view name, const Value& value, bool& target) {
  target = expect<bool>(name, value, "true or false");
}

void convert(std::string_view name, const Value& value, Index& target) {
  // R writes whole numbers as doubles, and so does anyone who types 1e4.
  const auto* number = std::get_if<double>(&value);
  const bool whole =
      number != nullptr && std::abs(*number) <= 0x1p53 && *number == std::floor(*number);
  target = whole ? static_cast<Index>(*number)
                 : expect<Index>(name, value, "a whole number of at most 18 digits");
}

void convert(std::string_view name, const Value& value, double& target) {
  const auto* whole = std::get_if<Index>(&value);
  target = whole != nullptr ? static_cast<double>(*whole) : expect<double>(name, value, "a number");
}

void convert(std::string_view name, const Value& value, std::string& target) {
  target = expect<std::string>(name, value, "text");
}

void convert(std::string_view name, const Value& value, Array& target) {
  target = expect<Array>(name, value, "an array of numbers");
}

void convert(std::string_view name, const Value& value, Record& target) {
  target = expect<Record>(name, value, "a set of named values");
}

void convert(std::string_view name, const Value& value, Vector& target) {
  if (const auto* array = std::get_if<Array>(&value);
      array != nullptr && array->shape.size() == 1) {
    target.resize(array->shape[0]);
    for (Index t = 0; t < target.size(); ++t) target[t] = array->data[t * array->strides[0]];
    return;
  }
  const List elements = elements_of(value);
  target.resize(static_cast<Index>(elements.size()));
  for (Index t = 0; t < target.size(); ++t) convert(name, elements[t], target[t]);
}

void convert(std::string_view name, const Value& value, Matrix& target) {
  const auto& array = expect<Array>(name, value, "a matrix of numbers");
  require(array.shape.size() == 2, name, " must have 2 dimensions, not ", array.shape.size(), ".");
  check_value_count(array.shape[0] * array.shape[1]);
  target.resize(array.shape[0], array.shape[1]);
  for (Index j = 0; j < target.cols(); ++j) {
    for (Index i = 0; i < target.rows(); ++i) {
      target(i, j) = array.data[i * array.strides[0] + j * array.strides[1]];
    }
  }
}

List elements_of(const Value& value) {
  if (const auto* list = std::get_if<List>(&value)) return *list;
  const auto* array = std::get_if<Array>(&value);
  if (array == nullptr || array->shape.size() != 1) return {value};
  List elements;
  for (Index i = 0; i < array->shape[0]; ++i) {
    elements.emplace_back(array->data[i * array->strides[0]]);
  }
  return elements;
}

int choose(std::string_view name, const Value& value,
           const std::vector<std::string_view>& choices) {
  if (const auto* word = std::get_if<std::string>(&value)) {
    std::string lowered = *word;
    for (char& letter : lowered) {
      if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    }
    const auto match = std::find(choices.begin(), choices.end(), lowered);
    if (match != choices.end()) return static_cast<int>(match - choices.begin());
  }
  std::string listed;
  for (const auto choice : choices) listed += text(listed.empty() ? "\"" : ", \"", choice, "\"");
  fail(name, " must be one of ", listed, ", not ", shown(value), ".");
}

PanelView panel_of(const Array& array, std::string_view name) {
  require(array.shape.size() == 2, name,
          " must have a row for each period and a column for each unit, but it has ",
          array.shape.size(), " dimensions.");
  return {array.data, array.shape[0], array.shape[1], array.strides[0], array.strides[1]};
}

const Value* Fields::find(std::string_view name) const {
  for (const auto& [key, value] : *record_) {
    if (key == name) return std::holds_alternative<std::monostate>(value) ? nullptr : &value;
  }
  return nullptr;
}

Fields Fields::part(std::string_view name) const {
  static const Record none;
  const Value* value = find(name);
  // R cannot tell an empty record from an empty list.
  const List* list = std::get_if<List>(value);
  if (value == nullptr || (list != nullptr && list->empty())) return Fields(none);
  return Fields(expect<Record>(name, *value, "a set of named values"));
}

std::vector<Fields> Fields::parts(std::string_view name) const {
  std::vector<Fields> records;
  if (!has(name)) return records;
  for (const Value& element : expect<List>(name, *find(name), "a list")) {
    records.emplace_back(expect<Record>(name, element, "a list of records"));
  }
  return records;
}

}  // namespace structbreak::bridge
