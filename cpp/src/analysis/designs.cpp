#include "analysis/designs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numeric/candidates.hpp"
#include "numeric/constants.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"

namespace structbreak::designs {
namespace {

using Lags = std::vector<double>;
constexpr Index kBurnIn = 100;

void check_shape(Index nobs, Index units) {
  require(nobs >= 2, "nobs must be a whole number of at least 2, not ", nobs, ".");
  require(units >= 1, "units must be a whole number of at least 1, not ", units, ".");
  check_size(nobs, units, 1);
}

void check_numbers(const char* name, const Lags& values) {
  for (const double value : values)
    require(std::isfinite(value), name, " must be finite, not ", value, ".");
}

void check_root(const char* name, double root) {
  require(root > -1 && root <= 1, name, " must be above -1 and at most 1, not ", root, ".");
}

/// The observations before the break.
Index first_regime(const Length& length, Index units = 1) {
  check_shape(length.nobs, units);
  const bool inside = length.fraction > 0 && length.fraction < 1;
  const Index date = inside ? trimmed_size(length.fraction, length.nobs) : 0;
  const double step = 1 / static_cast<double>(length.nobs);
  require(date > 0 && date < length.nobs, "fraction = ", length.fraction,
          " leaves a regime of the ", length.nobs, " observations empty. Use ", step, " to ",
          1 - step, ".");
  return date;
}

/// Whether every root is below `radius`, by the partial autocorrelations.
bool forgets_faster(Lags ar, double radius) {
  for (std::size_t j = 0; j < ar.size(); ++j) ar[j] /= std::pow(radius, static_cast<double>(j + 1));
  while (!ar.empty()) {
    const double last = ar.back();
    if (!(std::abs(last) < 1)) return false;
    ar.pop_back();
    const Lags longer = ar;
    for (std::size_t j = 0; j < ar.size(); ++j)
      ar[j] = (longer[j] + last * longer[ar.size() - 1 - j]) / (1 - square(last));
  }
  return true;
}

/// The steps after which a shock is negligible.
Index memory_of(const Lags& given) {
  constexpr double kLargestRoot = 0.9999;
  Lags ar = given;
  while (!ar.empty() && ar.back() == 0) ar.pop_back();
  if (ar.empty()) return 0;
  double root = ar.size() == 1 ? std::abs(ar[0]) : 1;
  for (double below = 0; ar.size() > 1 && root - below > 1e-14;) {
    const double middle = (root + below) / 2;
    (forgets_faster(ar, middle) ? root : below) = middle;
  }
  require(root <= kLargestRoot, "ar has a root above ", kLargestRoot,
          ", so the noise is not stationary. For a unit root use the design persistence.");
  return static_cast<Index>(std::ceil(std::log(1e-10) / std::log(root))) +
         static_cast<Index>(given.size());
}

/// Started from zeros.
Vector arma(const Vector& shocks, const Lags& ar, const Lags& ma) {
  Vector values = shocks;
  for (Index t = 1; t < values.size(); ++t) {
    for (Index j = 0; j < std::min(t, static_cast<Index>(ma.size())); ++j)
      values[t] += ma[j] * shocks[t - j - 1];
    for (Index j = 0; j < std::min(t, static_cast<Index>(ar.size())); ++j)
      values[t] += ar[j] * values[t - j - 1];
  }
  return values;
}

Vector unit_innovations(Innovations kind, Index count, const Source& source) {
  if (kind == Innovations::kNormal) return source(Draw::kNormal, count);
  if (kind == Innovations::kStudent) return source(Draw::kStudent5, count) * std::sqrt(0.6);
  Vector shocks = source(Draw::kNormal, kBurnIn + count);
  double variance = 1;
  for (Index t = 0; t < shocks.size(); ++t) {
    shocks[t] *= std::sqrt(variance);
    variance = 0.1 + 0.1 * square(shocks[t]) + 0.8 * variance;
  }
  return shocks.tail(count);
}

/// Filled a period at a time.
Matrix normal_panel(Index nobs, Index units, const Source& source) {
  const Vector values = source(Draw::kNormal, nobs * units);
  return Eigen::Map<const Matrix>(values.data(), units, nobs).transpose();
}

/// A column for each root: stationary from the start, or a random walk from zero.
Matrix autoregressions(const Vector& roots, Index nobs, const Source& source) {
  Matrix values = normal_panel(nobs, roots.size(), source);
  for (Index i = 0; i < roots.size(); ++i) {
    if (roots[i] != 1) values(0, i) /= std::sqrt(1 - square(roots[i]));
    values.col(i) = arma(values.col(i), {roots[i]}, {});
  }
  return values;
}

/// How the slopes move: a column for all units, or one for each.
Matrix slope_drift(const PanelConstancy& design, const Vector& roots, const Vector& variances,
                   const Source& source) {
  const auto nobs = static_cast<double>(design.nobs);
  if (design.dgp % 2 == 0) {
    Vector step = Vector::Constant(design.nobs, design.c / std::sqrt(nobs));
    step.head(design.nobs / 2).setZero();
    return step;
  }
  // The regressors are independent, so Q needs only the diagonal of the errors' precision.
  const double rho = design.correlation;
  const double precision =
      (1 - rho / (1 + static_cast<double>(design.units - 1) * rho)) / (1 - rho);
  Vector q = precision / (variances.array() * (1 - roots.array().square()));
  if (design.dgp == 1) q = Vector::Constant(1, q.sum()).eval();
  Matrix walks = autoregressions(Vector::Ones(q.size()), design.nobs, source);
  for (Index i = 0; i < q.size(); ++i) walks.col(i) *= design.c / nobs / std::sqrt(q[i]);
  return walks;
}

}  // namespace

Data draw(const MeanShift& design, const Source& source) {
  const Index later = design.nobs - first_regime(design);
  check_numbers("ar", design.ar);
  check_numbers("ma", design.ma);
  check_numbers("shift", {design.shift});
  const Index burn_in = memory_of(design.ar) + static_cast<Index>(design.ma.size());
  const double gain = std::abs(std::accumulate(design.ma.begin(), design.ma.end(), 1.0));
  require(design.shift == 0 || gain >= 1e-12,
          "ma makes the long-run variance zero, and with it the unit of shift. Use coefficients "
          "that do not sum to -1.");
  const Vector shocks = unit_innovations(design.innovations, design.nobs + burn_in, source);
  Vector y = arma(shocks, design.ar, design.ma).tail(design.nobs);
  const double deviation = gain / (1 - std::accumulate(design.ar.begin(), design.ar.end(), 0.0));
  y.tail(later).array() += design.shift * deviation / std::sqrt(static_cast<double>(design.nobs));
  return {y};
}

Data draw(const Regression& design, const Source& source) {
  // The regressor's root, and the noise's AR and MA coefficient, which are equal.
  constexpr std::array<std::array<double, 2>, 3> kRoots{{{0.5, 0}, {0.8, 0.5}, {0.9, 0.9}}};
  const Index later = design.nobs - first_regime(design);
  check_numbers("change", {design.change[0], design.change[1]});
  const auto [theta, rho] = kRoots[static_cast<std::size_t>(design.dgp)];
  const Vector x = arma(source(Draw::kNormal, design.nobs), {theta}, {});
  Vector y = arma(source(Draw::kNormal, design.nobs), {rho}, {rho});
  y.tail(later).array() += design.change[0] + design.change[1] * x.tail(later).array();
  return {y, x};
}

Data draw(const Persistence& design, const Source& source) {
  const Index discarded = design.start ? 0 : kBurnIn;
  const Index date = discarded + first_regime(design);
  check_numbers("before", {design.before});
  check_numbers("after", {design.after});
  check_numbers("start", {design.start.value_or(0)});
  require(std::abs(design.short_run) < 1, "short_run must be above -1 and below 1, not ",
          design.short_run, ".");
  Vector y = source(Draw::kNormal, discarded + design.nobs);
  double level = design.start.value_or(0);
  double filtered = (1 - design.short_run) * level;
  for (Index t = 0; t < y.size(); ++t) {
    filtered = (t < date ? design.before : design.after) * filtered + y[t];
    y[t] = level = design.short_run * level + filtered;
  }
  require(std::isfinite(level), "With before = ", design.before, " and after = ", design.after,
          " the series overflows within ", design.nobs,
          " observations. Use roots nearer to 1, or fewer observations.");
  return {y.tail(design.nobs)};
}

Data draw(const PanelConstancy& design, const Source& source) {
  const auto [nobs, units, dgp, c, rho] = design;
  check_shape(nobs, units);
  require(dgp >= 1 && dgp <= 4, "dgp must be one of 1, 2, 3, 4, not ", dgp, ".");
  require(rho >= 0 && rho < 1, "correlation must be at least 0 and below 1, not ", rho, ".");
  check_numbers("c", {c});
  const Vector lasting = source(Draw::kByUnits, 2 * units);
  const Vector roots = 0.3 + 0.4 * lasting.head(units).array();
  const Vector variances = 1 + 2 * lasting.tail(units).array();
  const Matrix x = autoregressions(roots, nobs, source);
  Matrix y = std::sqrt(1 - rho) * normal_panel(nobs, units, source);
  const Vector shared = std::sqrt(rho) * source(Draw::kNormal, nobs);
  const Vector own = source(Draw::kNormal, 2 * units).array() + 1;
  const Matrix drift = slope_drift(design, roots, variances, source);
  for (Index i = 0; i < units; ++i) {
    const Vector slopes = drift.col(i % drift.cols()).array() + (dgp > 2 ? own[units + i] : 1);
    y.col(i) =
        (slopes.cwiseProduct(x.col(i)) + std::sqrt(variances[i]) * (y.col(i) + shared)).array() +
        own[i];
  }
  return {y, x};
}

Data draw(const TrendBreak& design, const Source& source) {
  const Index later = design.nobs - first_regime(design, design.units);
  require(design.model != TrendModel::kLevel,
          R"(model must be one of "joint", "disjoint", not "level".)");
  for (const double root : design.roots) check_root("roots", root);
  check_root("factor_root", design.factor_root.value_or(0));
  check_numbers("scale", {design.scale});
  const auto by_unit = [&](double low, double high) -> Vector {
    if (design.units == 1) return Vector::Constant(1, (low + high) / 2);
    return low + (high - low) * source(Draw::kUniform, design.units).array();
  };
  const auto [low, high] = std::minmax(design.roots[0], design.roots[1]);
  Matrix y = autoregressions(by_unit(low, high), design.nobs, source);
  const auto add = [&](const Vector& path, const Vector& loadings) {
    for (Index i = 0; i < design.units; ++i) y.col(i).tail(path.size()) += loadings[i] * path;
  };
  Vector since(later);
  std::iota(since.data(), since.data() + later, 1.0);
  add(design.scale * since, by_unit(0, 0.3));
  if (design.model == TrendModel::kDisjoint)
    add(Vector::Constant(later, design.scale), by_unit(0.1, 0.4));
  if (design.factor_root) {
    const Vector factor =
        autoregressions(Vector::Constant(1, *design.factor_root), design.nobs, source);
    add(factor, by_unit(0, 1));
  }
  return {y};
}

}  // namespace structbreak::designs
