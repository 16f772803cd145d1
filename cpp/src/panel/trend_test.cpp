// The test for breaks in a panel's trends (ours) sums the units' statistics of `trend_break`. All
// units of a draw take the same signs, which keeps their correlation. Their autoregressions are
// fitted with no break, since the small biases of fits with one would add up.
#include "panel/trend_test.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>

#include "distributions/significance.hpp"
#include "fitting/slope_statistic.hpp"
#include "numeric/messages.hpp"
#include "numeric/scaling.hpp"
#include "resampling/difference_sieve.hpp"
#include "resampling/wild_sieve.hpp"

namespace structbreak {
namespace {

Law pooled_slope_law(const SlopeStatistic& statistic, const std::vector<DifferenceSieve>& sieves,
                     Index periods, double level, const Simulation& simulation) {
  Bootstrap bootstrap;
  bootstrap.remedy = R"(pvalue = "none" dates the break without a test.)";
  bootstrap.make_statistic = [&] {
    return one_at_a_time([&, own = std::make_shared<SlopeStatistic>(statistic),
                          signs = Vector(periods - 1), y = Vector()](RandomStream& stream) mutable {
      fill_signs(stream, signs.data(), signs.size());
      double sum = 0;
      for (const DifferenceSieve& sieve : sieves) {
        sieve.draw(signs, y);
        sum += own->of(y);
      }
      return sum;
    });
  };
  const double seconds = 5e-8 * static_cast<double>(periods) * static_cast<double>(sieves.size());
  return bootstrap_law(bootstrap, bootstrap_replications(simulation, level, seconds), simulation);
}

}  // namespace

TestResult pooled_slope_test(const PanelView& y, const TrendBreakOptions& options, double level,
                             Index break_index) {
  TestResult test;
  test.statistic = std::numeric_limits<double>::quiet_NaN();
  test.null_hypothesis = "No unit's trend changes its slope. The noise may have a unit root.";
  test.alternative = "The slopes of some units change.";
  test.verdict = text("Inconclusive: the test needs ", kFewestSlopeObservations,
                      " periods with noise. If the trends broke, the best date is after ",
                      Observation{break_index - 1}, ".");
  if (y.periods < kFewestSlopeObservations) return test;
  const Index shortest = std::max<Index>(trimmed_size(options.trim, y.periods), 3);
  SlopeStatistic statistic(y.periods, options.model, {shortest, y.periods - shortest});
  std::vector<DifferenceSieve> sieves;
  double sum = 0;
  Vector series(y.periods);
  for (Index unit = 0; unit < y.units; ++unit) {
    for (Index t = 0; t < y.periods; ++t) series[t] = y(t, unit);
    series /= scale_of(series.cwiseAbs().maxCoeff());
    const double own = statistic.of(series);
    if (!std::isfinite(own)) continue;
    sum += own;
    const Vector growth = differences_of(series);
    sieves.emplace_back(growth.array() - growth.mean());
  }
  if (sieves.empty()) return test;
  if (const auto tested = static_cast<Index>(sieves.size()); tested < y.units) {
    test.notes.push_back(text("The test leaves out ", counted(y.units - tested, "unit"),
                              " with no noise about a broken trend."));
  }
  test.statistic = sum;
  assess(test, *pooled_slope_law(statistic, sieves, y.periods, level, options.simulation),
         "bootstrap", options.simulation);
  conclude(test, level,
           text("trends broke; the best common date is after ", Observation{break_index - 1}),
           "there is no evidence that the trends broke");
  if (test.conclusion == Conclusion::kChange && y.units > 1) {
    test.notes.emplace_back(
        "Each unit is tested at its own best date, so the test shows that trends broke, and not "
        "that they broke together.");
  }
  return test;
}

}  // namespace structbreak
