#include <array>

#include "bridge/calls.hpp"
#include "bridge/records.hpp"
#include "structbreak/panel_laws.hpp"

namespace structbreak::bridge {
namespace {

/// The statistics whose local power is known exactly.
enum class PowerStatistic { kQll, kLm };
constexpr std::array<std::string_view, 2> choice_names(PowerStatistic /*tag*/) {
  return {"qll", "lm"};
}

Value call_optimal_c_bar(const Arguments& arguments) {
  Record record;
  put(record, "c_bar", distributions::default_c_bar(arguments.required<Index>("df")));
  return record;
}

Value call_constancy_power(const Arguments& arguments) {
  const bool qll = arguments.required<PowerStatistic>("statistic") == PowerStatistic::kQll;
  const auto c = arguments.required<std::vector<double>>("c");
  const auto df = arguments.required<Index>("df");
  const auto level = arguments.required<double>("level");
  std::optional<double> c_bar;
  arguments.read("c_bar", c_bar);
  require(qll || !c_bar, "c_bar tunes the qLL test only. Leave it out for the LM test.");
  Record record;
  put(record, "power",
      qll ? distributions::qll_power(c, df, c_bar, level) : distributions::lm_power(c, df, level));
  return record;
}

}  // namespace

void add_panel_law_calls(Calls& calls) {
  calls["constancy_power"] = call_constancy_power;
  calls["optimal_c_bar"] = call_optimal_c_bar;
}

}  // namespace structbreak::bridge
