#include "structbreak/variance_break.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "distributions/significance.hpp"
#include "fitting/rival.hpp"
#include "fitting/spread_dates.hpp"
#include "numeric/figures.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "resampling/bootstrap.hpp"
#include "resampling/garch_draws.hpp"
#include "series/segment_count.hpp"
#include "series/spread_regimes.hpp"
#include "series/spread_statistic.hpp"
#include "variance/yule_walker.hpp"

namespace structbreak {
namespace {

constexpr Index kFewestInnovations = 30;

/// The residuals' innovations. The first observations have none, whatever the order.
struct SpreadSample {
  SpreadSample(const Design& design, double trim)
      : skipped(short_lags(design.nobs())),
        phi(yule_walker(design.residuals(), skipped, std::log(static_cast<double>(design.nobs())))),
        innovations(filtered(design.residuals(), phi).tail(design.nobs() - skipped)),
        sizes(innovations.cwiseAbs()),
        min_size(trimmed_candidates(trim, sizes.size(), 3).first) {}

  [[nodiscard]] Dates in_sample(Dates dates) const {
    for (Index& date : dates) date += skipped;
    return dates;
  }

  Index skipped;
  Vector phi;
  Vector innovations;
  Vector sizes;
  Index min_size;
};

/// Clustering fitted to the whole sample mimics a break, so it is left out where breaks fit far
/// better and leave none.
Law spread_bootstrap_law(const SpreadSample& sample, bool evident,
                         const VarianceBreakOptions& options, Result& result) {
  constexpr double kDecisiveLead = 25;
  constexpr Index kSpreadDraws = 1999;
  const Vector& errors = sample.innovations;
  const SpreadChecks checks = evident ? check_spread(errors) : SpreadChecks{true};
  const Garch model = checks.clusters || checks.lead < kDecisiveLead
                          ? fit_garch(unit_mean_square(errors))
                          : Garch();
  result.settings.emplace_back("garch_alpha", model.alpha);
  result.settings.emplace_back("garch_beta", model.beta);
  const GarchDraws draws(errors, model);
  Bootstrap bootstrap;
  bootstrap.make_statistic = [&] {
    return one_at_a_time([&, statistic = SpreadStatistic(options.method),
                          drawn = Vector(errors.size())](RandomStream& stream) mutable {
      draws.draw(stream, drawn.data());
      return statistic.of(drawn);
    });
  };
  const double seconds = 1e-7 * static_cast<double>(errors.size());
  return bootstrap_law(
      bootstrap, bootstrap_replications(options.simulation, options.level, seconds, kSpreadDraws),
      options.simulation);
}

/// Returns the dates, counted in the innovations.
Dates test_spread(const SpreadSample& sample, Index most, const VarianceBreakOptions& options,
                  VarianceBreakResult& result) {
  SpreadStatistic statistic(options.method);
  result.statistic = statistic.of(sample.innovations);
  result.path = Path{sample.skipped + 1, statistic.path()};
  if (options.method == VarianceTest::kRank || options.method == VarianceTest::kKappa2) {
    result.settings.emplace_back("bandwidth", statistic.bandwidth());
  }
  if (options.pvalue == PValue::kNone) {
    conclude(result, options.level, "", "");
    return {};
  }
  const Law limit = distributions::cusum();
  const double limit_pvalue = limit->pvalue(result.statistic);
  SpreadStatistic ranks(VarianceTest::kRank);
  ranks.of(sample.innovations);
  const bool evident = !evident_breaks(Design(ranks.scores(), {}, /*exact_allowed=*/true)).empty();
  const bool drawn = options.pvalue == PValue::kBootstrap ||
                     (options.pvalue == PValue::kAuto && options.method == VarianceTest::kRank);
  if (drawn) result.settings.emplace_back("limit_pvalue", limit_pvalue);
  assess(result, drawn ? *spread_bootstrap_law(sample, evident, options, result) : *limit,
         drawn ? "bootstrap" : "asymptotic", options.simulation);

  Dates dates;
  if (evident || std::min(limit_pvalue, result.significance.value().pvalue) <= options.level) {
    dates = count_by_segments(
        spread_date_search(sample.sizes, sample.min_size), {result.break_index - sample.skipped},
        {sample.sizes.size(), sample.min_size, most, options.level}, [&](Index start, Index end) {
          const double own = statistic.of(sample.innovations.segment(start, end - start));
          return std::isnan(own) ? 1 : limit->pvalue(own);
        });
  }
  const std::string when = dates_in_words(sample.in_sample(dates));
  conclude(result, options.level, "the variance changed after " + when,
           "there is no evidence that the variance changed");
  if (result.conclusion == Conclusion::kNoChange && !dates.empty()) {
    result.conclusion = Conclusion::kInconclusive;
    result.verdict =
        text("Inconclusive: the variance differs between the periods listed, with changes after ",
             when, ".");
    result.notes.emplace_back(
        "Volatility clustering could produce as much: a break in variance and a long spell of it "
        "look alike.");
  }
  return dates;
}

void introduce_spread_test(const SpreadSample& sample, const VarianceBreakOptions& options,
                           VarianceBreakResult& result) {
  constexpr std::array<const char*, 4> kTitles{"Rank", "Kappa-2", "Kappa-1", "Inclan-Tiao"};
  constexpr double kNearUnitRoot = 0.95;
  result.method =
      text(kTitles[static_cast<std::size_t>(options.method)], " test for breaks in variance");
  result.null_hypothesis = "The unconditional variance is constant.";
  result.alternative = "It changes at unknown dates.";
  result.settings = {
      {"method", name_of(options.method)}, {"trim", options.trim}, {"lags", sample.phi.size()}};
  if (sample.phi.sum() >= kNearUnitRoot) {
    result.notes.push_back(
        text("The series is very persistent: its autoregressive coefficients sum to ",
             figure(sample.phi.sum(), 3), ". Test its differences or growth rates instead."));
  }
  if (!options.n_breaks && options.method != VarianceTest::kRank &&
      options.pvalue != PValue::kBootstrap) {
    result.notes.push_back(
        text("This test's limit law raises false alarms under volatility clustering",
             options.method == VarianceTest::kInclanTiao ? " or fat tails" : "",
             ". method = \"rank\" allows for that."));
  }
}

void note_flat_regimes(VarianceBreakResult& result) {
  for (const Regime& regime : result.regimes) {
    if (regime.coefficients[0] > 0) continue;
    result.notes.push_back(text("The series does not vary from ", Observation{regime.start}, " to ",
                                Observation{regime.end - 1},
                                ", so there is no finite ratio to that regime."));
  }
}

}  // namespace

VarianceBreakResult variance_break(const VectorView& y, const Matrix& x,
                                   const VarianceBreakOptions& options) {
  check_simulation(options.simulation);
  check_trim(options.trim);
  constexpr Index kFewestObservations = kFewestInnovations + 2;
  require(y.size() >= kFewestObservations, "y is too short: the test needs ", kFewestObservations,
          " observations, and there are ", y.size(), ".");
  const Design design(y, {x, {}});
  const SpreadSample sample(design, options.trim);
  const CountOptions count{options.n_breaks, options.max_breaks, options.level, options.pvalue};
  const Index most = checked_break_limit(count, sample.sizes.size() / sample.min_size - 1);
  require(!std::isnan(SpreadStatistic(VarianceTest::kKappa1).of(sample.innovations)),
          "All the innovations of y are of one size, so its variance cannot have changed.");

  VarianceBreakResult result;
  result.nobs = y.size();
  introduce_spread_test(sample, options, result);
  record_count_options(count, most, result.settings);
  const DateSearch search = spread_date_search(sample.sizes, sample.min_size);
  result.break_index = sample.skipped + best_dates(search, 1)[0];
  const Dates dates =
      options.n_breaks ? best_dates(search, most) : test_spread(sample, most, options, result);
  result.break_indices = sample.in_sample(dates);
  if (options.n_breaks) state_given_dates(result.break_indices, result);
  result.date_laws =
      spread_date_laws(sample.sizes, dates, sample.min_size, sample.skipped, options.simulation);
  result.regimes =
      deviation_regimes(design.residuals(), result.break_indices, design.residual_scale());
  note_flat_regimes(result);
  result.residuals = design.residuals() * design.residual_scale();
  const bool at_limit = !options.n_breaks && static_cast<Index>(dates.size()) == most;
  note_count_limits(result.break_indices, at_limit, result.date_laws, result);
  return result;
}

}  // namespace structbreak
