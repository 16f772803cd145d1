#include "numeric/json.hpp"

#include <algorithm>
#include <cmath>
#include <locale>
#include <sstream>

#include "numeric/messages.hpp"

namespace structbreak {
namespace {

constexpr std::string_view kHexDigits = "0123456789abcdef";

/// NaN unless the word is a finite number. A stream ignores the program's locale; strtod does not.
double number_in(const std::string& word) {
  std::istringstream stream(word);
  stream.imbue(std::locale::classic());
  double value = 0;
  stream >> value;
  // Some libraries report a subnormal number as a failure.
  const bool is_read = !stream.fail() || (value != 0 && std::abs(value) < 1);
  return is_read && stream.eof() ? value : std::nan("");
}

void append_utf8(unsigned code, std::string& words) {
  const int further = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  const unsigned lead = further == 0 ? 0 : 0xFF80U >> further;
  words += static_cast<char>((lead | (code >> (6 * further))) & 0xFFU);
  for (int i = further - 1; i >= 0; --i) {
    words += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
  }
}

class JsonParser {
 public:
  explicit JsonParser(std::string_view text) : text_(text) {}

  Json whole() {
    skip("\xEF\xBB\xBF");
    Json found = value(0);
    skip_space();
    expect(at_ == text_.size());
    return found;
  }

 private:
  void expect(bool holds) const {
    require(holds, at_ >= text_.size() ? "its JSON is cut short" : "it is not JSON", " at byte ",
            at_);
  }

  bool skip(std::string_view word) {
    const bool found = text_.substr(at_, word.size()) == word;
    at_ += found ? word.size() : 0;
    return found;
  }

  void skip_space() { at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size()); }

  bool next_is(std::string_view word) {
    skip_space();
    return skip(word);
  }

  char letter() {
    expect(at_ < text_.size());
    return text_[at_++];
  }

  Json value(int depth) {  // NOLINT(misc-no-recursion): the depth is limited.
    constexpr int kDeepest = 20;
    expect(depth < kDeepest);
    Json found;
    if (const bool is_object = next_is("{"); is_object || next_is("[")) {
      const std::string_view end = is_object ? "}" : "]";
      found.type = is_object ? Json::Type::kObject : Json::Type::kList;
      while (!next_is(end)) {
        expect(found.items.empty() || next_is(","));
        if (is_object) found.keys.push_back(key());
        found.items.push_back(value(depth + 1));
      }
    } else if (next_is("\"")) {
      found.type = Json::Type::kText;
      found.words = quoted();
    } else if (const bool yes = next_is("true"); yes || next_is("false")) {
      found.type = Json::Type::kFlag;
      found.number = yes ? 1 : 0;
    } else if (!next_is("null")) {
      const auto end = std::min(text_.find_first_not_of("+-.0123456789eE", at_), text_.size());
      found.type = Json::Type::kNumber;
      found.words = text_.substr(at_, end - at_);
      found.number = number_in(found.words);
      expect(std::isfinite(found.number));
      at_ = end;
    }
    return found;
  }

  std::string key() {
    expect(next_is("\""));
    std::string name = quoted();
    expect(next_is(":"));
    return name;
  }

  std::string quoted() {
    std::string words;
    for (char next = letter(); next != '"'; next = letter()) {
      if (next != '\\') {
        words += next;
      } else if (skip("u")) {
        append_utf8(code_point(), words);
      } else {
        const auto place = std::string_view("\"\\/bfnrt").find(letter());
        expect(place != std::string_view::npos);
        words += std::string_view("\"\\/\b\f\n\r\t")[place];
      }
    }
    return words;
  }

  unsigned code_unit() {
    unsigned code = 0;
    for (int i = 0; i < 4; ++i) {
      const auto digit = std::string_view("0123456789abcdef0123456789ABCDEF").find(letter());
      expect(digit != std::string_view::npos);
      code = 16 * code + static_cast<unsigned>(digit % 16);
    }
    return code;
  }

  unsigned code_point() {
    const unsigned first = code_unit();
    if (first < 0xD800 || first > 0xDFFF) return first;
    expect(first < 0xDC00 && skip("\\u"));
    const unsigned second = code_unit();
    expect(second >= 0xDC00 && second <= 0xDFFF);
    return 0x10000 + ((first - 0xD800) << 10U) + (second - 0xDC00);
  }

  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace

const Json* Json::find(std::string_view key) const {
  const auto place = std::find(keys.begin(), keys.end(), key);
  if (place == keys.end()) return nullptr;
  const Json& item = items[place - keys.begin()];
  return item.type == Type::kNull ? nullptr : &item;
}

Json parse_json(std::string_view text) { return JsonParser(text).whole(); }

std::string json_text(std::string_view words) {
  std::string written = "\"";
  for (const char letter : words) {
    const auto code = static_cast<unsigned char>(letter);
    if (code < 0x20) {
      written += {'\\', 'u', '0', '0', kHexDigits[code / 16], kHexDigits[code % 16]};
      continue;
    }
    if (letter == '"' || letter == '\\') written += '\\';
    written += letter;
  }
  return written + '"';
}

std::string json_number(double value) {
  const std::string shorter = rounded(value, 15);
  return number_in(shorter) == value ? shorter : rounded(value, 17);
}

}  // namespace structbreak
