// A monitor as JSON. The file holds the data and what was simulated; the rest is computed again.
#include <algorithm>
#include <cmath>

#include "monitoring/detector.hpp"
#include "numeric/json.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"

namespace structbreak {
namespace {

constexpr std::string_view kStateKind = "structbreak monitor";
constexpr Index kStateFormat = 1;

template <class Item, class Write>
std::string json_list(const std::vector<Item>& items, const Write& write) {
  std::vector<std::string> written;
  written.reserve(items.size());
  for (const Item& item : items) written.push_back(write(item));
  return "[" + joined(written) + "]";
}

std::string json_setting(const Setting& setting) {
  if (const auto* words = std::get_if<std::string>(&setting)) return json_text(*words);
  if (const auto* whole = std::get_if<Index>(&setting)) return text(*whole);
  if (const auto* flag = std::get_if<bool>(&setting)) return *flag ? "true" : "false";
  const std::string number = json_number(std::get<double>(setting));
  return number.find_first_of(".e") == std::string::npos ? number + ".0" : number;
}

Setting setting_of(const Json& item) {
  constexpr std::size_t kMostDigits = 18;
  if (item.type == Json::Type::kFlag) return item.number != 0;
  if (item.type != Json::Type::kNumber) return item.words;
  if (item.words.find_first_of(".eE") != std::string::npos || item.words.size() > kMostDigits)
    return item.number;
  return static_cast<Index>(std::stoll(item.words));
}

const Json& field(const Json& object, std::string_view key, Json::Type type) {
  const Json* found = object.find(key);
  require(found != nullptr && found->type == type, "it has no valid ", key);
  return *found;
}

double positive_field(const Json& object, std::string_view key) {
  const double value = field(object, key, Json::Type::kNumber).number;
  require(value > 0, "its ", key, " is not positive");
  return value;
}

Index count_field(const Json& object, std::string_view key) {
  const double value = positive_field(object, key);
  require(value <= kMostObservations && value == std::floor(value), "it has no valid ", key);
  return static_cast<Index>(value);
}

Vector numbers_of(const Json& list, std::string_view key) {
  Vector numbers(static_cast<Index>(list.items.size()));
  for (Index t = 0; t < numbers.size(); ++t) {
    require(list.items[t].type == Json::Type::kNumber, "its ", key, " is not all numbers");
    numbers[t] = list.items[t].number;
  }
  return numbers;
}

/// None, or `count` if that is given.
std::vector<std::string> texts_field(const Json& object, std::string_view key,
                                     std::optional<Index> count) {
  std::vector<std::string> texts;
  for (const Json& item : field(object, key, Json::Type::kList).items) texts.push_back(item.words);
  const auto size = static_cast<Index>(texts.size());
  require(size == 0 || size == count.value_or(size), "its ", key, " do not fit its data");
  return texts;
}

Matrix regressors_of(const Json& stored, Index nobs) {
  const std::vector<Json>& columns = field(stored, "x", Json::Type::kList).items;
  for (const Json& column : columns) {
    require(static_cast<Index>(column.items.size()) == nobs, "its x and y differ in length");
  }
  Matrix x(nobs, static_cast<Index>(columns.size()));
  for (Index j = 0; j < x.cols(); ++j) x.col(j) = numbers_of(columns[j], "x");
  return x;
}

MonitorRule rule_of(const Json& stored, Index history) {
  const Json& settings = field(stored, "settings", Json::Type::kObject);
  const auto names = choice_names(MonitorProcess{});
  const auto place =
      std::find(names.begin(), names.end(), field(settings, "process", Json::Type::kText).words) -
      names.begin();
  require(place < static_cast<Index>(names.size()), "it has no valid process");
  require(positive_field(settings, "level") < 1, "it has no valid level");
  MonitorRule rule;
  rule.process = static_cast<MonitorProcess>(place);
  rule.horizon = count_field(settings, "horizon");
  rule.scale = positive_field(settings, "scale");
  rule.critical_value = positive_field(stored, "critical_value");
  if (rule.process == MonitorProcess::kOlsMosum)
    rule.window = window_size(positive_field(settings, "window"), history);
  return rule;
}

Monitor restored(const Json& stored) {
  const Vector y = numbers_of(field(stored, "y", Json::Type::kList), "y");
  const Matrix x = regressors_of(stored, y.size());
  const Index history = count_field(stored, "history");
  require(history <= y.size(), "it lacks a part of its history");
  Monitor state;
  state.rule = rule_of(stored, history);
  const Matrix past = x.topRows(history);
  state.sums = fit_history(y.head(history), past, Design(y.head(history), {past, {}}), state.rule);
  append_rows(y.head(history), past, state);
  state.update(y.tail(y.size() - history), x.bottomRows(y.size() - history));
  state.method = monitor_title(state.rule.process);
  const Json& settings = field(stored, "settings", Json::Type::kObject);
  for (std::size_t i = 0; i < settings.keys.size(); ++i) {
    state.settings.emplace_back(settings.keys[i], setting_of(settings.items[i]));
  }
  state.notes = texts_field(stored, "notes", {});
  state.labels = {field(stored, "name", Json::Type::kText).words,
                  texts_field(stored, "regressors", x.cols()),
                  texts_field(stored, "dates", y.size())};
  return state;
}

}  // namespace

std::string to_json(const Monitor& state) {
  const std::size_t width = state.rule.slopes.size();
  const auto fits = [](const auto& labels, std::size_t count) {
    return labels.empty() || labels.size() == count;
  };
  require(state.x.size() == width * state.y.size() && fits(state.labels.dates, state.y.size()) &&
              fits(state.labels.regressors, width),
          "A monitor's labels need a date for each observation and a name for each regressor, or "
          "none.");
  std::vector<std::vector<double>> columns(width);
  for (std::size_t i = 0; i < state.x.size(); ++i) columns[i % width].push_back(state.x[i]);
  std::vector<std::string> settings;
  for (const auto& [name, setting] : state.settings) {
    settings.push_back(json_text(name) + ": " + json_setting(setting));
  }
  const auto numbers = [](const std::vector<double>& all) { return json_list(all, json_number); };
  const std::vector<std::pair<const char*, std::string>> fields{
      {"kind", json_text(kStateKind)},
      {"format", text(kStateFormat)},
      {"settings", "{" + joined(settings) + "}"},
      {"critical_value", json_number(state.rule.critical_value)},
      {"notes", json_list(state.notes, json_text)},
      {"name", json_text(state.labels.name)},
      {"regressors", json_list(state.labels.regressors, json_text)},
      {"history", text(state.rule.history)},
      {"dates", json_list(state.labels.dates, json_text)},
      {"y", numbers(state.y)},
      {"x", json_list(columns, numbers)}};
  std::string json;
  for (const auto& [name, written] : fields) {
    json += text(json.empty() ? "{" : ",", "\n  ", json_text(name), ": ", written);
  }
  return json + "\n}\n";
}

Monitor monitor_from_json(std::string_view json) {
  Index format = kStateFormat;
  try {
    const Json stored = parse_json(json);
    require(field(stored, "kind", Json::Type::kText).words == kStateKind, "it is of another kind");
    format = count_field(stored, "format");
    if (format == kStateFormat) return restored(stored);
  } catch (const InputError& error) {
    fail("This is no whole state of a monitor (", error.what(),
         "). Restore a copy, or start a new monitor under another name.");
  }
  fail("The monitor was saved in format ", format,
       ", but this version of structbreak reads format ", kStateFormat,
       ". Upgrade structbreak to load it.");
}

}  // namespace structbreak
