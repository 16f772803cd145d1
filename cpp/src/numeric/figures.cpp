#include "numeric/figures.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "numeric/constants.hpp"
#include "numeric/messages.hpp"

namespace structbreak {

std::string figure(double value, int digits) {
  if (std::isfinite(value)) return rounded(value, digits);
  return std::isnan(value) ? "nan" : value > 0 ? "inf" : "-inf";
}

std::string fixed_figure(double value, int decimals) {
  if (!std::isfinite(value)) return figure(value);
  std::string number(std::snprintf(nullptr, 0, "%.*f", decimals, value), ' ');
  std::snprintf(number.data(), number.size() + 1, "%.*f", decimals, value);
  std::replace(number.begin(), number.end(), ',', '.');
  return number;
}

std::string percent(double share) { return rounded(100 * share) + "%"; }

std::string pvalue_figure(double pvalue, bool is_bound) {
  return pvalue == 0 ? "< 1e-16" : (is_bound ? "< " : "") + figure(pvalue, 3);
}

std::vector<std::array<std::string, 2>> estimate_figures(
    const std::vector<std::array<double, 2>>& pairs) {
  double smallest = kInfinity;
  for (const auto& [estimate, error] : pairs) {
    if (error > 0) smallest = std::min(smallest, error);
  }
  const double decimals = 3 - std::floor(std::log10(smallest));
  std::vector<std::array<std::string, 2>> cells;
  for (const auto& [estimate, error] : pairs) {
    if (decimals < -6 || decimals > 9) {
      cells.push_back({figure(estimate, 10), figure(error, 4)});
    } else {
      const int places = std::max(static_cast<int>(decimals), 0);
      cells.push_back({fixed_figure(estimate, places), fixed_figure(error, places)});
    }
  }
  return cells;
}

}  // namespace structbreak
