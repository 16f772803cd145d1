#include "bridge/calls.hpp"
#include "bridge/persistence_parts.hpp"
#include "bridge/records.hpp"

namespace structbreak::bridge {
namespace {

Value call_persistence_power(const Arguments& arguments) {
  const auto c1 = arguments.required<std::vector<double>>("c1");
  const auto c2 = arguments.required<std::vector<double>>("c2");
  require(c1.size() == c2.size(), "c1 has ", c1.size(), " values and c2 has ", c2.size(),
          "; they must come in pairs.");
  const auto fraction = arguments.required<double>("fraction");
  std::vector<LocalRoots> alternatives;
  for (std::size_t i = 0; i < c1.size(); ++i) alternatives.push_back({c1[i], c2[i], fraction});
  const auto options = read_persistence_law(arguments, arguments.value_or("known_date", false));
  const auto level = arguments.required<double>("level");
  Record record;
  put(record, "power", distributions::persistence_power(alternatives, options, level));
  return record;
}

}  // namespace

PersistenceLawOptions read_persistence_law(const Arguments& arguments, bool known_date) {
  PersistenceLawOptions options;
  read_lm_options(arguments, options);
  arguments.read("trend", options.trend);
  if (known_date) options.known_fraction = arguments.required<double>("fraction");
  options.simulation = arguments.simulation();
  return options;
}

void add_persistence_law_calls(Calls& calls) {
  calls["persistence_power"] = call_persistence_power;
}

}  // namespace structbreak::bridge
