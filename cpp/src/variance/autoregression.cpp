#include "variance/autoregression.hpp"

#include <algorithm>

#include "numeric/constants.hpp"
#include "numeric/interruption.hpp"
#include "numeric/messages.hpp"
#include "variance/ar_solver.hpp"

namespace structbreak {
namespace {

constexpr Index kHighestArOrder = 500;

void load_series(const VectorView& u, ArSolver& solver) {
  const Index width = solver.width();
  const Index nobs = u.size();
  const Vector steps = u.tail(nobs - 1) - u.head(nobs - 1);
  const auto column = [&](Index c) {
    return c == 0 ? u.data() + width - 1 : steps.data() + width - 1 - c % width;
  };
  Checkpoints checkpoints;
  for (Index i = 0; i <= width; ++i) {
    checkpoints.pass(i * nobs);
    for (Index j = 0; j <= i; ++j) {
      solver.moments()[packed(i, j)] = dot(column(i), column(j), nobs - width);
    }
  }
  std::copy_n(u.data(), width, solver.head());
}

/// Entry (row, column), from 1, of the matrix D of Yamazaki (2016, Table 3.1).
double bias_matrix_entry(Index row, Index column, Index order, Index breaks, BiasForm form) {
  const Index mirror = order + 2 - column;
  const Index between = (column < row && row <= mirror ? -1 : 0) +  //
                        (mirror < row && row <= column ? 1 : 0);
  // The second part has the third's pattern on every other row, which in the right half of an odd
  // order starts a row earlier.
  const Index earlier = form == BiasForm::kTable && column > mirror ? order % 2 : 0;
  const bool alternate = (row + earlier - std::min(column, mirror)) % 2 == 0;
  const Index diagonal = row == column ? row - 1 : 0;
  return static_cast<double>(diagonal + between * (breaks + 1 + (alternate ? 1 : 0)));
}

}  // namespace

Index highest_ar_order(Index nobs, Index breaks) { return (nobs - breaks - 2) / 2; }

ArOrders checked_orders(const VarianceTuning& tuning, Index nobs, Index breaks) {
  const Index highest = tuning.lags.value_or(tuning.max_lags);
  const char* name = tuning.lags ? "lags" : "max_lags";
  require(highest >= 0 && highest <= kHighestArOrder, name, " = ", highest, " must be from 0 to ",
          kHighestArOrder, ".");
  require(nobs >= breaks + 2, "The sample is too short: ", breaks, " breaks leave no noise in ",
          nobs, " observations.");
  require(highest <= highest_ar_order(nobs, breaks), "The sample is too short for ", name, " = ",
          highest, ", which needs ", 2 * highest + breaks + 2, " observations; there are ", nobs,
          ". Use ", name, " = ", highest_ar_order(nobs, breaks), " or less.");
  return {tuning.lags.value_or(0), highest, false};
}

std::optional<Autoregression> fit_autoregression(const VectorView& u, const ArOrders& orders,
                                                 Index breaks) {
  ArSolver solver({orders, u.size(), breaks});
  load_series(u, solver);
  const ArLanes fit = solver.solve();
  if (any(fit.failed)) return std::nullopt;

  const auto order = static_cast<Index>(fit.order[0]);
  const Index rows = u.size() - order;
  Autoregression model;
  model.coefficients.resize(order);
  model.errors = u.tail(rows);
  for (Index j = 1; j <= order; ++j) {
    model.coefficients[j - 1] = solver.coefficient(j)[0];
    model.errors -= model.coefficients[j - 1] * u.segment(order - j, rows);
  }
  const double gap = fit.gap[0];
  if (gap <= 0) {
    model.variance = model.corrected_variance = kInfinity;
    return model;
  }
  const double noise = fit.variance[0];
  const double bracket = 3 * fit.uncertainty[0] / gap -
                         static_cast<double>(order + breaks + 1) * gap - 2 * fit.bias[0];
  model.variance = noise / square(gap);
  model.corrected_variance = model.variance * (1 - bracket / (fit.rows[0] * gap));
  const double kurtosis = model.errors.array().square().square().mean() / square(noise);
  const Lanes reciprocal =
      fit.reciprocal_bound(static_cast<double>(breaks)) - (kurtosis - 1) * fit.kurtosis_cost();
  model.corrected_reciprocal = std::max(reciprocal[0], 0.0);
  return model;
}

void fail_exact_recursion(Index order) {
  fail(
      "y has no noise for an autoregression to measure: about its regime means it follows an "
      "exact recursion of order ",
      order,
      " or less, as a straight line, a pure cycle or a nearly constant series does. If it does "
      "hold noise, use fewer lags or a kernel estimator.");
}

Vector coefficient_bias(const VectorView& phi, Index breaks, BiasForm form) {
  const Index order = phi.size();
  Vector bias(order);
  for (Index i = 0; i < order; ++i) {
    bias[i] = -bias_matrix_entry(i + 2, 1, order, breaks, form);
    for (Index j = 0; j < order; ++j) {
      bias[i] += bias_matrix_entry(i + 2, j + 2, order, breaks, form) * phi[j];
    }
  }
  return bias;
}

}  // namespace structbreak
