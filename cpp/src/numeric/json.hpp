#pragma once
// The little JSON that stored states need, so that the core depends on Eigen alone.
#include <string>
#include <string_view>
#include <vector>

namespace structbreak {

struct Json {
  enum class Type { kNull, kFlag, kNumber, kText, kList, kObject };

  Type type = Type::kNull;
  double number = 0;  ///< 0 or 1 for a flag.
  std::string words;  ///< A text, or a number as it was written.
  std::vector<Json> items;
  std::vector<std::string> keys;  ///< Of an object, one for each item.

  /// The item under `key`, or nullptr if it is absent or null.
  [[nodiscard]] const Json* find(std::string_view key) const;
};

/// @throws InputError, with the place, unless all of `text` is one JSON value.
Json parse_json(std::string_view text);

std::string json_text(std::string_view words);

/// With the digits that give the same double again. It must be finite.
std::string json_number(double value);

}  // namespace structbreak
