#pragma once
// The pieces that errors and notes are written from.
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "structbreak/errors.hpp"

namespace structbreak {

/// Marks that a wrapper replaces with the user's labels. Each counts from 0.
struct Observation {
  Index row;
};
struct Regressor {
  Index column;
};
struct Unit {
  Index unit;
};

/// The bare label of an observation or a unit, for a table's cell.
struct Date {
  Index row;
};
struct UnitName {
  Index unit;
};
/// Two observations, as "1871-1898".
struct Span {
  Index first;
  Index last;
};
/// The number of a row of the input.
struct InputRow {
  Index row;
};

/// The user's own text, with each "[" doubled so that a wrapper does not take it for a mark.
std::string literal(std::string_view words);

/// "a, b, c", or with `last` = " and ", "a, b and c".
std::string joined(const std::vector<std::string>& items, std::string_view last = ", ");

/// "1 break", "2 breaks".
std::string counted(std::size_t count, std::string_view noun);

/// A number to `digits` significant digits, whatever the locale.
std::string rounded(double value, int digits = 6);

/// The name of an option's value, as Python and R spell it.
template <class Choice>
std::string name_of(Choice choice) {
  return std::string(choice_names(choice)[static_cast<std::size_t>(choice)]);
}

namespace detail {

struct Message {
  std::string words;
  Position position;  ///< The first mark of each kind.

  void add(std::string_view piece) { words += piece; }
  void add(Observation mark) { add_mark("observation", mark.row, position.row); }
  void add(Regressor mark) { add_mark("regressor", mark.column, position.column); }
  void add(Unit mark) { add_mark("unit", mark.unit, position.unit); }
  void add(InputRow mark) { add_mark("row", mark.row, position.row); }
  void add(UnitName mark) { add_mark("name", mark.unit, position.unit); }
  void add(Date mark) { words += "[date " + std::to_string(mark.row + 1) + "]"; }
  void add(Span mark) {
    words += "[span " + std::to_string(mark.first + 1) + " " + std::to_string(mark.last + 1) + "]";
  }
  void add_mark(std::string_view kind, Index place, std::optional<Index>& first);

  template <class T, std::enable_if_t<std::is_arithmetic_v<T> || std::is_enum_v<T>, int> = 0>
  void add(T piece) {
    if constexpr (std::is_enum_v<T>) {
      words += '"' + name_of(piece) + '"';
    } else if constexpr (std::is_integral_v<T>) {
      words += std::to_string(piece);
    } else {
      words += rounded(piece);
    }
  }
};

}  // namespace detail

/// Joins words, numbers, option values (quoted) and marks.
template <class... Pieces>
std::string text(const Pieces&... pieces) {
  detail::Message message;
  (message.add(pieces), ...);
  return message.words;
}

/// Throws an InputError whose position is that of the marks in its message.
template <class... Pieces>
[[noreturn]] void fail(const Pieces&... pieces) {
  detail::Message message;
  (message.add(pieces), ...);
  throw InputError(message.words, message.position);
}

template <class... Pieces>
void require(bool condition, const Pieces&... pieces) {
  if (!condition) fail(pieces...);
}

/// The items between separators. Of more than twenty, the first few and the number of the others.
std::string abridged(const std::vector<std::string>& items, std::string_view separator);

constexpr const char* kSquaresOutOfRange =
    "The sums of squares are outside the range of floating point in these units. Nothing else is "
    "affected; rescale y to see them.";

}  // namespace structbreak
