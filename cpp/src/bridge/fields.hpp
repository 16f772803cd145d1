#pragma once
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "bridge/value.hpp"
#include "numeric/messages.hpp"
#include "structbreak/panel.hpp"

namespace structbreak::bridge {

// Each accepts either language's way of writing a value. The wrong type is an InputError.
void convert(std::string_view name, const Value& value, bool& target);
void convert(std::string_view name, const Value& value, Index& target);
void convert(std::string_view name, const Value& value, double& target);
void convert(std::string_view name, const Value& value, std::string& target);
void convert(std::string_view name, const Value& value, Array& target);
void convert(std::string_view name, const Value& value, Record& target);
void convert(std::string_view name, const Value& value, Vector& target);
void convert(std::string_view name, const Value& value, Matrix& target);

/// The elements of a list or a vector. A single value is a list of one.
List elements_of(const Value& value);

int choose(std::string_view name, const Value& value, const std::vector<std::string_view>& choices);

template <class Choice, std::enable_if_t<std::is_enum_v<Choice>, int> = 0>
void convert(std::string_view name, const Value& value, Choice& target) {
  const auto names = choice_names(target);
  target = static_cast<Choice>(choose(name, value, {names.begin(), names.end()}));
}

template <class T>
void convert(std::string_view name, const Value& value, std::vector<T>& target) {
  target.clear();
  for (const Value& element : elements_of(value)) convert(name, element, target.emplace_back());
}

template <class T>
void convert(std::string_view name, const Value& value, std::optional<T>& target) {
  convert(name, value, target.emplace());
}

/// A periods x units array, not copied.
PanelView panel_of(const Array& array, std::string_view name);

/// Typed access to a record, which must outlive it.
class Fields {
 public:
  explicit Fields(const Record& record) : record_(&record) {}

  /// The field, or nullptr if it is absent or null.
  [[nodiscard]] const Value* find(std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const { return find(name) != nullptr; }

  template <class T>
  [[nodiscard]] T get(std::string_view name) const {
    require(has(name), name, " is required.");
    return value_or(name, T{});
  }

  template <class T>
  [[nodiscard]] T value_or(std::string_view name, T fallback) const {
    if (const Value* value = find(name)) convert(name, *value, fallback);
    return fallback;
  }

  /// The record in a field; an empty one if there is none.
  [[nodiscard]] Fields part(std::string_view name) const;

  /// The records in a field that is a list of them.
  [[nodiscard]] std::vector<Fields> parts(std::string_view name) const;

  [[nodiscard]] const Record& record() const { return *record_; }

 private:
  const Record* record_;
};

}  // namespace structbreak::bridge
