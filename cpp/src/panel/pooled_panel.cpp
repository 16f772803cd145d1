#include "panel/pooled_panel.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numeric/interruption.hpp"
#include "numeric/limits.hpp"
#include "numeric/linear_algebra.hpp"
#include "numeric/messages.hpp"
#include "numeric/orthogonal_basis.hpp"
#include "numeric/products.hpp"
#include "numeric/scaling.hpp"

namespace structbreak {
namespace {

Matrix complete_cells(const std::vector<PanelView>& variables) {
  const PanelView& y = variables[0];
  Matrix seen = Matrix::Ones(y.periods, y.units);
  for (Index j = 0; j < static_cast<Index>(variables.size()); ++j) {
    const std::string name = j == 0 ? "y" : text(Regressor{j - 1});
    require(variables[j].periods == y.periods && variables[j].units == y.units, name,
            " must have the periods and units of y.");
    for (Index unit = 0; unit < y.units; ++unit) {
      for (Index t = 0; t < y.periods; ++t) {
        const double value = variables[j](t, unit);
        if (std::isnan(value)) seen(t, unit) = 0;
        if (!std::isinf(value)) continue;
        fail(name, " is infinite for ", Unit{unit}, " at ", Observation{t},
             ". Check for a division by zero or the log of zero.");
      }
    }
  }
  require(seen.sum() > 0, "No cell of the panel has y and every regressor.");
  return seen;
}

double divide_by_scale(Matrix& variable) {
  const double scale = scale_of(variable.cwiseAbs().maxCoeff());
  variable /= scale;
  return scale;
}

Matrix about_unit_means(const Matrix& variable, const Matrix& seen) {
  const Eigen::RowVectorXd means =
      variable.colwise().sum().cwiseQuotient(seen.colwise().sum().cwiseMax(1));
  return (variable.rowwise() - means).cwiseProduct(seen);
}

Vector period_means(const Matrix& variable, const Matrix& seen) {
  return variable.rowwise().sum().cwiseQuotient(seen.rowwise().sum().cwiseMax(1));
}

/// A unit whose y never moves has no scale, and stays as it is.
void scale_units_alike(PooledPanel& panel) {
  const Matrix deviations = about_unit_means(panel.y, panel.seen);
  for (Index unit = 0; unit < panel.units(); ++unit) {
    const double length = deviations.col(unit).stableNorm();
    if (!(length > kCollinear * panel.y.col(unit).stableNorm())) continue;
    const double spread = std::max(length / std::sqrt(panel.seen.col(unit).sum()), 1e-150);
    panel.y.col(unit) /= spread;
    for (Matrix& regressor : panel.x) regressor.col(unit) /= spread;
  }
  // Sums of squares are now in the units' standard deviations; slopes keep their meaning.
  panel.x_scales /= panel.y_scale;
  panel.y_scale = divide_by_scale(panel.y);
  for (Index j = 0; j < panel.terms(); ++j) panel.x_scales[j] *= divide_by_scale(panel.x[j]);
}

std::vector<Index> averaged_columns(Index terms, const PanelBreaksOptions& options) {
  std::vector<Index> columns(terms);
  std::iota(columns.begin(), columns.end(), 0);
  if (options.averages) columns = *options.averages;
  std::sort(columns.begin(), columns.end());
  columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
  require(columns.empty() || (columns.front() >= 0 && columns.back() < terms),
          "averages must name some of the ", counted(terms, "regressor"), ".");
  return columns;
}

}  // namespace

PooledPanel pooled_panel(const PanelView& y, const std::vector<PanelView>& x,
                         const std::vector<PanelView>& fixed, const PanelBreaksOptions& options) {
  require(!x.empty(),
          "panel_breaks needs a regressor whose slope may break. For the units' levels and trends, "
          "use common_trend_break or report.");
  require(y.periods > 0 && y.units > 0, "y is empty.");
  std::vector<PanelView> variables{y};
  variables.insert(variables.end(), x.begin(), x.end());
  variables.insert(variables.end(), fixed.begin(), fixed.end());
  const auto terms = static_cast<Index>(variables.size()) - 1;
  check_size(y.periods, y.units, terms);
  PooledPanel panel;
  panel.seen = complete_cells(variables);
  const auto copy_of = [&](const PanelView& view) -> Matrix {
    return Matrix::NullaryExpr(y.periods, y.units, [&](Index t, Index unit) {
      return panel.seen(t, unit) > 0 ? view(t, unit) : 0.0;
    });
  };
  panel.y = copy_of(y);
  panel.y_scale = divide_by_scale(panel.y);
  panel.x_scales.resize(terms);
  for (Index j = 0; j < terms; ++j) {
    panel.x_scales[j] = divide_by_scale(panel.x.emplace_back(copy_of(variables[j + 1])));
  }
  panel.breaking = static_cast<Index>(x.size());
  panel.averaged = averaged_columns(terms, options);
  panel.time_effects = options.time_effects;
  if (options.scale_units) scale_units_alike(panel);
  return panel;
}

PooledPanel PooledPanel::between(Index start, Index end) const {
  PooledPanel part{seen.middleRows(start, end - start),
                   y.middleRows(start, end - start),
                   {},
                   breaking,
                   averaged,
                   time_effects,
                   y_scale,
                   x_scales};
  for (const Matrix& regressor : x) part.x.emplace_back(regressor.middleRows(start, end - start));
  return part;
}

Matrix PooledPanel::centred(const Matrix& variable) const {
  if (!time_effects) return variable;
  return (variable.colwise() - period_means(variable, seen)).cwiseProduct(seen);
}

Matrix PooledPanel::unit_terms(bool with_levels) const {
  Matrix terms = Matrix::Ones(periods(), static_cast<Index>(averaged.size()) + 1);
  const double count = std::max(seen.sum(), 1.0);
  for (Index j = 1; j < terms.cols(); ++j) {
    const Matrix& regressor = x[averaged[j - 1]];
    // About the units' own means, an average does not move when units enter or leave.
    auto average = terms.col(j);
    average = period_means(about_unit_means(regressor, seen), seen);
    if (with_levels) average.array() += regressor.sum() / count;
    const double size = std::sqrt(average.array().square().mean());
    const bool is_rounding = size <= kCollinear * regressor.norm() / std::sqrt(count);
    average *= is_rounding ? 0 : 1 / size;
  }
  return terms;
}

Nuisance::Nuisance(const PooledPanel& panel, const Matrix& unit_terms)
    : is_shared_(panel.is_balanced()), width_(unit_terms.cols()) {
  const Index distinct = is_shared_ ? 1 : panel.units();
  bases_.setZero(panel.periods(), distinct * width_);
  Checkpoints checkpoints;
  for (Index unit = 0; unit < distinct; ++unit) {
    checkpoints.pass(unit_terms.size() * width_);
    const Matrix own = span_basis(panel.seen.col(unit).asDiagonal() * unit_terms);
    bases_.middleCols(unit * width_, own.cols()) = own;
    rank_ += own.cols();
  }
  if (is_shared_) {
    rank_ = rank_ * panel.units() + (panel.time_effects ? panel.periods() - rank_ : 0);
  } else if (panel.time_effects) {
    const Vector counts = panel.seen.rowwise().sum();
    Matrix moments = -gram(Matrix(bases_.transpose()));
    moments.diagonal() += counts;
    to_time_effects_ = pseudo_inverse(moments, counts.maxCoeff());
    rank_ += std::lround(moments.cwiseProduct(to_time_effects_).sum());
    seen_ = panel.seen;
  }
}

void Nuisance::remove_unit_terms(Eigen::Ref<Matrix> variable) const {
  for (Index unit = 0; unit < variable.cols(); ++unit) {
    for (Index j = 0; j < width_; ++j) {
      variable.col(unit) -= basis(unit).col(j).dot(variable.col(unit)) * basis(unit).col(j);
    }
  }
}

void Nuisance::remove_from(Eigen::Ref<Matrix> variable) const {
  poll_interruption();
  remove_unit_terms(variable);
  if (to_time_effects_.size() == 0) return;
  const Vector effects = to_time_effects_ * variable.rowwise().sum();
  variable -= effects.asDiagonal() * seen_;
  remove_unit_terms(variable);
}

}  // namespace structbreak
