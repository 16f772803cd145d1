#pragma once
// What the calls of the persistence tests and of their laws share.
#include "bridge/arguments.hpp"
#include "structbreak/persistence_laws.hpp"

namespace structbreak::bridge {

/// Reads the options that choose an LM statistic, which a test and its law name alike.
template <class Options>
void read_lm_options(const Arguments& arguments, Options& options) {
  arguments.read("statistic", options.statistic);
  arguments.read("trim", options.trim);
  arguments.read("demeaned", options.demeaned);
  arguments.read("quasi_difference", options.quasi_difference);
  if (arguments.find("thetas") == nullptr) return;
  const auto thetas = arguments.required<std::vector<double>>("thetas");
  require(thetas.size() == 2, "thetas must be two numbers, one for each regime.");
  options.thetas = Thetas{thetas[0], thetas[1]};
}

/// With `known_date`, the argument `fraction` places it.
PersistenceLawOptions read_persistence_law(const Arguments& arguments, bool known_date);

}  // namespace structbreak::bridge
