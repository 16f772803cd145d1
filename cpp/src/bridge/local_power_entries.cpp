#include <array>

#include "bridge/shared_options.hpp"
#include "structbreak/panel_laws.hpp"

namespace structbreak::bridge {
namespace {

/// The statistics whose local power is known exactly.
enum class PowerStatistic { kQll, kLm };
constexpr std::array<std::string_view, 2> choice_names(PowerStatistic /*tag*/) {
  return {"qll", "lm"};
}

Job prepare_optimal_c_bar(Arguments& arguments) {
  return [df = arguments.required<Index>("df")] {
    return Record{{"c_bar", distributions::default_c_bar(df)}};
  };
}

Job prepare_constancy_power(Arguments& arguments) {
  const bool qll = arguments.required<PowerStatistic>("statistic") == PowerStatistic::kQll;
  const auto c = arguments.required<std::vector<double>>("c");
  const auto df = arguments.required<Index>("df");
  const auto c_bar = arguments.value_or<std::optional<double>>("c_bar", {});
  const auto level = arguments.value_or("level", 0.05);
  return [=] {
    require(qll || !c_bar, "c_bar tunes the qLL test only. Leave it out for the LM test.");
    return Record{{"power", to_value(qll ? distributions::qll_power(c, df, c_bar, level)
                                         : distributions::lm_power(c, df, level))}};
  };
}

Job prepare_persistence_power(Arguments& arguments) {
  const auto c1 = arguments.required<std::vector<double>>("c1");
  const auto c2 = arguments.required<std::vector<double>>("c2");
  const auto fraction = arguments.required<double>("fraction");
  const bool known = arguments.value_or("known_date", false);
  const auto options = at_known_date(read_persistence_law(arguments),
                                     known ? std::optional(fraction) : std::nullopt);
  const auto level = arguments.value_or("level", 0.05);
  return [=] {
    require(c1.size() == c2.size(), "c1 has ", c1.size(), " values and c2 has ", c2.size(),
            "; they must come in pairs.");
    std::vector<LocalRoots> roots;
    for (std::size_t i = 0; i < c1.size(); ++i) roots.push_back({c1[i], c2[i], fraction});
    return Record{{"power", to_value(distributions::persistence_power(roots, options, level))}};
  };
}

}  // namespace

void add_local_power(Catalogue& entries) {
  entries.push_back({"constancy_power", prepare_constancy_power, Shape::kNone});
  entries.push_back({"optimal_c_bar", prepare_optimal_c_bar, Shape::kNone});
  entries.push_back({"persistence_power", prepare_persistence_power, Shape::kNone});
}

}  // namespace structbreak::bridge
