#include <algorithm>
#include <cmath>

#include "bridge/catalogue.hpp"
#include "bridge/method_records.hpp"
#include "bridge/records.hpp"
#include "numeric/figures.hpp"

namespace structbreak::bridge {
namespace {

Job prepare_find_changes(Arguments& arguments) {
  const auto y = arguments.series("y");
  const auto x = arguments.value_or("x", Matrix());
  const auto form = read_form(arguments);
  FindChangesOptions options;
  arguments.read("kinds", options.kinds);
  arguments.read("level", options.level);
  options.progress = arguments.caller().progress;
  return [=]() mutable {
    static_cast<FormOptions&>(options) = form();
    return record_of(find_changes(y, x, options));
  };
}

void describe_find_changes(const Fields& result, Description& page) {
  page.facts["Form"] = result.get<std::string>("form");
  page.facts["Breaks"] = text(result.parts("date_laws").size());
  page.tables.push_back(event_table(result));
  if (result.has("confidence_level")) page.tables.push_back(break_date_table(result));
  page.sentences["Conclusion"] = result.get<std::string>("verdict");
}

}  // namespace

std::function<FormOptions()> read_form(Arguments& arguments) {
  const Fields calendar = arguments.fields("calendar");
  FormOptions options;
  arguments.read("period", options.period);
  arguments.read("log", options.log);
  arguments.read("trend", options.trend);
  return [=]() mutable {
    options.timeline = timeline_from(calendar);
    return options;
  };
}

void put_decomposition(Record& record, const Decomposition& parts) {
  List events;
  for (const Event& event : parts.events) {
    events.emplace_back(Record{{"kind", name_of(event.kind)},
                               {"index", event.index},
                               {"size", event.size},
                               {"standard_error", event.standard_error},
                               {"low", event.low},
                               {"high", event.high}});
  }
  record.emplace_back("events", std::move(events));
  put(record, "form", parts.form.words);
  put(record, "in_logs", parts.form.log);
  List waves;
  for (const SeasonalWaves& wave : parts.form.waves) {
    waves.emplace_back(Record{{"cycle", wave.cycle},
                              {"variant", wave.variant},
                              {"period", wave.period},
                              {"harmonics", wave.harmonics},
                              {"start", wave.start}});
  }
  record.emplace_back("waves", std::move(waves));
  put(record, "has_trend", parts.form.trend);
  put(record, "has_unit_root", parts.form.unit_root);
  put(record, "drift_lag", parts.form.drift_lag);
  put(record, "break_indices", parts.break_indices);
  put(record, "date_laws", parts.date_laws);
  put(record, "season_indices", parts.season_indices);
  put(record, "regimes", parts.regimes);
  put(record, "fitted", parts.fitted);
  put(record, "baseline", parts.baseline);
  put(record, "adjusted", parts.adjusted);
}

Record record_of(const ChangesResult& result) {
  Record record = result_record(result);
  put_decomposition(record, result);
  put(record, "regime_terms", std::vector<std::string>{"level", "growth"});
  put(record, "verdict", result.verdict);
  return record;
}

Table event_table(const Fields& result) {
  constexpr std::size_t kMostRows = 25;
  const std::vector<Fields> events = result.parts("events");
  const auto is_outlier = [](const Fields& event) {
    return event.get<std::string>("kind") == "outlier";
  };
  // The note on the outliers names the largest.
  const bool crowded = events.size() > kMostRows;
  Table table{{"Event", result.value_or("in_logs", false) ? "Size (logs)" : "Size", "Std. error",
               "95% interval"},
              {}};
  for (const Fields& event : events) {
    if (crowded && is_outlier(event)) continue;
    const auto cells =
        estimate_figures({{event.get<double>("size"), 10 * event.get<double>("standard_error")}});
    const Span interval{event.get<Index>("low") - 1, event.get<Index>("high") - 1};
    table.rows.push_back(
        {text(event.get<std::string>("kind"), is_outlier(event) ? " at " : " after ",
              Date{event.get<Index>("index") - 1}),
         cells[0][0], figure(event.get<double>("standard_error"), 3),
         is_outlier(event)                 ? ""
         : interval.first == interval.last ? text(Date{interval.first})
                                           : text(interval)});
  }
  return table;
}

void add_find_changes(Catalogue& entries) {
  entries.push_back({"find_changes", prepare_find_changes, Shape::kRegression,
                     "Find outliers, level shifts and slope changes, and the form of the series.",
                     describe_find_changes});
}

}  // namespace structbreak::bridge
