#pragma once
// Every function that a wrapper can call. The command line, `screen`, `rejection_rate`, the parity
// test and the fuzzer all learn the methods and their options from here.
#include <array>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "analysis/screen.hpp"
#include "bridge/arguments.hpp"
#include "bridge/description.hpp"

namespace structbreak::bridge {

/// The data that a public function takes.
enum class Shape {
  kHelper,  ///< It is not public.
  kLaw,     ///< None: it is a null law.
  kNone,
  kSeries,
  kRegression,
  kPanel,
  kPanelRegression,
  kColumns,
};
constexpr std::array<std::string_view, 8> choice_names(Shape /*tag*/) {
  return {"helper", "law", "none", "series", "regression", "panel", "panel-regression", "columns"};
}

/// The work of a call whose arguments have been read.
using Job = std::function<Record()>;

/// Makes the test that a screen runs from a call's arguments, which hold a placeholder for y. With
/// a `level`, only the decision at that level is wanted. An empty test declines.
using MakeColumnTest = ColumnTest (*)(Arguments& arguments, std::optional<double> level);

struct Entry {
  std::string_view name;
  std::function<Job(Arguments&)> prepare;  ///< Reads every argument, whatever the others are.
  Shape shape = Shape::kHelper;
  std::string_view purpose{};
  Describe describe = nullptr;  ///< Adds to the part of a page that all results share.
  bool screens = false;
  MakeColumnTest batch = nullptr;  ///< Quicker in a screen than a call for each column.

  [[nodiscard]] std::vector<Parameter> parameters() const;
};

using Catalogue = std::vector<Entry>;

const Catalogue& catalogue();

/// @throws InputError if there is none.
const Entry& entry_named(std::string_view name);

}  // namespace structbreak::bridge
