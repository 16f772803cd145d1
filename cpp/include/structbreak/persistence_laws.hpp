#pragma once
#include <optional>
#include <vector>

#include "structbreak/persistence.hpp"

namespace structbreak {

/// One of Kurozumi's LM statistics. The fields mean what they do in `PersistenceOptions`.
struct PersistenceLawOptions {
  std::optional<PersistenceStatistic> statistic;  ///< Unset: exp, or none at a known date.
  bool trend = false;
  bool demeaned = true;
  bool quasi_difference = false;
  std::optional<Thetas> thetas;
  double trim = 0.2;
  std::optional<double> known_fraction;  ///< The share of the sample up to a known date.
  Simulation simulation;                 ///< 10,000 draws by default.
};

/// Kurozumi's local alternative: the root is 1 - c1 / Tb up to the date Tb = fraction T, and
/// 1 - c2 / (T - Tb) after it.
struct LocalRoots {
  double c1 = 0;
  double c2 = 0;
  double fraction = 0.5;
};

namespace distributions {

/// The limit law under a unit root throughout (Kurozumi 2005, Theorems 1 to 3).
/// @throws InputError if an option is invalid.
Law persistence_lm(const PersistenceLawOptions& options = {});

/// The limiting rejection rate at each alternative. All share their draws with the null law.
/// @throws InputError if an option, an alternative or the level is invalid.
std::vector<double> persistence_power(const std::vector<LocalRoots>& alternatives,
                                      const PersistenceLawOptions& options = {},
                                      double level = 0.05);

}  // namespace distributions
}  // namespace structbreak
