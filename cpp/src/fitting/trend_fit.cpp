// The common date k that minimises the units' summed SSR in Kim's (2009) Models I and II,
//   y_ti = mu_i + beta_i t + gamma_i (t - k)+ [+ theta_i 1(t > k) if disjoint] + u_ti.
// No coefficient is shared, so the SSR at each date is a sum of one `TrendScan` for each unit, in
// O(N T) time in all. Coefficients are needed only at the chosen date, where the units share their
// regressors: one orthogonal basis serves them all, and each fit is a projection on it.
// k is `break_index`, and the columns of `coefficients` are mu, beta, gamma and theta.
#include "fitting/trend_fit.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "fitting/trend_scan.hpp"
#include "inputs/panel_checks.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/orthogonal_basis.hpp"
#include "numeric/parallel.hpp"
#include "numeric/products.hpp"
#include "numeric/scaling.hpp"

namespace structbreak {
namespace {

/// A sum of squares up to this share of the data's own is rounding error.
constexpr double kExactShare = 1e-26;

/// Eight units, a cache line of a row-major panel, copied into two columns of lanes.
class UnitBlock {
 public:
  static constexpr Index kUnits = 2 * kLanes;

  static Index count(const PanelView& y) { return (y.units + kUnits - 1) / kUnits; }

  UnitBlock(const PanelView& y, double scale)
      : y_(y), factor_(1 / scale), values_(y.periods * (y.units > kLanes ? 2 : 1)) {}

  /// Calls `use(first unit, lanes)` for each column of the block. Missing units are 0.
  template <class Use>
  void visit(Index block, const Use& use) {
    const Index first = block * kUnits;
    const Index units = std::min(kUnits, y_.units - first);
    vectorized([y = y_, factor = factor_, out = values_.data(), first,
                units]() STRUCTBREAK_INLINE_LAMBDA {
      constexpr Index kRowsAhead = 24;
      const Index step = y.unit_stride;
      for (Index t = 0; t < y.periods; ++t) {
        const double* row = y.data + t * y.period_stride + first * step;
        if (step == 1 && t + kRowsAhead < y.periods) {
          // Rows lie pages apart, further than the processor looks ahead by itself.
          STRUCTBREAK_PREFETCH(row + kRowsAhead * y.period_stride);
          STRUCTBREAK_PREFETCH(row + kRowsAhead * y.period_stride + units - 1);
        }
        for (Index i = 0; i < units; i += kLanes) {
          const auto value = [&](Index unit) STRUCTBREAK_INLINE_LAMBDA {
            return unit < units ? row[unit * step] : 0;
          };
          const bool adjacent = step == 1 && i + kLanes <= units;
          out[i / kLanes * y.periods + t] =
              factor * (adjacent ? Lanes::load(row + i)
                                 : Lanes(row[i * step], value(i + 1), value(i + 2), value(i + 3)));
        }
      }
    });
    for (Index i = 0; i < units; i += kLanes) use(first + i, &values_[i / kLanes * y_.periods]);
  }

