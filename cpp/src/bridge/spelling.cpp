#include "bridge/spelling.hpp"

#include <algorithm>
#include <set>

#include "bridge/catalogue.hpp"
#include "numeric/cache.hpp"

namespace structbreak::bridge {
namespace {

constexpr std::string_view kEquals = " = ";

bool is_option(std::string_view name) {
  static const auto& names = lasting([] {
    std::set<std::string_view> all;
    for (const Entry& entry : catalogue()) {
      for (const Parameter& parameter : entry.parameters()) all.insert(parameter.name);
    }
    return all;
  }());
  return names.count(name) > 0;
}

/// The quoted word or the truth value that `rest` starts with. A number needs no respelling.
std::string_view leading_value(std::string_view rest) {
  if (rest.substr(0, 1) == "\"") return rest.substr(0, rest.find('"', 1) + 1);
  for (const std::string_view truth : {"true", "false"}) {
    if (rest.substr(0, truth.size()) == truth) return truth;
  }
  return "";
}

std::string setting(std::string name, std::string_view value, Language language) {
  const bool yes = value == "true";
  const bool truth = yes || value == "false";
  // A number also stands in sentences such as "trim = 0.7 is too large", and is valid as it is.
  if (language == Language::kPython && value.empty()) return text(name, kEquals);
  if (language == Language::kPython)
    return text(name, "=", !truth ? value : yes ? "True" : "False");
  if (language == Language::kR) {
    // R's generic `confint` fixes that name.
    return text(name == "confidence_level" ? "level" : name, kEquals,
                !truth ? value
                : yes  ? "TRUE"
                       : "FALSE");
  }
  std::replace(name.begin(), name.end(), '_', '-');
  if (truth) return text(yes ? "--" : "--no-", name);
  return text("--", name, " ", value.empty() ? value : value.substr(1, value.size() - 2));
}

}  // namespace

std::string spelled(std::string_view sentence, Language language) {
  if (language == Language::kCpp) return std::string(sentence);
  std::string written;
  for (auto at = sentence.find(kEquals); at != std::string::npos; at = sentence.find(kEquals)) {
    const std::string_view before = sentence.substr(0, at);
    const auto start = before.find_last_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") + 1;
    sentence.remove_prefix(at + kEquals.size());
    if (!is_option(before.substr(start))) {
      written += text(before, kEquals);
      continue;
    }
    const std::string_view value = leading_value(sentence);
    written +=
        text(before.substr(0, start), setting(std::string(before.substr(start)), value, language));
    sentence.remove_prefix(value.size());
  }
  return text(written, sentence);
}

}  // namespace structbreak::bridge
