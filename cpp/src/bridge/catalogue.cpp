#include "bridge/catalogue.hpp"

#include "bridge/spelling.hpp"
#include "numeric/cache.hpp"
#include "numeric/interruption.hpp"
#include "numeric/limits.hpp"

namespace structbreak::bridge {

// Each file of entries has one such function. The methods are listed in this order.
void add_find_changes(Catalogue& entries);
void add_mean_shift(Catalogue& entries);
void add_regression_break(Catalogue& entries);
void add_multiple_breaks(Catalogue& entries);
void add_fluctuation(Catalogue& entries);
void add_trend_break(Catalogue& entries);
void add_variance_break(Catalogue& entries);
void add_unit_roots(Catalogue& entries);
void add_persistence(Catalogue& entries);
void add_monitoring(Catalogue& entries);
void add_panel_constancy(Catalogue& entries);
void add_panel_breaks(Catalogue& entries);
void add_common_trend_break(Catalogue& entries);
void add_trend_intervals(Catalogue& entries);
void add_long_run_variance(Catalogue& entries);
void add_screen(Catalogue& entries);
void add_report(Catalogue& entries);
void add_forecast(Catalogue& entries);
void add_designs(Catalogue& entries);
void add_laws(Catalogue& entries);
void add_local_power(Catalogue& entries);
void add_inputs(Catalogue& entries);

namespace {

Record entry_record(const Entry& entry) {
  Record parameters;
  for (const Parameter& parameter : entry.parameters()) {
    const std::vector<std::string> choices(parameter.choices.begin(), parameter.choices.end());
    parameters.emplace_back(parameter.name, Record{{"kind", name_of(parameter.kind)},
                                                   {"required", parameter.required},
                                                   {"default", parameter.fallback},
                                                   {"choices", to_value(choices)}});
  }
  return {{"shape", name_of(entry.shape)},
          {"purpose", std::string(entry.purpose)},
          {"screens", entry.screens},
          {"parameters", std::move(parameters)}};
}

Job prepare_catalogue(Arguments& /*arguments*/) {
  return [] {
    Record listed;
    for (const Entry& entry : catalogue()) listed.emplace_back(entry.name, entry_record(entry));
    return listed;
  };
}

Job prepare_description(Arguments& arguments) {
  const auto name = arguments.required<std::string>("method");
  return [name, result = arguments.fields("result")] {
    return description_record(describe(result, entry_named(name).describe));
  };
}

/// For a wrapper that must refuse before it builds the data.
Job prepare_limits(Arguments& /*arguments*/) {
  return [] { return Record{{"regressors", kMostRegressors}}; };
}

/// For advice that a wrapper gives.
Job prepare_spelling(Arguments& arguments) {
  return [advice = arguments.required<std::string>("advice"), &arguments] {
    return Record{{"advice", spelled(advice, arguments.caller().language)}};
  };
}

void spell_sentences(Value& value, Language language, bool is_sentence) {
  if (auto* sentence = std::get_if<std::string>(&value); sentence != nullptr && is_sentence) {
    *sentence = spelled(*sentence, language);
  } else if (auto* list = std::get_if<List>(&value)) {
    for (Value& element : *list) spell_sentences(element, language, is_sentence);
  } else if (auto* record = std::get_if<Record>(&value)) {
    for (auto& [name, field] : *record) {
      spell_sentences(field, language, name == "notes" || name == "verdict" || name == "errors");
    }
  }
}

}  // namespace

std::vector<Parameter> Entry::parameters() const {
  std::vector<Parameter> listing;
  Arguments none(listing);
  prepare(none);
  return listing;
}

const Catalogue& catalogue() {
  static const Catalogue& entries = lasting([] {
    Catalogue all;
    for (const auto add : {add_find_changes,
                           add_mean_shift,
                           add_regression_break,
                           add_multiple_breaks,
                           add_fluctuation,
                           add_trend_break,
                           add_variance_break,
                           add_unit_roots,
                           add_persistence,
                           add_monitoring,
                           add_panel_constancy,
                           add_panel_breaks,
                           add_common_trend_break,
                           add_trend_intervals,
                           add_long_run_variance,
                           add_screen,
                           add_report,
                           add_forecast,
                           add_designs,
                           add_laws,
                           add_local_power,
                           add_inputs}) {
      add(all);
    }
    all.push_back({"catalogue", prepare_catalogue});
    all.push_back({"describe", prepare_description});
    all.push_back({"limits", prepare_limits});
    all.push_back({"spell", prepare_spelling});
    return all;
  }());
  return entries;
}

const Entry& entry_named(std::string_view name) {
  for (const Entry& entry : catalogue()) {
    if (entry.name == name) return entry;
  }
  fail("There is no function named ", literal(name), ".");
}

Value call(std::string_view name, const Record& given, const Caller& caller) {
  Interruption interruption(caller.progress);
  const Caller watched{caller.language, interruption.reporter()};
  try {
    Arguments arguments(given, watched);
    const Job job = entry_named(name).prepare(arguments);
    arguments.refuse_undeclared(name);
    Value result = job();
    // A description's sentences were spelled when the result was made.
    if (name != "describe") spell_sentences(result, caller.language, false);
    return result;
  } catch (const Cancelled&) {
    interruption.rethrow_cause();
    throw;
  } catch (const InputError& error) {
    interruption.rethrow_cause();
    throw InputError(spelled(error.what(), caller.language), error.position());
  }
}

}  // namespace structbreak::bridge
