#include "panel/constancy_statistic.hpp"

#include <cmath>
#include <utility>

#include "numeric/lanes.hpp"
#include "numeric/qll.hpp"
#include "panel/constancy_scores.hpp"
#include "structbreak/panel_laws.hpp"

namespace structbreak {
namespace {

/// |S_t|^2 / T for t = 1..T.
Vector squared_score_sums(const Matrix& scores) {
  Vector path = Vector::Zero(scores.rows());
  vectorized([&, total = path.data(), periods = scores.rows()]() STRUCTBREAK_INLINE_LAMBDA {
    for (Index j = 0; j < scores.cols(); ++j) {
      const double* column = scores.data() + j * periods;
      Lanes sums = 0.0;
      Index t = 0;
      for (; t + kLanes <= periods; t += kLanes) {
        sums = running_sums(sums, Lanes::load(column + t));
        (Lanes::load(total + t) + sums * sums).store(total + t);
      }
      for (double sum = sums[kLanes - 1]; t < periods; ++t) {
        sum += column[t];
        total[t] += sum * sum;
      }
    }
  });
  return path / static_cast<double>(scores.rows());
}

double panel_qll(const Matrix& scores, double c_bar) {
  const double a = c_bar / static_cast<double>(scores.rows());
  const double root = 1 / (1 + a * a / 2 + a * std::sqrt(1 + a * a / 4));
  return quasi_local_level(scores, root);
}

ConstancyStatistic panel_sup(const ScaledPanel& panel, const PanelConstancyOptions& options) {
  const Candidates dates = constancy_dates(panel, options);
  ConstancyStatistic found;
  Vector path;
  if (uses_wald(options)) {
    path = panel_wald_path(panel, dates, options);
  } else {
    const PanelScores scores = standardized_scores(panel, options);
    found.bandwidth = scores.bandwidth;
    path = squared_score_sums(scores.values).segment(dates.first - 1, dates.count());
    for (Index d = 0; d < dates.count(); ++d) {
      const double share =
          static_cast<double>(dates.first + d) / static_cast<double>(panel.periods());
      path[d] /= share * (1 - share);
    }
  }
  found.value = path.maxCoeff();
  found.break_index = dates.first + earliest_maximum(path.data(), path.size());
  found.path = {dates.first, std::move(path)};
  return found;
}

}  // namespace

double c_bar_of(const PanelConstancyOptions& options, Index df) {
  return options.c_bar ? *options.c_bar : distributions::default_c_bar(df);
}

Candidates constancy_dates(const ScaledPanel& panel, const PanelConstancyOptions& options) {
  return trimmed_candidates(constancy_trim(options), panel.periods(), panel.tested + 1);
}

ConstancyStatistic constancy_statistic(const ScaledPanel& panel,
                                       const PanelConstancyOptions& options) {
  if (options.statistic == PanelStatistic::kSup) return panel_sup(panel, options);
  const PanelScores scores = standardized_scores(panel, options);
  ConstancyStatistic found;
  found.bandwidth = scores.bandwidth;
  found.path.values = squared_score_sums(scores.values);
  found.value = options.statistic == PanelStatistic::kLm
                    ? found.path.values.mean()
                    : panel_qll(scores.values, c_bar_of(options, scores.values.cols()));
  return found;
}

Law constancy_law(Index df, Index periods, const PanelConstancyOptions& options) {
  if (options.statistic == PanelStatistic::kLm) return distributions::cramer_von_mises(df);
  if (options.statistic == PanelStatistic::kQll)
    return distributions::qll(df, c_bar_of(options, df));
  return distributions::sup_wald(df, constancy_trim(options), periods);
}

}  // namespace structbreak
