#include "numeric/messages.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

namespace structbreak {

std::string rounded(double value, int digits) {
  if (std::isnan(value)) return "NaN";
  if (std::isinf(value)) return value > 0 ? "infinity" : "-infinity";
  std::array<char, 40> buffer{};
  const int length = std::snprintf(buffer.data(), buffer.size(), "%.*g", digits, value);
  std::string number(buffer.data(), length);
  std::replace(number.begin(), number.end(), ',', '.');
  return number;
}

void detail::Message::add_mark(std::string_view kind, Index place, std::optional<Index>& first) {
  words += text("[", kind, " ", place + 1, "]");
  if (!first) first = place;
}

}  // namespace structbreak
