#pragma once
#include <algorithm>
#include <array>
#include <deque>
#include <optional>
#include <string_view>
#include <type_traits>
#include <vector>

#include "bridge/fields.hpp"
#include "bridge/records.hpp"

namespace structbreak::bridge {

/// What a parameter takes.
enum class Kind {
  kFlag,
  kWhole,
  kNumber,
  kChoice,
  kWholes,
  kNumbers,
  kSeries,
  kMatrix,
  kPanel,
  kPanels,
  kOther,
  kChoices,
};
constexpr std::array<std::string_view, 12> choice_names(Kind /*tag*/) {
  return {"flag",   "whole",  "number", "choice", "wholes", "numbers",
          "series", "matrix", "panel",  "panels", "other",  "choices"};
}

struct Parameter {
  std::string_view name;
  Kind kind = Kind::kOther;
  bool required = false;
  Value fallback;
  std::vector<std::string_view> choices;
};

/// The arguments of one call. To read one is to declare it: a function's parameters are listed by
/// letting it read no arguments, and an argument that it leaves unread is an error.
class Arguments {
 public:
  Arguments(const Record& record, const Caller& caller) : given_(record), caller_(caller) {}

  /// Reads nothing, and adds each parameter to `listing`.
  explicit Arguments(std::vector<Parameter>& listing);

  /// Overwrites `target`, which holds the default, if the argument was given.
  template <class T>
  void read(std::string_view name, T& target) {
    if (const Value* value = take(name)) convert(name, *value, target);
    if (listing_ != nullptr) declare(listing_->back(), target);
  }

  /// The same, where the function refuses some of the type's choices.
  template <class Target, class Choice>
  void read_except(std::string_view name, Target& target, std::initializer_list<Choice> refused) {
    read(name, target);
    if (listing_ == nullptr) return;
    auto& choices = listing_->back().choices;
    for (const Choice choice : refused) {
      choices.erase(std::find(choices.begin(), choices.end(), name_of(choice)));
    }
  }

  template <class T>
  [[nodiscard]] T value_or(std::string_view name, T fallback) {
    read(name, fallback);
    return fallback;
  }

  template <class T>
  [[nodiscard]] T required(std::string_view name) {
    T value = value_or(name, T{});
    insist(name);
    return value;
  }

  /// A one-dimensional array, without a copy if it is contiguous. Valid while `*this` lives.
  [[nodiscard]] Eigen::Map<const Vector> series(std::string_view name);

  /// Periods x units arrays, not copied.
  [[nodiscard]] PanelView panel(std::string_view name);
  [[nodiscard]] std::vector<PanelView> panels(std::string_view name);

  /// For the caller to tell apart. Null if it was not given.
  [[nodiscard]] const Value* number_or_word(std::string_view name) {
    return take(name, Kind::kNumber);
  }

  /// A record of any fields.
  [[nodiscard]] Fields fields(std::string_view name);

  /// `replications`, `seed` and `threads`, with the caller's progress callback.
  [[nodiscard]] Simulation simulation();
  /// The same, for a function that sets its own number of draws.
  [[nodiscard]] Simulation seed_and_threads();

  [[nodiscard]] const Caller& caller() const { return caller_; }

  /// @throws InputError if an argument of the call to `function` has not been read.
  void refuse_undeclared(std::string_view function) const;

 private:
  const Value* take(std::string_view name, Kind kind = Kind::kOther);
  void insist(std::string_view name);

  template <class T>
  static void declare(Parameter& parameter, const T& fallback) {
    if constexpr (std::is_enum_v<T>) {
      const auto names = choice_names(fallback);
      parameter.choices.assign(names.begin(), names.end());
    }
    parameter.kind = std::is_enum_v<T>                        ? Kind::kChoice
                     : std::is_same_v<T, bool>                ? Kind::kFlag
                     : std::is_same_v<T, Index>               ? Kind::kWhole
                     : std::is_same_v<T, double>              ? Kind::kNumber
                     : std::is_same_v<T, std::vector<Index>>  ? Kind::kWholes
                     : std::is_same_v<T, std::vector<double>> ? Kind::kNumbers
                     : std::is_same_v<T, Matrix>              ? Kind::kMatrix
                                                              : Kind::kOther;
    if constexpr (std::is_enum_v<T> || std::is_arithmetic_v<T>) {
      parameter.fallback = to_value(fallback);
    }
  }

  template <class Choice, std::enable_if_t<std::is_enum_v<Choice>, int> = 0>
  static void declare(Parameter& parameter, const std::vector<Choice>& /*fallback*/) {
    declare(parameter, Choice{});
    parameter.kind = Kind::kChoices;
    parameter.fallback = Value();
  }

  template <class T>
  static void declare(Parameter& parameter, const std::optional<T>& /*fallback*/) {
    declare(parameter, T{});
    parameter.fallback = Value();
  }

  Fields given_;
  const Caller& caller_;
  std::vector<std::string_view> declared_;
  std::vector<Parameter>* listing_ = nullptr;
  std::deque<Vector> copies_;
};

}  // namespace structbreak::bridge
