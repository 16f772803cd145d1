#include "random_calls.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "bridge/catalogue.hpp"
#include "numeric/constants.hpp"
#include "numeric/messages.hpp"
#include "numeric/random.hpp"

namespace structbreak::fuzzing {
namespace {

using bridge::Array;
using bridge::List;
using bridge::Record;
using bridge::Value;

using bridge::Kind;
using bridge::Parameter;

/// The helpers that take only data and numbers. The others read what a wrapper has built.
bool is_fuzzed(const bridge::Entry& entry) {
  return entry.shape != bridge::Shape::kHelper || entry.name == "panel_units" ||
         entry.name == "trend_break_interval" || entry.name == "date_interval" ||
         entry.name == "unit_dates" || entry.name == "report" || entry.name == "panel_report";
}

/// Spends bytes on choices. Zero, and so the end of the bytes, gives the most ordinary one.
class Chooser {
 public:
  explicit Chooser(const std::vector<std::uint8_t>& bytes) : bytes_(bytes) {
    length_ = rarely() ? below(12) : 20 + below(140);
    units_ = rarely() ? below(40) : 1 + below(6);
  }

  Index below(Index count) { return next_ < bytes_.size() ? bytes_[next_++] % count : 0; }
  bool rarely() { return below(8) == 7; }

  template <class T>
  T among(const std::vector<T>& choices) {
    return choices[below(static_cast<Index>(choices.size()))];
  }

  Value value(const Parameter& parameter) {
    switch (parameter.kind) {
      case Kind::kFlag:
        return below(2) == 1;
      case Kind::kWhole:
        return whole();
      case Kind::kNumber:
        return number();
      case Kind::kWholes:
        return List{whole(), whole()};
      case Kind::kNumbers:
        return List{number(), number()};
      case Kind::kSeries:
        return bridge::to_value(Vector(columns(length_, 1)));
      case Kind::kMatrix:
        return bridge::to_value(parameter.name == "restrictions" ? columns(below(4), below(5))
                                                                 : columns(rows(), below(4)));
      case Kind::kPanel:
        return bridge::to_value(columns(rows(), units_));
      case Kind::kPanels: {
        List panels(rarely() ? 0 : 1 + below(2));
        for (Value& panel : panels) panel = bridge::to_value(columns(rows(), units_));
        return panels;
      }
      case Kind::kChoice:
      case Kind::kChoices:
        return std::string(among(parameter.choices));
      default:
        return parameter.name == "test" ? Value(among(callable_functions())) : Value();
    }
  }

 private:
  Index rows() { return below(64) == 63 ? length_ + 1 : length_; }

  /// A count or a date.
  Index whole() {
    const Index usual = below(3) < 2 ? 1 + below(5) : below(length_ + 1);
    if (!rarely()) return usual;
    return among<Index>({0, -1, 12, 40, length_ / 2, length_ - 1, length_, Index{1} << 31U,
                         Index{1} << 62U, PTRDIFF_MAX, PTRDIFF_MIN});
  }

  /// A share, or a number of order 10.
  double number() {
    const auto step = among<double>({0.002, 0.002, 0.002, 0.125, 0.125, -0.1});
    const double usual = step * static_cast<double>(1 + below(256));
    if (!rarely()) return usual;
    return among<double>({0, -1, 0.5, 1, 0.4999999, 0.999999, 1e-9, 1e-300, 5e-324, 1e4, 1e19,
                          1e300, kInfinity, -kInfinity, std::nan("")});
  }

  Matrix columns(Index count, Index width) {
    Matrix data(count, width);
    const bool plain = below(3) == 0;
    RandomStream random(next_, below(256));
    for (Index j = 0; j < width; ++j) {
      random.fill_normal(data.data() + j * count, count);
      for (Index edits = plain || count == 0 ? 0 : below(4); edits > 0; --edits) distort(data, j);
    }
    return data;
  }

  void distort(Matrix& data, Index j) {
    const Index kind = below(12);
    const Index count = data.rows();
    const Index first = below(2) == 0 ? 0 : below(count);
    const Index end = below(2) == 0 ? count : first + 1 + below(count - first);
    const auto size = among<double>({1, 5, 1e4, 1e9, 1e15, 1e150, 1e300, 1e-9, 1e-150, 1e-320});
    if (kind == 11) data(first, j) = rarely() ? number() : size;
    for (Index t = first; t < end; ++t) {
      double& x = data(t, j);
      const double before = t > 0 ? data(t - 1, j) : 0;
      const auto time = static_cast<double>(t);
      const double edited[] = {x + size,
                               x * size,
                               x + before,
                               x - before,
                               x + size * time,
                               size,
                               time,
                               std::round(x),
                               static_cast<double>(t % 2),
                               x + 1.1 * before,
                               data(t, 0),
                               x};
      x = edited[kind];
    }
  }

