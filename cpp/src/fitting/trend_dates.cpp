// Quasi-differencing keeps row 1, and then takes z_t - rho z_(t-1). The product of such a column
// with any v is that of z itself with v_t - rho v_(t+1), which for a step is a sum from the end,
// and for a ramp a double sum. So each root costs O(T) for all dates.
#include "fitting/trend_dates.hpp"

#include <algorithm>

#include "fitting/slope_statistic.hpp"
#include "numeric/constants.hpp"
#include "numeric/mean_partition.hpp"
#include "numeric/products.hpp"

namespace structbreak {
namespace {

/// 1, t, and for each date its step and its ramp, as the model has them.
Matrix trend_columns(const TrendShape& shape, const Dates& dates) {
  const Index each = shape.model == TrendModel::kDisjoint ? 2 : 1;
  Matrix columns = Matrix::Zero(shape.nobs, 2 + each * static_cast<Index>(dates.size()));
  Index next = 0;
  const auto add = [&](Index date, bool ramp) {
    for (Index t = date; t < shape.nobs; ++t) {
      columns(t, next) = ramp ? static_cast<double>(t - date + 1) : 1;
    }
    ++next;
  };
  add(0, false);
  add(0, true);
  for (const Index date : dates) {
    if (shape.has_steps()) add(date, false);
    if (shape.has_turns()) add(date, true);
  }
  return columns;
}

Matrix quasi_differences(Matrix columns, double root) {
  for (Index j = 0; j < columns.cols(); ++j) {
    for (Index t = columns.rows() - 1; t > 0; --t) columns(t, j) -= root * columns(t - 1, j);
  }
  return columns;
}

/// Calls `visit(date, with the step, with the ramp)` from the last date to the first.
template <class Visit>
void visit_products(const VectorView& v, double root, const Visit& visit) {
  double step = 0;
  double ramp = 0;
  for (Index t = v.size() - 1; t > 0; --t) {
    step += v[t] - (t + 1 < v.size() ? root * v[t + 1] : 0);
    visit(t, step, ramp += step);
  }
}

}  // namespace

QuasiScan::QuasiScan(const TrendShape& shape, const Dates& held, double root)
    : root_(root),
      common_(quasi_differences(trend_columns(shape, held), root)),
      tables_(Matrix::Zero(3, shape.nobs)) {
  const double rest = 1 - root;
  const auto rows = static_cast<double>(shape.nobs);
  for (Index j = 0; j < common_.basis.cols() && !common_.collinear; ++j) {
    visit_products(common_.basis.col(j), root, [&](Index date, double step, double ramp) {
      tables_(0, date) += step * step;
      tables_(1, date) += step * ramp;
      tables_(2, date) += ramp * ramp;
    });
  }
  for (Index date = 0; date < shape.nobs; ++date) {
    auto table = tables_.col(date);
    const auto later = static_cast<double>(shape.nobs - date - 1);
    const double sum = later * (later + 1) / 2;
    const double steps = 1 + later * square(rest) - table[0] / rows;
    const double cross = 1 + rest * (later + rest * sum) - table[1] / rows;
    const double whole = 1 + later + rest * sum * (2 + rest * (2 * later + 1) / 3);
    const double inverse = shape.has_steps() ? 1 / steps : 0;
    const double ramps = whole - table[2] / rows - inverse * square(cross);
    table << inverse, cross * inverse, shape.has_turns() && ramps > 1e-14 * whole ? 1 / ramps : 0;
    if (common_.collinear || !has_room(date, held, shape.nobs, shape.min_size)) table[0] = -1;
  }
}

void QuasiScan::lower(const Vector& y, Vector& ssr) const {
  if (common_.collinear) return;
  Vector u = quasi_differences(y, root_);
  common_.remove_from(u);
  const double total = u.squaredNorm();
  const double rounding = kEpsilon * total + square(kEpsilon);
  visit_products(u, root_, [&](Index date, double step, double ramp) {
    const double* table = tables_.col(date).data();
    if (table[0] < 0) return;
    const double left = total - square(step) * table[0] - square(ramp - table[1] * step) * table[2];
    ssr[date] = std::min(ssr[date], std::max(left, rounding));
  });
}

DateSearch trend_date_search(const Vector& y, const TrendShape& shape) {
  const auto costs = [&y, shape](const Dates& held) {
    Vector ssr = Vector::Constant(shape.nobs + 1, kInfinity);
    for (const double root : kDatingRoots) QuasiScan(shape, held, root).lower(y, ssr);
    return ssr;
  };
  // Shifts in the mean of the differences. The first is repeated, so that their dates are y's.
  const auto start = [&y, shape](Index breaks) {
    Vector growth(shape.nobs);
    growth << y[1] - y[0], differences_of(y);
    return mean_partitions(growth, breaks, shape.min_size, 0, {{}, 0, 1, {}}).back().breaks;
  };
  return {costs, start};
}

BrokenTrend fit_broken_trend(const Vector& y, const TrendShape& shape, const Dates& dates) {
  const Matrix columns = trend_columns(shape, dates);
  BrokenTrend best;
  Vector coefficients = Vector::Zero(columns.cols());
  for (const double root : kDatingRoots) {
    const OrthogonalBasis basis(quasi_differences(columns, root));
    if (basis.collinear) continue;
    Vector shocks = quasi_differences(y, root);
    const Vector effects = basis.remove_from(shocks);
    if (best.shocks.size() > 0 && shocks.squaredNorm() >= best.shocks.squaredNorm()) continue;
    best.root = root;
    best.shocks = std::move(shocks);
    coefficients = product(triangular_inverse(basis.factor), effects);
  }
  best.fitted = product(columns, coefficients);
  best.slopes.setConstant(static_cast<Index>(dates.size()) + 1, coefficients[1]);
  best.steps.setZero(best.slopes.size());
  for (Index regime = 1, next = 2; regime < best.slopes.size(); ++regime) {
    if (shape.has_steps()) best.steps[regime] = coefficients[next++];
    best.slopes[regime] = best.slopes[regime - 1] + (shape.has_turns() ? coefficients[next++] : 0);
  }
  return best;
}

}  // namespace structbreak
