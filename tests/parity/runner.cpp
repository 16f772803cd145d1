// Runs calls of the core from standard input, and answers each with a line of JSON.
//
// A call is a function's name and a record. Values are words between spaces:
//   null | true | false | number X | text WORD | list N VALUE... | record N (NAME VALUE)...
//   | array RANK EXTENT... X...   (column-major) | file PATH   (its text)
#include <cmath>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#include "bridge/value.hpp"

namespace {

using structbreak::Index;
using structbreak::bridge::Array;
using structbreak::bridge::List;
using structbreak::bridge::Record;
using structbreak::bridge::Value;

template <class T>
T next() {
  T word{};
  if (!(std::cin >> word)) throw std::runtime_error("The input ends early or is malformed.");
  return word;
}

Array read_array() {
  Array array;
  Index size = 1;
  for (auto rank = next<Index>(); rank > 0; --rank) {
    array.strides.push_back(size);
    size *= array.shape.emplace_back(next<Index>());
  }
  const auto numbers = std::make_shared<std::vector<double>>(size);
  for (double& number : *numbers) number = std::stod(next<std::string>());  // Or "nan".
  array.data = numbers->data();
  array.owner = numbers;
  return array;
}

Value read_value() {
  const auto kind = next<std::string>();
  if (kind == "null") return {};
  if (kind == "true" || kind == "false") return kind == "true";
  if (kind == "number") return next<double>();
  if (kind == "text") return next<std::string>();
  if (kind == "file") {
    std::ifstream file(next<std::string>());
    return std::string(std::istreambuf_iterator<char>(file), {});
  }
  if (kind == "array") return read_array();
  if (kind == "list") {
    List list(next<std::size_t>());
    for (Value& element : list) element = read_value();
    return list;
  }
  if (kind != "record") throw std::runtime_error("There is no kind of value named " + kind + ".");
  Record record(next<std::size_t>());
  for (auto& [name, value] : record) {
    name = next<std::string>();
    value = read_value();
  }
  return record;
}

struct JsonWriter {
  void operator()(std::monostate /*nothing*/) const { std::cout << "null"; }
  void operator()(bool flag) const { std::cout << (flag ? "true" : "false"); }
  void operator()(Index whole) const { std::cout << whole; }
  void operator()(const std::string& text) const { std::cout << std::quoted(text); }

  // Python's spelling of the numbers that JSON lacks.
  void operator()(double number) const {
    if (std::isfinite(number)) {
      std::cout << number;
    } else if (std::isnan(number)) {
      std::cout << "NaN";
    } else {
      std::cout << (number > 0 ? "Infinity" : "-Infinity");
    }
  }

  // The core's arrays are contiguous. They are written flat.
  void operator()(const Array& array) const {
    Index size = 1;
    for (const Index extent : array.shape) size *= extent;
    (*this)(List(array.data, array.data + size));
  }

  void operator()(const List& list) const {
    std::cout << '[';
    for (const Value& element : list) {
      if (&element != list.data()) std::cout << ',';
      std::visit(*this, element.content());
    }
    std::cout << ']';
  }

  void operator()(const Record& record) const {
    std::cout << '{';
    for (const auto& field : record) {
      if (&field != record.data()) std::cout << ',';
      std::cout << std::quoted(field.first) << ':';
      std::visit(*this, field.second.content());
    }
    std::cout << '}';
  }
};

Value answer(const std::string& name, const Record& arguments) {
  try {
    return structbreak::bridge::call(name, arguments);
  } catch (const std::exception& error) {
    return Record{{"error", std::string(error.what())}};
  }
}

}  // namespace

int main() {
  try {
    std::cout << std::setprecision(17);
    for (std::string name; std::cin >> name;) {
      const Value arguments = read_value();
      std::visit(JsonWriter{}, answer(name, std::get<Record>(arguments.content())).content());
      std::cout << '\n' << std::flush;
    }
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
