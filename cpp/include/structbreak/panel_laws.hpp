#pragma once
// Tuning and local power of the tests of parameter constancy in panels (Yamazaki 2016, chapter 2).
#include <optional>
#include <vector>

#include "structbreak/types.hpp"

namespace structbreak::distributions {

/// The c_bar of the qLL test with `df` coefficients: Yamazaki's surface (2.21) for the value that
/// maximises integrated 5% power, continued beyond df = 500 by a power law of ours.
double default_c_bar(Index df);

/// The limiting rejection rate of the LM test at each `c`, when the `df` standardised coefficients
/// follow random walks whose steps have the deviation c / T. Exact.
/// @throws InputError if `df`, a value of `c` or the level is invalid.
std::vector<double> lm_power(const std::vector<double>& c, Index df, double level = 0.05);

/// The same for the qLL test. Unset, `c_bar` is `default_c_bar(df)`.
std::vector<double> qll_power(const std::vector<double>& c, Index df,
                              std::optional<double> c_bar = {}, double level = 0.05);

}  // namespace structbreak::distributions