 private:
  PanelView y_;
  double factor_;
  std::vector<Lanes> values_;
};

Vector summed_ssr(const PanelView& y, const TrendFit& fit, const Simulation& simulation) {
  // A fixed number of partial sums, added in order, keeps the threads out of the result.
  constexpr Index kMostParts = 32;
  const Index blocks = UnitBlock::count(y);
  const Index parts = std::min(blocks, kMostParts);
  Matrix sums(fit.dates.count(), parts);
  parallel_for(parts, simulation, [&]() -> Task {
    return [&, scan = TrendScan(fit.model, y.periods, fit.dates), units = UnitBlock(y, fit.scale),
            ssr = std::vector<Lanes>()](Index part) mutable {
      ssr.assign(sums.rows(), 0.0);
      for (Index block = part * blocks / parts; block < (part + 1) * blocks / parts; ++block) {
        units.visit(block, [&](Index /*first*/, Lanes* lanes) { scan.add(lanes, ssr.data()); });
      }
      for (Index i = 0; i < sums.rows(); ++i) sums(i, part) = lane_sum(ssr[i]);
    };
  });
  Vector total = sums.col(0);
  for (Index part = 1; part < parts; ++part) total += sums.col(part);
  return total;
}

struct LaneProjection {
  std::array<Lanes, 4> coefficients{0.0, 0.0, 0.0, 0.0};  ///< On the basis.
  Lanes ssr = 0.0;
  Lanes total = 0.0;  ///< The sum of the squares of the data.
};

/// `basis` has a row for each of four columns, the last perhaps 0, and starts with a constant.
void project_lanes(const Lanes* y, const Matrix& basis, LaneProjection& result) {
  vectorized([&, periods = basis.cols(), rows = basis.data()]() STRUCTBREAK_INLINE_LAMBDA {
    LaneProjection fit;
    auto& c = fit.coefficients;
    for (Index t = 0; t < periods; ++t) {
      for (Index j = 0; j < 4; ++j) c[j] += rows[4 * t + j] * (y[t] - y[0]);
      fit.total += y[t] * y[t];
    }
    for (Lanes& sum : c) sum /= static_cast<double>(periods);
    for (Index t = 0; t < periods; ++t) {
      Lanes residual = y[t] - y[0];
      for (Index j = 0; j < 4; ++j) residual -= rows[4 * t + j] * c[j];
      fit.ssr += residual * residual;
    }
    c[0] += y[0];
    result = fit;
  });
}

/// Fills in the coefficients at the date, and returns the sum of the squares of the data.
double fit_units(const PanelView& y, TrendFit& fit, const Simulation& simulation) {
  const OrthogonalBasis design(trend_columns(fit.model, y.periods, fit.break_index));
  const Index terms = design.basis.cols();
  Matrix basis = Matrix::Zero(4, y.periods);
  basis.topRows(terms) = design.basis.transpose();
  Matrix on_basis(terms, y.units);
  Vector totals(y.units);
  fit.unit_ssr.resize(y.units);
  parallel_for(UnitBlock::count(y), simulation, [&]() -> Task {
    return [&, units = UnitBlock(y, fit.scale)](Index block) mutable {
      units.visit(block, [&](Index first, Lanes* lanes) {
        LaneProjection projection;
        project_lanes(lanes, basis, projection);
        for (Index lane = 0; lane < std::min(kLanes, y.units - first); ++lane) {
          const Index unit = first + lane;
          for (Index j = 0; j < terms; ++j) on_basis(j, unit) = projection.coefficients[j][lane];
          totals[unit] = projection.total[lane];
          const double ssr = projection.ssr[lane];
          fit.unit_ssr[unit] = ssr <= kExactShare * totals[unit] ? 0 : ssr;
        }
      });
    };
  });
  fit.coefficients = product(triangular_inverse(design.factor), on_basis).transpose();
  return totals.sum();
}

}  // namespace

Matrix trend_columns(TrendModel model, Index periods, Index break_index) {
  Matrix columns(periods, model == TrendModel::kJoint ? 3 : 4);
  for (Index t = 1; t <= periods; ++t) {
    columns(t - 1, 0) = 1;
    columns(t - 1, 1) = static_cast<double>(t);
    columns(t - 1, 2) = static_cast<double>(std::max<Index>(t - break_index, 0));
    if (model == TrendModel::kDisjoint) columns(t - 1, 3) = t > break_index ? 1 : 0;
  }
  return columns;
}

TrendFit fit_trend_break(const PanelView& y, TrendModel model, double trim,
                         const Simulation& simulation) {
  check_simulation(simulation);
  check_size(y.periods, y.units, 0);
  const Candidates dates = trimmed_candidates(trim, y.periods, 2);
  const double scale = scale_of(checked_magnitude(y, "y"));
  TrendFit fit{model, y.periods, dates, scale, {}, 0, {}, {}};
  fit.ssr = summed_ssr(y, fit, simulation);
  Index best = earliest_minimum(fit.ssr.data(), fit.ssr.size());
  fit.break_index = dates.first + best;
  const double negligible = kExactShare * fit_units(y, fit, simulation);
  require(fit.ssr.maxCoeff() > negligible, y.units > 1 ? "Every unit" : "y",
          " is a constant or a straight line, up to rounding. There is no break to date.");
  // Without noise, rounding error must not choose between dates that fit equally well.
  if (best > 0 && fit.ssr[best - 1] <= negligible) {
    while (best > 0 && fit.ssr[best - 1] <= negligible) --best;
    fit.break_index = dates.first + best;
    fit_units(y, fit, simulation);
  }
  fit.ssr = (fit.ssr.array() <= negligible).select(0, fit.ssr);
  return fit;
}

Matrix trend_residuals(const PanelView& y, const TrendFit& fit) {
  const OrthogonalBasis design(trend_columns(fit.model, y.periods, fit.break_index));
  Matrix residuals = Matrix::Zero(y.periods, y.units);
  for (Index i = 0; i < y.units; ++i) {
    if (fit.unit_ssr[i] == 0) continue;
    for (Index t = 0; t < y.periods; ++t)
      residuals(t, i) = y(t, i) / fit.scale - y(0, i) / fit.scale;
    design.remove_from(residuals.col(i));
  }
  return residuals;
}

}  // namespace structbreak
