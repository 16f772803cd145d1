#include "persistence/root_design.hpp"

#include "fitting/slope_statistic.hpp"
#include "numeric/constants.hpp"

namespace structbreak {

Index chosen_lags(const RootDesign& design, const double* ssr, Index stride, Index rows,
                  Index others) {
  constexpr double kTenPercentPoint = 1.6448536269514722;
  Index best = design.lags;
  if (design.rule == LagChoice::kT) {
    const auto is_significant = [&](Index lags) {
      const double gain = ssr[(lags - 1) * stride] - ssr[lags * stride];
      return gain * static_cast<double>(rows - others - lags) >
             square(kTenPercentPoint) * ssr[lags * stride];
    };
    while (best > 0 && !is_significant(best)) --best;
    return best;
  }
  const auto count = static_cast<double>(rows);
  const double growth = std::exp((design.rule == LagChoice::kAic ? 2 : std::log(count)) / count);
  double least = kInfinity;
  double factor = 1;
  for (Index lags = 0; lags <= design.lags; ++lags, factor *= growth) {
    if (!(ssr[lags * stride] * factor < least)) continue;
    least = ssr[lags * stride] * factor;
    best = lags;
  }
  return best;
}

Matrix trend_adf_columns(const Vector& y, Index lags, bool level_first) {
  const Index rows = y.size() - lags - 1;
  const Vector changes = differences_of(y);
  Matrix columns(rows, lags + 4);
  columns.col(0).setOnes();
  columns.col(1).setLinSpaced(-1, 1);
  columns.col(level_first ? 2 : lags + 2) = y.segment(lags, rows);
  for (Index j = 1; j <= lags; ++j)
    columns.col(j + (level_first ? 2 : 1)) = changes.segment(lags - j, rows);
  columns.col(lags + 3) = changes.tail(rows);
  return columns;
}

Index lags_of_series(const RootDesign& design, const Vector& y) {
  if (design.rule == LagChoice::kFixed || design.each_date) return design.lags;
  const OrthogonalBasis fit(trend_adf_columns(y, design.lags, true));
  if (fit.collinear) return 0;
  const auto effects = fit.factor.col(design.lags + 3);
  Vector ssr(design.lags + 1);
  for (Index lags = 0; lags <= design.lags; ++lags)
    ssr[lags] = effects.tail(design.lags - lags + 1).squaredNorm();
  return chosen_lags(design, ssr.data(), 1, fit.basis.rows(), 3);
}

}  // namespace structbreak
