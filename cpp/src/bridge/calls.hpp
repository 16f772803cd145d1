#pragma once
#include <functional>
#include <map>
#include <string>

#include "bridge/arguments.hpp"

namespace structbreak::bridge {

using Calls = std::map<std::string, Value (*)(const Arguments&), std::less<>>;

// Each file of calls enters its functions under their public names.
void add_fluctuation_calls(Calls& calls);
void add_law_calls(Calls& calls);
void add_multiple_breaks_calls(Calls& calls);
void add_panel_law_calls(Calls& calls);
void add_panel_constancy_calls(Calls& calls);
void add_persistence_calls(Calls& calls);
void add_persistence_law_calls(Calls& calls);
void add_regression_calls(Calls& calls);
void add_screen_calls(Calls& calls);
void add_series_calls(Calls& calls);
void add_trend_break_calls(Calls& calls);

}  // namespace structbreak::bridge
