#include "bridge/arguments.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/limits.hpp"

namespace structbreak::bridge {
namespace {

std::string shown(const Value& value) {
  if (const auto* word = std::get_if<std::string>(&value)) return text("\"", *word, "\"");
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

const Value* Arguments::find(std::string_view name) const {
  for (const auto& [key, value] : record_) {
    if (key == name) return std::holds_alternative<std::monostate>(value) ? nullptr : &value;
  }
  return nullptr;
}

Eigen::Map<const Vector> Arguments::series(std::string_view name) const {
  const auto array = required<Array>(name);
  require(array.shape.size() == 1, name, " must be one series, but it has ", array.shape.size(),
          " dimensions.");
  const Index length = array.shape[0];
  if (array.strides[0] == 1) return {array.data, length};
  check_length(length, name);
  Vector& copy = copies_.emplace_back(length);
  for (Index t = 0; t < length; ++t) copy[t] = array.data[t * array.strides[0]];
  return {copy.data(), length};
}

Simulation Arguments::simulation() const {
  Simulation simulation;
  read("replications", simulation.replications);
  read("threads", simulation.threads);
  const auto seed = value_or<Index>("seed", 0);
  require(seed >= 0, "seed = ", seed, " must not be negative.");
  simulation.seed = seed;
  simulation.progress = progress_;
  return simulation;
}

void Arguments::convert(std::string_view name, const Value& value, bool& target) {
  target = expect<bool>(name, value, "true or false");
}

void Arguments::convert(std::string_view name, const Value& value, Index& target) {
  // R writes whole numbers as doubles, and so does anyone who types 1e4.
  const auto* number = std::get_if<double>(&value);
  const bool whole =
      number != nullptr && std::abs(*number) <= 0x1p53 && *number == std::floor(*number);
  target = whole ? static_cast<Index>(*number)
                 : expect<Index>(name, value, "a whole number of at most 18 digits");
}

void Arguments::convert(std::string_view name, const Value& value, double& target) {
  const auto* whole = std::get_if<Index>(&value);
  target = whole != nullptr ? static_cast<double>(*whole) : expect<double>(name, value, "a number");
}

void Arguments::convert(std::string_view name, const Value& value, std::string& target) {
  target = expect<std::string>(name, value, "text");
}

void Arguments::convert(std::string_view name, const Value& value, Array& target) {
  target = expect<Array>(name, value, "an array of numbers");
}

void Arguments::convert(std::string_view name, const Value& value, Record& target) {
  target = expect<Record>(name, value, "a set of named values");
}

void Arguments::convert(std::string_view name, const Value& value, Matrix& target) {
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

List Arguments::elements_of(const Value& value) {
  if (const auto* list = std::get_if<List>(&value)) return *list;
  const auto* array = std::get_if<Array>(&value);
  if (array == nullptr || array->shape.size() != 1) return {value};
  List elements;
  for (Index i = 0; i < array->shape[0]; ++i) {
    elements.emplace_back(array->data[i * array->strides[0]]);
  }
  return elements;
}

int Arguments::choose(std::string_view name, const Value& value,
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

}  // namespace structbreak::bridge
