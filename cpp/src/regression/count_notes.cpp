#include "regression/count_notes.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/significance.hpp"
#include "numeric/messages.hpp"
#include "variance/kernels.hpp"
#include "variance/prewhitened_covariance.hpp"

namespace structbreak {

void note_search(const Design& design, const PartitionShape& shape,
                 const MultipleBreaksOptions& options, MultipleBreaksResult& result) {
  const bool published = options.select != Selection::kBootstrap || options.n_breaks;
  if (published && design.fixed() > 0 && shape.breaks > 1) {
    result.notes.emplace_back(
        "With fixed terms, the dates of two or more breaks come from a local search, which can "
        "miss the least sum of squares.");
  }
  if (published && design.fixed() > 0 && !result.tests.empty()) {
    result.notes.emplace_back(
        "With fixed terms, the robust covariances and the tests of one more break are our "
        "extension of Bai and Perron's.");
  }
  if (options.covariance == RegimeCovariance::kHac && options.prewhiten &&
      shape.min_size < rows_to_prewhiten(design.size())) {
    result.notes.push_back(
        text("Any regime of under ", rows_to_prewhiten(design.size()),
             " observations is not prewhitened, and its variance is unreliable."));
  }
  std::string unbounded;
  for (const BreakTest& test : result.tests) {
    if (std::isinf(test.statistic)) unbounded += text(unbounded.empty() ? "" : ", ", test.name);
  }
  if (!unbounded.empty()) {
    result.notes.push_back(
        text("Infinite statistics: ", unbounded, ". Each compares regimes that have no noise."));
  }
  const BreakFit& unbroken = result.fits[0];
  if (std::isfinite(unbroken.bic) && !std::isnormal(unbroken.ssr)) {
    result.notes.emplace_back(kSquaresOutOfRange);
  }
}

void note_short_regimes(const RegimeModel& model, Index min_size, std::vector<std::string>& notes) {
  std::vector<std::string> dates;
  for (Index later = 1; later < model.regimes(); ++later) {
    if (std::min(model.rows(later - 1), model.rows(later)) > min_size) continue;
    dates.push_back(text(Observation{model.start(later) - 1}));
  }
  if (dates.empty()) return;
  notes.push_back(text("Dates on the trimming limit: ", abridged(dates, ", "),
                       ". Each borders a regime of just ", min_size,
                       " observations, so the break may lie beyond it. Try a smaller "
                       "trim or min_size."));
}

void doubt_persistent_fit(double level, MultipleBreaksResult& result) {
  result.notes.emplace_back(
      "The residuals are very persistent: the series may have a unit root or a gradual shift, and "
      "breaks are then hard to see. Consider differences.");
  if (result.conclusion != Conclusion::kNoChange) return;
  result.conclusion = Conclusion::kInconclusive;
  result.verdict = text("Inconclusive: no break is found at ", level_words(level),
                        ", but the tests have little power on a series this persistent.");
}

void note_dependence(const RegimeModel& model, std::vector<std::string>& notes) {
  constexpr double kPersistent = 0.6;
  constexpr double kCorrelated = 0.3;
  const double rho = first_autocorrelation(model.residuals());
  const std::string measured = text(" (first autocorrelation ", rounded(rho, 2), ")");
  if (rho > kPersistent) {
    notes.push_back(
        text("The residuals are very persistent", measured,
             ". The sequential rule, BIC, LWZ and a small penalty then find too many breaks, and "
             "standard errors are too small. "
             "Count with select = \"bootstrap\", or take differences."));
  } else if (rho > kCorrelated && !allows_correlation(model.covariance())) {
    notes.push_back(text("The residuals are serially correlated", measured,
                         ", which covariance = ", model.covariance(), " ignores. Use \"hac\"."));
  }
}

}  // namespace structbreak