  const std::vector<std::uint8_t>& bytes_;
  std::size_t next_ = 0;
  Index length_ = 0;
  Index units_ = 0;
};

std::vector<double> numbers_in(const Array& array) {
  Index size = 1;
  for (const Index extent : array.shape) size *= extent;
  return {array.data, array.data + size};
}

std::string spelling(const Value& value) {
  if (std::holds_alternative<std::monostate>(value)) return "None";
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "True" : "False";
  if (const auto* whole = std::get_if<Index>(&value)) return text(*whole);
  if (const auto* number = std::get_if<double>(&value)) return rounded(*number, 17);
  if (const auto* word = std::get_if<std::string>(&value)) return text("'", *word, "'");
  if (const auto* array = std::get_if<Array>(&value)) {
    const std::vector<double> numbers = numbers_in(*array);
    return text("array(", spelling(List(numbers.begin(), numbers.end())), ", float).reshape(",
                spelling(List(array->shape.begin(), array->shape.end())), ", order='F')");
  }
  std::string joined;
  for (const Value& element : std::get<List>(value)) joined += spelling(element) + ", ";
  return "[" + joined + "]";
}

/// The fields that a note allows to be infinite or undefined, by the words that it uses.
std::set<std::string> excused_fields(const Record& result) {
  static const std::multimap<std::string, std::string> excuses{
      {"variance is infinite", "value"},
      {"variance is infinite", "standard_errors"},
      {"very persistent", "critical_values"},
      {"outside the range", "ssr"},
      {"cannot be estimated", "coefficients"},
      {"cannot be estimated", "standard_errors"},
      {"slope is missing", "coefficients"},
      {"slope is missing", "standard_errors"},
      {"Infinite statistics", "statistic"},
      {"no finite ratio", "ratio"},
      {"No test was run", "statistic"},
      {"the test needs", "statistic"},
      {"fit is exact", "bic"},
      {"fit is exact", "lwz"}};
  std::set<std::string> fields{"scale", "lower", "upper"};  // Of an unbounded interval.
  for (const auto& [name, value] : result) {
    // Without tests there is no statistic.
    if (name == "tests" && std::get<List>(value).empty()) fields.insert("statistic");
    for (const auto& [words, field] : excuses) {
      const bool explains = name == "notes" || name == "verdict";
      if (explains && spelling(value).find(words) != std::string::npos) fields.insert(field);
    }
  }
  return fields;
}

std::string first_fault(const std::string& field, const Value& value,
                        const std::set<std::string>& excused) {
  std::string fault;
  const auto check = [&](const std::string& name, const Value& part) {
    if (fault.empty() && excused.count(name) == 0) fault = first_fault(name, part, excused);
  };
  if (const auto* number = std::get_if<double>(&value)) {
    const bool probability = field.rfind("pvalue", 0) == 0;
    if (probability ? !(*number >= 0 && *number <= 1) : !std::isfinite(*number)) {
      return text(field, " is ", *number);
    }
  } else if (const auto* array = std::get_if<Array>(&value)) {
    for (const double element : numbers_in(*array)) check(field, element);
  } else if (const auto* list = std::get_if<List>(&value)) {
    for (const Value& element : *list) check(field, element);
  } else if (const auto* record = std::get_if<Record>(&value)) {
    for (const auto& [name, part] : *record) check(name, part);
  }
  return fault;
}

}  // namespace

std::vector<std::string> callable_functions() {
  std::vector<std::string> names;
  for (const bridge::Entry& entry : bridge::catalogue()) {
    if (is_fuzzed(entry)) names.emplace_back(entry.name);
  }
  return names;
}

RandomCall::RandomCall(const std::vector<std::uint8_t>& bytes) {
  Chooser choose(bytes);
  function = choose.among(callable_functions());
  for (const Parameter& parameter : bridge::entry_named(function).parameters()) {
    const Kind kind = parameter.kind;
    // Most options exclude some others, so few are given at once.
    const Index odds =
        kind == Kind::kMatrix || kind == Kind::kChoice || kind == Kind::kOther ? 2 : 6;
    if (parameter.name == "replications") {
      arguments.emplace_back(parameter.name, Index{99});
    } else if (parameter.name == "threads") {
      arguments.emplace_back(parameter.name, 1 + choose.below(2));
    } else if (parameter.required || (kind == Kind::kPanels && parameter.name == "x") ||
               choose.below(odds) == 1) {
      arguments.emplace_back(parameter.name, choose.value(parameter));
    }
  }
}

std::string RandomCall::spelled() const {
  std::string joined;
  for (const auto& [name, value] : arguments) joined += text(name, "=", spelling(value), ", ");
  return text("call('", function, "', dict(", joined, "))");
}

Outcome attempt(const RandomCall& call) {
  const auto poll = [](Index /*done*/, Index /*total*/) { return false; };
  try {
    const Value result =
        bridge::call(call.function, call.arguments, {bridge::Language::kPython, poll});
    // A screen marks the rows of its bad columns with NaN.
    if (call.function == "screen") return {true, ""};
    std::set<std::string> excused = excused_fields(std::get<Record>(result));
    // A level may be out of a short sample's reach, and a period may have too few units for a
    // slope.
    if (call.function == "end_of_sample") excused.insert("critical_values");
    excused.insert("period_slopes");
    return {true, first_fault("", result, excused)};
  } catch (const InputError&) {
    return {};
  } catch (const Cancelled&) {
    return {true, ""};
  } catch (const std::exception& error) {
    return {false, error.what()};
  }
}

}  // namespace structbreak::fuzzing
