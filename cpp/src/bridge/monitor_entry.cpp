// A wrapper keeps a monitor's rule and sums, which are small, and the observations itself.
#include "bridge/catalogue.hpp"
#include "bridge/records.hpp"
#include "inputs/continuation.hpp"
#include "monitoring/detector.hpp"
#include "numeric/figures.hpp"
#include "numeric/limits.hpp"
#include "structbreak/distributions.hpp"
#include "structbreak/end_of_sample.hpp"

namespace structbreak::bridge {
namespace {

Vector as_vector(const std::vector<double>& values) {
  return Vector::Map(values.data(), static_cast<Index>(values.size()));
}

std::vector<double> doubles_in(const Fields& fields, std::string_view name) {
  const auto values = fields.value_or(name, Vector());
  return {values.data(), values.data() + values.size()};
}

Record rule_record(const MonitorRule& rule) {
  return {{"process", name_of(rule.process)},
          {"history", rule.history},
          {"horizon", rule.horizon},
          {"window", rule.window},
          {"scale", rule.scale},
          {"critical_value", rule.critical_value},
          {"mean", rule.mean},
          {"centres", to_value(rule.centres)},
          {"slopes", to_value(rule.slopes)},
          {"whitening", to_value(rule.whitening)}};
}

MonitorRule rule_from(const Fields& rule) {
  return {rule.get<MonitorProcess>("process"),
          rule.get<Index>("history"),
          rule.get<Index>("horizon"),
          rule.get<Index>("window"),
          rule.get<double>("scale"),
          rule.get<double>("critical_value"),
          rule.get<double>("mean"),
          rule.get<Vector>("centres"),
          rule.get<Vector>("slopes"),
          rule.get<Matrix>("whitening")};
}

Record sums_record(const MonitorSums& sums) {
  return {{"count", sums.count},
          {"sum", sums.sum},
          {"least", sums.least},
          {"greatest", sums.greatest},
          {"regressors", to_value(sums.regressors)},
          {"window", to_value(as_vector(sums.window))},
          {"lower_hull", to_value(as_vector(sums.lower_hull))},
          {"upper_hull", to_value(as_vector(sums.upper_hull))},
          {"alarm_index", to_value(sums.alarm_index)},
          {"break_index", to_value(sums.break_index)}};
}

MonitorSums sums_from(const Fields& sums) {
  return {sums.get<Index>("count"),
          sums.get<double>("sum"),
          sums.get<double>("least"),
          sums.get<double>("greatest"),
          sums.get<Vector>("regressors"),
          doubles_in(sums, "window"),
          doubles_in(sums, "lower_hull"),
          doubles_in(sums, "upper_hull"),
          sums.value_or<std::optional<Index>>("alarm_index", {}),
          sums.value_or<std::optional<Index>>("break_index", {})};
}

Record state_record(const Monitor& state) {
  Record record = result_record(state);
  record.emplace_back("rule", rule_record(state.rule));
  record.emplace_back("sums", sums_record(state.sums));
  put(record, "path", as_vector(state.path));
  put(record, "boundary", as_vector(state.boundary));
  return record;
}

Job prepare_monitor(Arguments& arguments) {
  const auto y = arguments.series("y");
  const auto x = arguments.value_or("x", Matrix());
  MonitorOptions options;
  arguments.read("horizon", options.horizon);
  arguments.read("level", options.level);
  arguments.read("process", options.process);
  arguments.read("window", options.window);
  options.simulation = arguments.simulation();
  return [=] { return state_record(monitor(y, x, options)); };
}

Job prepare_monitor_update(Arguments& arguments) {
  const Fields rule = arguments.fields("rule");
  const Fields before = arguments.fields("sums");
  const auto y = arguments.series("y");
  return [=, x = arguments.value_or("x", Matrix())] {
    MonitorSums sums = sums_from(before);
    MonitorSteps steps = advance(rule_from(rule), sums, y, x);
    return Record{{"sums", sums_record(sums)},
                  {"path", to_value(std::move(steps.path))},
                  {"boundary", to_value(std::move(steps.boundary))}};
  };
}

Settings settings_from(const Fields& settings) {
  Settings found;
  for (const auto& [name, value] : settings.record()) {
    if (const auto* whole = std::get_if<Index>(&value)) found.emplace_back(name, *whole);
    if (const auto* number = std::get_if<double>(&value)) found.emplace_back(name, *number);
    if (const auto* words = std::get_if<std::string>(&value)) found.emplace_back(name, *words);
  }
  return found;
}

/// `state` has the rule, the settings, the notes and the labels; y and x are all the observations.
Job prepare_monitor_to_json(Arguments& arguments) {
  const Fields given = arguments.fields("state");
  const auto y = arguments.series("y");
  return [=, x = arguments.value_or("x", Matrix())] {
    using Texts = std::vector<std::string>;
    Monitor state;
    state.rule = rule_from(given.part("rule"));
    state.settings = settings_from(given.part("settings"));
    state.notes = given.value_or("notes", Texts());
    state.labels = {given.value_or<std::string>("name", ""), given.value_or("regressors", Texts()),
                    given.value_or("dates", Texts())};
    append_rows(y, x, state);
    return Record{{"json", to_json(state)}};
  };
}

Job prepare_monitor_from_json(Arguments& arguments) {
  return [json = arguments.required<std::string>("json")] {
    const Monitor state = monitor_from_json(json);
    Record record = state_record(state);
    // Their marks can only be resolved once the dates have been read.
    put(record, "stored_notes", state.notes);
    put(record, "y", as_vector(state.y));
    put(record, "x",
        Matrix(Matrix::Map(state.x.data(), state.rule.slopes.size(), state.nobs).transpose()));
    put(record, "name", state.labels.name);
    put(record, "regressors", state.labels.regressors);
    put(record, "dates", state.labels.dates);
    return record;
  };
}

/// For new observations that come without their dates.
Job prepare_later_times(Arguments& arguments) {
  const Fields calendar = arguments.fields("calendar");
  return [=, steps = arguments.required<Index>("steps")] {
    check_length(steps, "The new y");
    require(steps >= 1, "steps must be 1 or more.");
    return Record{{"times", to_value(later_times(calendar_from(calendar), steps))}};
  };
}

void describe_monitor(const Fields& result, Description& page) {
  const MonitorRule rule = rule_from(result.part("rule"));
  const MonitorSums sums = sums_from(result.part("sums"));
  const auto stretch = [&](Index first, Index count) {
    const bool is_shown = count > 0 && result.value_or("dated", false);
    const auto dates = count == 1 ? text(Date{first}) : text(Span{first, first + count - 1});
    return is_shown ? text(" (", dates, ")") : "";
  };
  page.facts.remove("Observations");
  page.facts["History"] = text(rule.history, stretch(0, rule.history));
  page.facts["Watched"] = text(sums.count, " of ", rule.horizon, stretch(rule.history, sums.count));
  page.facts["Critical value"] = figure(rule.critical_value, 4);
  page.facts["Alarm"] = sums.alarm_index ? text("at ", Date{*sums.alarm_index - 1}) : "none";
  const std::string risk = text("If nothing changes, the chance of an alarm within ",
                                counted(rule.horizon, "observation"), " is ",
                                percent(result.part("settings").get<double>("level")), ".");
  if (sums.alarm_index && sums.break_index) {
    page.facts["Break date"] = text(Date{*sums.break_index - 1}, " (last before the change)");
    page.sentences["Conclusion"] =
        text("The alarm went off at ", Observation{*sums.alarm_index - 1},
             ". By the data up to then, the change came after ", Observation{*sums.break_index - 1},
             ". ", risk);
  } else {
    page.sentences["Conclusion"] =
        sums.count == rule.horizon
            ? "There was no alarm over the whole horizon. To go on, start a new monitor."
            : "There is no alarm so far. " + risk;
  }
}

Job prepare_end_of_sample(Arguments& arguments) {
  const auto y = arguments.series("y");
  const auto x = arguments.value_or("x", Matrix());
  EndOfSampleOptions options;
  PValue pvalue = PValue::kAuto;
  arguments.read("last", options.last);
  arguments.read_except("pvalue", pvalue, {PValue::kBootstrap, PValue::kAsymptotic});
  arguments.read("level", options.level);
  options.pvalue = pvalue != PValue::kNone;
  return [=] {
    require(pvalue == PValue::kAuto || pvalue == PValue::kNone,
            R"(pvalue must be "auto" or "none" here, not )", pvalue, ".");
    EndOfSampleResult result = end_of_sample(y, x, options);
    Record record = test_record(result);
    put(record, "break_index", result.break_index);
    put(record, "path", std::move(result.path));
    put(record, "fitted", std::move(result.fitted));
    return record;
  };
}

void describe_end_of_sample(const Fields& result, Description& page) {
  describe_break_date(result, true, page);
}

}  // namespace

void add_monitoring(Catalogue& entries) {
  entries.push_back({"monitor", prepare_monitor, Shape::kRegression,
                     "Fit a stable history, and raise an alarm when new data depart from it.",
                     describe_monitor});
  entries.push_back({"end_of_sample", prepare_end_of_sample, Shape::kRegression,
                     "Test whether the last few observations follow the model of those before.",
                     describe_end_of_sample, /*screens=*/true});
  entries.push_back({"monitor_update", prepare_monitor_update});
  entries.push_back({"monitor_to_json", prepare_monitor_to_json});
  entries.push_back({"monitor_from_json", prepare_monitor_from_json});
  entries.push_back({"later_times", prepare_later_times});
}

}  // namespace structbreak::bridge
