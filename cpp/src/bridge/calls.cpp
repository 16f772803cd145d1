#include "bridge/calls.hpp"

#include <stdexcept>

namespace structbreak::bridge {

Value call(std::string_view name, const Record& arguments, const Progress& progress) {
  static const Calls calls = [] {
    Calls all;
    add_fluctuation_calls(all);
    add_law_calls(all);
    add_multiple_breaks_calls(all);
    add_panel_law_calls(all);
    add_panel_constancy_calls(all);
    add_persistence_calls(all);
    add_persistence_law_calls(all);
    add_regression_calls(all);
    add_screen_calls(all);
    add_series_calls(all);
    add_trend_break_calls(all);
    return all;
  }();
  const auto entry = calls.find(name);
  if (entry == calls.end()) throw std::logic_error(text("The core has no function ", name, "."));
  return entry->second(Arguments(arguments, progress));
}

}  // namespace structbreak::bridge
