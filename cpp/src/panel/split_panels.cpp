// Least squares sees a regime only through the triangular factor of its rows of (1, x, y). The two
// regimes' factors, one above the other, therefore stand in for the panel.
#include "panel/split_panels.hpp"

#include "fitting/splits.hpp"
#include "numeric/progress_meter.hpp"
#include "numeric/recursive_fit.hpp"

namespace structbreak {
namespace {

Index factor_size(const ScaledPanel& panel) { return 1 + panel.x.cols() + panel.units(); }

/// A regime's factor. Its last column of data is followed by a response that stays 0.
class RegimeFactor {
 public:
  explicit RegimeFactor(const ScaledPanel& panel)
      : panel_(&panel), fit_(factor_size(panel), 1e-100) {}

  void add(Index t) {
    Vector row(fit_.regressors() + 1);
    row << 1, panel_->x.row(t).transpose(), panel_->y.row(t).transpose(), 0;
    fit_.add(row.data());
  }

  void write(Index first_row, Matrix& stacked) const {
    for (Index j = 0; j < stacked.cols(); ++j) {
      for (Index i = 0; i <= j; ++i) stacked(first_row + i, j) = fit_.at(i, j);
    }
  }

 private:
  const ScaledPanel* panel_;
  RecursiveFit fit_;
};

}  // namespace

double split_rows_share(const ScaledPanel& panel) {
  // Beyond this, the factors of a block of dates would take too much memory.
  constexpr Index kLargestFactor = 400;
  const Index size = factor_size(panel);
  const double share = 2 * static_cast<double>(size) / static_cast<double>(panel.periods());
  return share < 0.6 && size <= kLargestFactor ? share : 1;
}

void visit_split_panels(
    const ScaledPanel& panel, const Candidates& dates, const Simulation& simulation,
    const std::function<void(const ScaledPanel& wider, const Matrix& null_residuals)>& visit) {
  const Matrix null_residuals = fit_units(panel).residuals;
  if (split_rows_share(panel) == 1) {
    ProgressMeter meter(simulation, dates.count());
    for (Index k = dates.first; k <= dates.last; ++k, meter.advance(1))
      visit(panel.with_break(k), null_residuals);
    return meter.finish();
  }
  const Index size = factor_size(panel);
  const Index slopes = panel.x.cols();
  const Index added = panel.tested * panel.units();
  ScaledPanel shape = panel.with_break(dates.first);
  shape.x.resize(2 * size, slopes + added);
  shape.y.resize(2 * size, panel.units());
  scan_splits(panel.periods(), dates, RegimeFactor(panel), RegimeFactor(panel), simulation, [&] {
    return [&, wider = shape, stacked = Matrix(Matrix::Zero(2 * size, size))](
               Index k, const RegimeFactor& early, const RegimeFactor& late) mutable {
      early.write(0, stacked);
      late.write(size, stacked);
      const auto ones = stacked.col(0);
      wider.split = k;
      wider.y = stacked.rightCols(panel.units());
      wider.x.leftCols(slopes) = stacked.middleCols(1, slopes);
      for (Index a = 0; a < added; ++a) {
        auto column = wider.x.col(slopes + a);
        column = stacked.col(1 + a) + panel.means[a] * ones;
        column.head(size).setZero();
        column -= ones * (column[size] * ones[size] / static_cast<double>(panel.periods()));
      }
      ScaledPanel narrow = wider;
      narrow.x = wider.x.leftCols(slopes);
      visit(wider, fit_units(narrow).residuals);
    };
  });
}

}  // namespace structbreak
