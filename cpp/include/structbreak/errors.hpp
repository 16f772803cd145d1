#pragma once
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>

namespace structbreak {

using Index = std::ptrdiff_t;

/// Where in the input a fault lies, counted from 0.
struct Position {
  std::optional<Index> row;
  std::optional<Index> column;
  std::optional<Index> unit;
};

/// The one exception for bad data or options.
///
/// Messages, like the notes of a result, name places as "[observation 28]", "[regressor 2]" and
/// "[unit 3]", counted from 1. Python and R replace those marks with the user's own labels.
class InputError : public std::invalid_argument {
 public:
  explicit InputError(const std::string& message, const Position& position = {})
      : std::invalid_argument(message), position_(position) {}

  [[nodiscard]] const Position& position() const noexcept { return position_; }

 private:
  Position position_;
};

/// Thrown when the progress callback asks to stop.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("The computation was cancelled.") {}
};

}  // namespace structbreak
