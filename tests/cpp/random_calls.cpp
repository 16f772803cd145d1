#include "random_calls.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <sstream>
#include <utility>

#include "bridge/records.hpp"
#include "numeric/constants.hpp"
#include "numeric/messages.hpp"
#include "numeric/random.hpp"

namespace structbreak::fuzzing {
namespace {

using bridge::Array;
using bridge::List;
using bridge::Record;
using bridge::Value;

/// Each argument is name:kind, or name:choice|choice. Those marked with ! are always given.
const std::map<std::string, std::string>& signatures() {
  static const auto table = [] {
    const std::string tuning =
        " lags:count max_lags:count kernel:bartlett|parzen|qs|daniell bandwidth:real";
    const std::string regression = "!y:series x:matrix fixed:matrix intercept:breaking|fixed|none";
    const std::string roots =
        "!y:series trend:flag lags:count max_lags:count pvalue:simulation|asymptotic|none";
    const std::string lm = " trim:share demeaned:flag quasi_difference:flag thetas:pair";
    const std::string constancy =
        "!y:panel !x:panels fixed:panels statistic:qll|lm|sup sup_form:score|wald trim:share "
        "slopes:heterogeneous|homogeneous|sequential covariance:classical|hac bandwidth:real "
        "diagonal:flag pooled_residuals:flag center:flag c_bar:real pvalue:auto|none";
    const std::string trend = "!y:panel model:joint|disjoint trim:share";
    return std::map<std::string, std::string>{
        {"mean_shift",
         "!y:series statistic:cusum|sup|mean|exp|lm|qll trim:share b:share smoothing:real "
         "variance:ar|kernel|hybrid|nonparametric|null-kernel|iid|self-normalized|fixed-b "
         "pvalue:bootstrap|asymptotic|none" +
             tuning},
        {"long_run_variance",
         "!y:series method:bias-corrected-reciprocal|ar|kernel|hybrid|nonparametric|iid "
         "breaks:dates n_breaks:count trim:share prewhiten:flag smoothing:real" +
             tuning},
        {"regression_break",
         regression + " restrictions:square statistic:sup|mean|exp covariance:hac|white|iid "
                      "kernel:bartlett|parzen|qs b:share trim:share break_index:date "
                      "pvalue:auto|none"},
        {"multiple_breaks",
         regression + " n_breaks:count max_breaks:count trim:share min_size:count prewhiten:flag "
                      "select:sequential|bic|lwz covariance:hac|regime|iid pvalue:auto|none"},
        {"fluctuation", regression + tuning +
                            " process:ols-cusum|cusum-squares|ols-mosum|nyblom window:share "
                            "variance:iid|kernel|ar|gaussian pvalue:auto|none"},
        {"recursive_residuals", regression},
        {"persistence_change",
         roots + lm +
             " method:lksn|ratio|busetti-taylor statistic:exp|avg|inf|sup|mean break_index:date "
             "direction:0to1|1to0 recursive:flag studentize:flag"},
        {"adf_gls", roots},
        {"panel_constancy", constancy},
        {"panel_units", constancy},
        {"common_trend_break", trend},
        {"trend_break_interval",
         trend + " confidence_level:share method:bootstrap|asymptotic factors:flag "
                 "errors:stationary|integrated n_factors:count"},
        {"screen",
         "!y:panel adjust:fdr|holm|none missing:raise|drop "
         "!test:mean_shift|fluctuation|multiple_breaks|persistence_change|adf_gls"},
        {"law",
         "!law:chi_square|sup_wald|mean_wald|exp_wald|cusum|cramer_von_mises|qll|self_normalized|"
         "fixed_b|fixed_b_at|persistence_lm|sequential_f|sup_f|ud_max|wd_max !df:count nobs:date "
         "!trim:share !c_bar:real !b:share !kernel:bartlett|parzen|qs fraction:share trend:flag "
         "statistic:sup|mean|exp|avg|inf !breaks:count !max_breaks:count !level:share "
         "!statistics:pair levels:share"},
        {"date_interval",
         "!break_index:date !nobs:date !scale:real !xi:real !phi:real !confidence_level:share"},
        {"optimal_c_bar", "!df:count"},
        {"constancy_power", "!statistic:qll|lm !c:real !df:count !level:share c_bar:real"},
        {"persistence_power",
         "!c1:real !c2:real !fraction:share !level:share known_date:flag trend:flag "
         "statistic:exp|avg|inf" +
             lm}};
  }();
  return table;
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

  Value value(const std::string& kind) {
    if (kind == "flag") return below(2) == 1;
    if (kind == "count") return whole(1 + below(5));
    if (kind == "date") return whole(below(length_ + 1));
    if (kind == "dates") return List{value("date"), value("date")};
    if (kind == "share") return number(0.002 * static_cast<double>(1 + below(256)));
    if (kind == "real") return number(0.125 * static_cast<double>(1 + below(256)));
    if (kind == "pair") return List{value("real"), number(-0.1 * static_cast<double>(below(256)))};
    if (kind == "series") return bridge::to_value(Vector(columns(length_, 1)));
    if (kind == "matrix") return bridge::to_value(columns(rows(), below(4)));
    if (kind == "square") return bridge::to_value(columns(below(4), below(5)));
    if (kind == "panel") return bridge::to_value(columns(rows(), units_));
    if (kind == "panels") {
      List panels(rarely() ? 0 : 1 + below(2));
      for (Value& panel : panels) panel = value("panel");
      return panels;
    }
    std::vector<std::string> words;
    std::istringstream choices(kind);
    for (std::string word; std::getline(choices, word, '|');) words.push_back(word);
    return among(words);
  }

 private:
  Index rows() { return below(64) == 63 ? length_ + 1 : length_; }

  Index whole(Index usual) {
    if (!rarely()) return usual;
    return among<Index>({0, -1, 12, 40, length_ / 2, length_ - 1, length_, Index{1} << 31U,
                         Index{1} << 62U, PTRDIFF_MAX, PTRDIFF_MIN});
  }

  double number(double usual) {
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
    if (kind == 11) data(first, j) = rarely() ? number(0) : size;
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
      {"Infinite statistics", "statistic"},
      {"fit is exact", "bic"},
      {"fit is exact", "lwz"}};
  std::set<std::string> fields{"scale", "lower", "upper"};  // Of an unbounded interval.
  for (const auto& [name, value] : result) {
    // Without tests there is no statistic.
    if (name == "tests" && std::get<List>(value).empty()) fields.insert("statistic");
    for (const auto& [words, field] : excuses) {
      if (name == "notes" && spelling(value).find(words) != std::string::npos) fields.insert(field);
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
  for (const auto& entry : signatures()) names.push_back(entry.first);
  return names;
}

RandomCall::RandomCall(const std::vector<std::uint8_t>& bytes) {
  Chooser choose(bytes);
  function = choose.among(callable_functions());
  arguments = {{"replications", Index{99}}, {"threads", 1 + choose.below(2)}};
  std::istringstream words(signatures().at(function));
  for (std::string word; words >> word;) {
    const std::size_t start = word[0] == '!' ? 1 : 0;
    const std::size_t colon = word.find(':');
    const std::string kind = word.substr(colon + 1);
    // Most options exclude some others, so few are given at once.
    const Index odds = kind == "matrix" || kind.find('|') != std::string::npos ? 2 : 6;
    if (start == 0 && choose.below(odds) != 1) continue;
    arguments.emplace_back(word.substr(start, colon - start), choose.value(kind));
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
    const Value result = bridge::call(call.function, call.arguments, poll);
    // A screen marks the rows of its bad columns with NaN.
    if (call.function == "screen") return {true, ""};
    return {true, first_fault("", result, excused_fields(std::get<Record>(result)))};
  } catch (const InputError&) {
    return {};
  } catch (const Cancelled&) {
    return {true, ""};
  } catch (const std::exception& error) {
    return {false, error.what()};
  }
}

}  // namespace structbreak::fuzzing
