#pragma once
// Numbers as a page shows them, whatever the locale.
#include <array>
#include <string>
#include <vector>

namespace structbreak {

/// To `digits` significant digits.
std::string figure(double value, int digits = 5);

/// With `decimals` digits after the point.
std::string fixed_figure(double value, int decimals);

/// 0.05 as "5%".
std::string percent(double share);

/// A p-value, or the bound on it when no simulated draw was as extreme.
std::string pvalue_figure(double pvalue, bool is_bound = false);

/// Pairs of estimate and standard error, to four digits of the smallest error.
std::vector<std::array<std::string, 2>> estimate_figures(
    const std::vector<std::array<double, 2>>& pairs);

}  // namespace structbreak
