#include "structbreak/panel_laws.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/exact_law.hpp"

namespace structbreak {

double distributions::default_c_bar(Index df) {
  check_df(df);
  // The surface was fitted up to 500 and turns upward beyond, where the optimum keeps falling.
  const double j = std::min(static_cast<double>(df), 500.0);
  const double root = std::sqrt(j);
  const double surface = 1.125146 - 0.025592 * root + 0.000385 * j + 8.888338 / root -
                         4.209289 / j + 12.564858 / (j * root) - 8.443815 / (j * j);
  return surface * std::pow(j / static_cast<double>(df), 0.26);
}

}  // namespace structbreak
