#include "panel/scaled_panel.hpp"

#include <cmath>
#include <limits>
#include <string>
#include <utility>

#include "inputs/panel_checks.hpp"
#include "numeric/constants.hpp"
#include "numeric/lanes.hpp"
#include "numeric/messages.hpp"
#include "numeric/orthogonal_basis.hpp"
#include "numeric/scaling.hpp"

namespace structbreak {
namespace {

/// A spread this small, in a series scaled to a size below 1, is its rounding error.
constexpr double kScaledRounding = 2 * std::numeric_limits<double>::epsilon();
/// Residuals this small against the spread of y are the rounding error of the fit.
constexpr double kExactUnitFit = 1e-13;

/// Multiplies the values by `factor` and centres them. Returns the mean that was removed.
double scale_and_centre(double* values, Index count, double factor) {
  return vectorized([=]() STRUCTBREAK_INLINE_LAMBDA {
    const double origin = values[0] * factor;  // Taken out first, so that a level costs no digits.
    const Index whole = count / kLanes * kLanes;
    const auto moved = [=](const auto& value)
                           STRUCTBREAK_INLINE_LAMBDA { return value * factor - origin; };
    Lanes sums = 0.0;
    for (Index t = 0; t < whole; t += kLanes) sums += moved(Lanes::load(values + t));
    double sum = lane_sum(sums);
    for (Index t = whole; t < count; ++t) sum += moved(values[t]);
    const double mean = sum / static_cast<double>(count);
    for (Index t = 0; t < whole; t += kLanes)
      (moved(Lanes::load(values + t)) - mean).store(values + t);
    for (Index t = whole; t < count; ++t) values[t] = moved(values[t]) - mean;
    return origin + mean;
  });
}

/// Fills the columns from `first` on. Returns false if a value is not finite.
bool load_variable(const PanelView& variable, Matrix& target, Index first,
                   std::vector<int>& exponents, double* means) {
  for (Index i = 0; i < variable.units; ++i) {
    double* column = target.col(first + i).data();
    for (Index t = 0; t < variable.periods; ++t) column[t] = variable(t, i);
    const double magnitude = line_magnitude(column, variable.periods, 1);
    if (std::isnan(magnitude)) return false;
    const double scale = scale_of(magnitude);
    const double mean = scale_and_centre(column, variable.periods, 1 / scale);
    exponents.push_back(std::ilogb(scale));
    if (means != nullptr) means[i] = mean;
  }
  return true;
}

[[noreturn]] void reject_unit_regressor(const ScaledPanel& panel, Index i, Index j) {
  const Unit unit{panel.first_unit + i};
  const Index original = panel.regressors() - panel.tested;
  if (panel.split && j >= original) {
    fail("With a break after ", Observation{*panel.split - 1}, ", the slope on ",
         Regressor{j - original}, " cannot be estimated in both regimes of ", unit,
         ". Use a larger trim or sup_form = \"score\".");
  }
  require(panel.x.col(j * panel.units() + i).cwiseAbs().maxCoeff() > 4 * kScaledRounding,
          Regressor{j}, " is constant within ", unit,
          ". Every unit already has an intercept: leave out the regressor or the unit.");
  fail(Regressor{j}, " is collinear with the intercept and the regressors before it within ", unit,
       ". Leave out the regressor or the unit.");
}

/// Reflects the tested columns of a unit's basis so that the first takes their whole level, and
/// returns that level.
double gather_level(const ScaledPanel& panel, Index i, OrthogonalBasis& fit) {
  const Index tested = panel.tested;
  if (tested == 1) return panel.means[i] / fit.factor(0, 0);
  Vector normal(tested);
  for (Index j = 0; j < tested; ++j) {
    const double earlier = dot(fit.factor.col(j).data(), normal.data(), j);
    normal[j] = (panel.means[j * panel.units() + i] - earlier) / fit.factor(j, j);
  }
  const double level = -std::copysign(normal.norm(), normal[0]);
  if (std::abs(level) < kScaledRounding) return 0;
  normal[0] -= level;
  normal /= normal.norm();
  Vector along = Vector::Zero(panel.periods());
  for (Index j = 0; j < tested; ++j) along += normal[j] * fit.basis.col(j);
  for (Index j = 0; j < tested; ++j) fit.basis.col(j) -= 2 * normal[j] * along;
  return level;
}

void check_unit_residuals(const ScaledPanel& panel, Index i, const double* residuals) {
  const Index periods = panel.periods();
  const double* y = panel.y.col(i).data();
  const double total = dot(y, y, periods);
  const double rounding = static_cast<double>(periods) * square(kScaledRounding);
  const Unit unit{panel.first_unit + i};
  require(total > rounding, "y is constant within ", unit, ". Leave that unit out.");
  if (dot(residuals, residuals, periods) > rounding + square(kExactUnitFit) * total) return;
  fail("The regressors fit y exactly within ", unit,
       panel.split ? text(" with a break after ", Observation{*panel.split - 1}) : std::string(),
       ", so its errors have no variance. Leave that unit out, or check that y is not among the "
       "regressors.");
}

}  // namespace

ScaledPanel ScaledPanel::unit(Index i) const {
  ScaledPanel one;
  one.y = y.col(i);
  one.x.resize(periods(), regressors());
  one.means.resize(regressors());
  one.y_exponents.push_back(y_exponents[static_cast<std::size_t>(i)]);
  for (Index j = 0; j < regressors(); ++j) {
    const Index column = j * units() + i;
    one.x.col(j) = x.col(column);
    one.means[j] = means[column];
    one.x_exponents.push_back(x_exponents[static_cast<std::size_t>(column)]);
  }
  one.tested = tested;
  one.first_unit = first_unit + i;
  return one;
}

ScaledPanel ScaledPanel::with_break(Index break_index) const {
  const Index added = tested * units();
  ScaledPanel wider = *this;
  wider.split = break_index;
  wider.x.resize(periods(), x.cols() + added);
  wider.x.leftCols(x.cols()) = x;
  wider.means = Vector::Zero(wider.x.cols());
  for (Index a = 0; a < added; ++a) {
    auto column = wider.x.col(x.cols() + a);
    column.array() = x.col(a).array() + means[a];
    column.head(break_index).setZero();
    column.array() -= column.mean();
    wider.x_exponents.push_back(x_exponents[static_cast<std::size_t>(a)]);
  }
  return wider;
}

ScaledPanel scaled_panel(const PanelView& y, const std::vector<PanelView>& x,
                         const std::vector<PanelView>& fixed, bool center) {
  std::vector<PanelView> all = x;
  all.insert(all.end(), fixed.begin(), fixed.end());
  ScaledPanel panel;
  panel.tested = static_cast<Index>(x.size());
  panel.y.resize(y.periods, y.units);
  panel.x.resize(y.periods, static_cast<Index>(all.size()) * y.units);
  panel.means = Vector::Zero(panel.x.cols());
  if (!load_variable(y, panel.y, 0, panel.y_exponents, nullptr)) checked_magnitude(y, "y");
  Index j = 0;
  for (const PanelView& variable : all) {
    require(variable.periods == y.periods && variable.units == y.units, Regressor{j}, " has ",
            variable.periods, " periods and ", variable.units, " units, but y has ", y.periods,
            " and ", y.units, ". They must have the same shape.");
    double* means = center ? nullptr : panel.means.data() + j * y.units;
    if (!load_variable(variable, panel.x, j * y.units, panel.x_exponents, means)) {
      checked_magnitude(variable, text(Regressor{j}));
    }
    ++j;
  }
  return panel;
}

UnitFits fit_units(const ScaledPanel& panel) {
  const Index units = panel.units();
  const Index count = panel.regressors();
  UnitFits fits{Matrix(panel.periods(), panel.x.cols()), Vector(units), panel.y};
  for (Index i = 0; i < units; ++i) {
    Matrix columns(panel.periods(), count);
    for (Index j = 0; j < count; ++j) columns.col(j) = panel.x.col(j * units + i);
    OrthogonalBasis fit(std::move(columns));
    for (Index j = 0; j < count; ++j) {
      if (!(fit.factor(j, j) > kScaledRounding)) reject_unit_regressor(panel, i, j);
    }
    fit.remove_from(fits.residuals.col(i));
    check_unit_residuals(panel, i, fits.residuals.col(i).data());
    fits.levels[i] = gather_level(panel, i, fit);
    for (Index j = 0; j < count; ++j) fits.basis.col(j * units + i) = fit.basis.col(j);
  }
  return fits;
}

}  // namespace structbreak
