#include "structbreak/panel_laws.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/exact_law.hpp"
#include "distributions/saddle_point.hpp"
#include "numeric/constants.hpp"
#include "numeric/messages.hpp"

namespace structbreak {
namespace {

/// With l_j = 1 / (j pi)^2, the statistic tends under the null to the sum over j of
/// chi-square(df) scale l_j / (1 + damping l_j).
struct BridgeForm {
  double scale;
  double damping;
};

/// sum_j log(1 + sum l_j + product l_j^2), by factoring the quadratic.
std::complex<double> quadratic_log_determinant(std::complex<double> sum,
                                               std::complex<double> product) {
  if (product == 0.0) return bridge_log_determinant(sum);
  const std::complex<double> gap = std::sqrt(sum * sum - 4.0 * product);
  const bool aligned = (std::conj(sum) * gap).real() >= 0;  // The other root would cancel.
  const std::complex<double> larger = (aligned ? sum + gap : sum - gap) / 2.0;
  return bridge_log_determinant(larger) + bridge_log_determinant(product / larger);
}

/// The alternative multiplies each weight by 1 + c^2 l_j.
Cumulant drifting_cumulant(BridgeForm form, double c, Index df) {
  const double at_zero = bridge_log_determinant(form.damping).real();
  const auto cumulant = [form, c, df, at_zero](std::complex<double> s) {
    const std::complex<double> tilt = -2 * form.scale * s;
    return -0.5 * static_cast<double>(df) *
           (quadratic_log_determinant(form.damping + tilt, square(c) * tilt) - at_zero);
  };
  const double largest = form.scale * (1 + square(c / kPi)) / (square(kPi) + form.damping);
  return {cumulant, 0.5 / largest};
}

std::vector<double> drifting_power(BridgeForm form, const std::vector<double>& sizes, Index df,
                                   double critical_value) {
  std::vector<double> power;
  power.reserve(sizes.size());
  for (const double c : sizes) {
    require(c >= 0 && c <= 1e6, "c = ", c, " must be between 0, which is the null, and 1e6.");
    power.push_back(survival_of(drifting_cumulant(form, c, df)).beyond(critical_value));
  }
  return power;
}

}  // namespace

double distributions::default_c_bar(Index df) {
  check_df(df);
  // The surface was fitted up to 500 and turns upward beyond, where the optimum keeps falling.
  const double j = std::min(static_cast<double>(df), 500.0);
  const double root = std::sqrt(j);
  const double surface = 1.125146 - 0.025592 * root + 0.000385 * j + 8.888338 / root -
                         4.209289 / j + 12.564858 / (j * root) - 8.443815 / (j * j);
  return surface * std::pow(j / static_cast<double>(df), 0.26);
}

std::vector<double> distributions::lm_power(const std::vector<double>& c, Index df, double level) {
  return drifting_power({1, 0}, c, df, cramer_von_mises(df)->critical_value(level));
}

std::vector<double> distributions::qll_power(const std::vector<double>& c, Index df,
                                             std::optional<double> c_bar, double level) {
  const double tuning = c_bar.value_or(default_c_bar(df));
  const double critical_value = -qll(df, tuning)->critical_value(level);
  return drifting_power({square(tuning), square(tuning)}, c, df, critical_value);
}

}  // namespace structbreak
