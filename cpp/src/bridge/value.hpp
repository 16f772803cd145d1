#pragma once
// The calling convention that Python and R share. Each language converts its objects to and from
// `Value` once; option names, type checks and result fields are written here for both.
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "structbreak/simulation.hpp"

namespace structbreak::bridge {

/// Numbers in any layout. Arguments borrow the caller's memory; results are column-major and keep
/// theirs alive through `owner`.
struct Array {
  const double* data = nullptr;
  std::vector<Index> shape;
  std::vector<Index> strides;  ///< In elements.
  std::shared_ptr<const void> owner;
};

struct Value;
using List = std::vector<Value>;
using Record = std::vector<std::pair<std::string, Value>>;

/// `std::monostate` is None in Python and NULL in R.
struct Value : std::variant<std::monostate, bool, Index, double, std::string, Array, List, Record> {
  using variant::variant;
  // Out of line: inlining a recursive variant at every use multiplies the compile time.
  Value();
  Value(const Value& other);
  Value(Value&& other) noexcept;
  Value& operator=(const Value& other);
  Value& operator=(Value&& other) noexcept;
  ~Value();

  [[nodiscard]] const variant& content() const { return *this; }
};

/// The language in which advice is spelled.
enum class Language { kCpp, kPython, kR, kCommandLine };

struct Caller {
  Language language = Language::kCpp;
  Progress progress;  ///< A total of 0 only asks whether to go on.
};

/// Runs the function `name` of the catalogue. Arguments that are left out or null keep the core's
/// defaults, and one that the function does not declare is an error.
Value call(std::string_view name, const Record& given, const Caller& caller = {});

}  // namespace structbreak::bridge
