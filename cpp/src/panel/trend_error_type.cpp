#include <algorithm>
#include <cmath>
#include <optional>

#include "fitting/dickey_fuller.hpp"
#include "numeric/messages.hpp"
#include "numeric/products.hpp"
#include "numeric/scaling.hpp"
#include "panel/trend_intervals.hpp"

namespace structbreak {
namespace {

/// The Dickey-Fuller t ratio at the BIC order; unset for a series without noise.
std::optional<double> residual_t_ratio(const VectorView& series) {
  const double magnitude = series.cwiseAbs().maxCoeff();
  if (magnitude == 0) return std::nullopt;
  const auto max_lags = static_cast<Index>(std::cbrt(static_cast<double>(series.size())) + 1e-9);
  const DickeyFuller regressions(series / scale_of(magnitude), Deterministic::kNone, max_lags);
  const Index lags = regressions.bic_lags();
  if (!regressions.is_regular(lags)) return std::nullopt;
  return regressions.t_ratio(lags);
}

/// The units' t ratios, weighted by their sums of squares.
std::optional<double> mean_unit_t_ratio(const TrendFit& fit, const Matrix& residuals) {
  double weighted = 0;
  double total = 0;
  for (Index unit = 0; unit < residuals.cols(); ++unit) {
    if (const auto ratio = residual_t_ratio(residuals.col(unit))) {
      weighted += fit.unit_ssr[unit] * *ratio;
      total += fit.unit_ssr[unit];
    }
  }
  if (total == 0) return std::nullopt;
  return weighted / total;
}

}  // namespace

TrendErrors classify_errors(const TrendFit& fit, const Matrix& residuals, Settings& settings) {
  require(fit.periods >= kFewestTrendPeriods, "errors = \"auto\" needs at least ",
          kFewestTrendPeriods, " periods, but there are ", fit.periods,
          R"(. Set errors to "stationary" or "integrated".)");
  const auto along_break = residual_t_ratio(product(residuals, fit.slope_changes()).col(0));
  if (!along_break) return TrendErrors::kStationary;
  const double score =
      std::max(*along_break, mean_unit_t_ratio(fit, residuals).value_or(*along_break));
  settings.emplace_back("adf_score", score);
  // Near the 5% point for one random walk at T = 100. It grows so that the choice is consistent.
  const double critical = fit.model == TrendModel::kJoint ? -4.5 : -5.0;
  const double growth = std::pow(std::max(1.0, static_cast<double>(fit.periods) / 100), 0.25);
  return score < critical * growth ? TrendErrors::kStationary : TrendErrors::kIntegrated;
}

}  // namespace structbreak
