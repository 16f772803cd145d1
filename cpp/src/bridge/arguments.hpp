#pragma once
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "bridge/value.hpp"
#include "numeric/messages.hpp"
#include "structbreak/types.hpp"

namespace structbreak::bridge {

/// Typed access to the arguments of one call. A value of the wrong type is an InputError.
class Arguments {
 public:
  Arguments(const Record& record, const Progress& progress)
      : record_(record), progress_(progress) {}

  /// The argument, or nullptr if it is absent or null.
  [[nodiscard]] const Value* find(std::string_view name) const;

  /// Overwrites `target` if the argument was given.
  template <class T>
  void read(std::string_view name, T& target) const {
    if (const Value* value = find(name)) convert(name, *value, target);
  }

  template <class T>
  [[nodiscard]] T required(std::string_view name) const {
    require(find(name) != nullptr, name, " is required.");
    T target{};
    read(name, target);
    return target;
  }

  template <class T>
  [[nodiscard]] T value_or(std::string_view name, T fallback) const {
    read(name, fallback);
    return fallback;
  }

  /// A one-dimensional array, without a copy if it is contiguous. Valid while `*this` lives.
  [[nodiscard]] Eigen::Map<const Vector> series(std::string_view name) const;

  /// `replications`, `seed` and `threads`, with the caller's progress callback.
  [[nodiscard]] Simulation simulation() const;

 private:
  static void convert(std::string_view name, const Value& value, bool& target);
  static void convert(std::string_view name, const Value& value, Index& target);
  static void convert(std::string_view name, const Value& value, double& target);
  static void convert(std::string_view name, const Value& value, std::string& target);
  static void convert(std::string_view name, const Value& value, Array& target);
  static void convert(std::string_view name, const Value& value, Record& target);
  static void convert(std::string_view name, const Value& value, Matrix& target);

  template <class T>
  static void convert(std::string_view name, const Value& value, std::optional<T>& target) {
    convert(name, value, target.emplace());
  }

  template <class T>
  static void convert(std::string_view name, const Value& value, std::vector<T>& target) {
    target.clear();
    for (const Value& element : elements_of(value)) convert(name, element, target.emplace_back());
  }

  template <class Choice, std::enable_if_t<std::is_enum_v<Choice>, int> = 0>
  static void convert(std::string_view name, const Value& value, Choice& target) {
    const auto names = choice_names(target);
    target = static_cast<Choice>(choose(name, value, {names.begin(), names.end()}));
  }

  static List elements_of(const Value& value);
  static int choose(std::string_view name, const Value& value,
                    const std::vector<std::string_view>& choices);

  const Record& record_;
  const Progress& progress_;
  mutable std::vector<Vector> copies_;
};

}  // namespace structbreak::bridge
