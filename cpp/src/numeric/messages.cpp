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

std::string literal(std::string_view words) {
  std::string doubled;
  for (const char letter : words) doubled.append(letter == '[' ? 2 : 1, letter);
  return doubled;
}

std::string joined(const std::vector<std::string>& items, std::string_view last) {
  std::string list;
  for (std::size_t i = 0; i < items.size(); ++i) {
    list += text(i == 0 ? "" : i + 1 == items.size() ? last : ", ", items[i]);
  }
  return list;
}

std::string counted(std::size_t count, std::string_view noun) {
  return text(count, " ", noun, count == 1 ? "" : "s");
}

void detail::Message::add_mark(std::string_view kind, Index place, std::optional<Index>& first) {
  words += text("[", kind, " ", place + 1, "]");
  if (!first) first = place;
}

std::string abridged(const std::vector<std::string>& items, std::string_view separator) {
  const std::size_t shown = items.size() > 20 ? 5 : items.size();
  std::string all;
  for (std::size_t i = 0; i < shown; ++i) all += text(i > 0 ? separator : "", items[i]);
  return shown < items.size() ? text(all, " and ", items.size() - shown, " more") : all;
}

}  // namespace structbreak
