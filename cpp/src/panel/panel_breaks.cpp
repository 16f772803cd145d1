#include "structbreak/panel_breaks.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/significance.hpp"
#include "numeric/constants.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "panel/pooled_checks.hpp"
#include "panel/pooled_dates.hpp"
#include "panel/pooled_gains.hpp"

namespace structbreak {
namespace {

class PooledStudy {
 public:
  PooledStudy(const PooledPanel& panel, const PooledFit& stable, const PartitionShape& shape,
              const PanelBreaksOptions& options)
      : panel_(panel),
        stable_(stable),
        shape_(shape),
        options_(options),
        dates_(panel, stable, shape.min_size) {
    const bool is_bootstrapped = !options.n_breaks && !options.covariance;
    if (is_bootstrapped || shape.breaks >= 3) gains_.emplace(panel, stable, shape);
    if (options.effects == PanelEffects::kBreaking) {
      separate_ = separate_regimes(panel, shape, options.simulation);
      partitions_ = {{{}, stable.ssr}};
      for (Index k = 1; k <= shape.breaks; ++k)
        partitions_.push_back({separate_->dates(k), -separate_->total(k)});
      return;
    }
    std::optional<SegmentTable> guide;
    if (shape.breaks >= 3 && gains_) gains_->statistics(guide.emplace(shape));
    partitions_ = dates_.partitions(shape.breaks, guide ? &*guide : nullptr);
  }

  /// Runs the tests, and returns the number of breaks.
  Index count(PanelBreaksResult& result) const {
    result.tests =
        gains_ && !options_.covariance ? bootstrap_tests(*gains_, result) : wald_tests(result);
    result.statistic = result.tests[shape_.breaks].statistic;
    result.significance = result.tests[shape_.breaks].significance;
    Index found = 0;
    for (; found < shape_.breaks; ++found) {
      const auto& significance = result.tests[shape_.breaks + found].significance;
      if (!significance || !rejects(*significance, options_.level)) break;
    }
    return found;
  }

  void estimate(Index count, PanelBreaksResult& result) const {
    for (const Partition& partition : partitions_) {
      result.fits.push_back({partition.breaks, partition.ssr * panel_.y_scale * panel_.y_scale});
    }
    if (!std::isnormal(result.fits[0].ssr)) result.notes.emplace_back(kSquaresOutOfRange);
    const std::vector<Index>& breaks = result.break_indices = partitions_[count].breaks;
    const PooledFit fixed(panel_, breaks);
    std::optional<PooledFit> apart;
    if (separate_) apart.emplace(panel_, breaks, UnitTerms::kAllBreak);
    const PooledFit& fit = apart ? *apart : fixed;
    result.regimes = pooled_regimes(panel_, breaks, fit,
                                    options_.covariance.value_or(PooledCovariance::kCluster));
    result.period_slopes = period_slopes(panel_, stable_, fit, result.regimes);
    result.date_laws = dates_.laws(breaks, fixed.residuals,
                                   replications_or(options_.simulation, kBootstrapReplications),
                                   options_.simulation);
    if (!fit.unidentified.empty()) {
      result.notes.emplace_back(
          "A regressor has no variation of its own in some regime, so its slope is missing there.");
    }
  }

 private:
  std::vector<BreakTest> bootstrap_tests(const PooledGains& gains,
                                         PanelBreaksResult& result) const {
    result.settings.emplace_back("kappa", gains.kappa());
    Index draws = 0;
    if (options_.pvalue != PValue::kNone) {
      const double seconds = seconds_a_signed_draw(panel_, shape_);
      draws = bootstrap_replications(options_.simulation, options_.level, seconds);
      check_time(seconds * static_cast<double>(draws), "The bootstrap", "Use fewer replications.");
      record_bootstrap(draws, options_.simulation, result);
    }
    return gain_tests(panel_, gains, partitions_, shape_.min_size, draws, options_.simulation);
  }

  /// Of the breaks [first, end), in a model whose loadings break too.
  [[nodiscard]] double wald(const std::vector<Index>& breaks, Index first, Index end) const {
    const PooledFit fit(panel_, breaks, UnitTerms::kLoadingsBreak);
    require(fit.has_noise(), "With ", counted(breaks.size(), "break"),
            " the Wald test's model fits y exactly. ",
            breaks.size() > 1 ? text("Use max_breaks = ", breaks.size() - 1, ".")
                              : "Leave covariance out.");
    return pooled_wald(panel_, fit, options_.covariance.value_or(PooledCovariance::kCluster), first,
                       end);
  }

  [[nodiscard]] Index split(const std::vector<Index>& held, Index start, Index end) const {
    if (!separate_) return dates_.split(held, start, end);
    const auto gain = [&](Index date) {
      return separate_->gain(start, date) + separate_->gain(date, end);
    };
    Index best = start + shape_.min_size;
    for (Index date = best; date <= end - shape_.min_size; ++date)
      best = gain(date) > gain(best) ? date : best;
    return best;
  }

  [[nodiscard]] double wald_of_one_more(const std::vector<Index>& held) const {
    const auto count = static_cast<Index>(held.size());
    double largest = 0;
    for (Index i = 0; i <= count; ++i) {
      const Index start = i == 0 ? 0 : held[i - 1];
      const Index end = i == count ? shape_.nobs : held[i];
      if (end - start < 2 * shape_.min_size) continue;
      std::vector<Index> breaks = held;
      breaks.insert(breaks.begin() + i, split(held, start, end));
      largest = std::max(largest, wald(breaks, i, i + 1));
    }
    return largest;
  }

  [[nodiscard]] Law wald_law(Index place) const {
    const Index most = shape_.breaks;
    const double trim = static_cast<double>(shape_.min_size) / static_cast<double>(shape_.nobs);
    const Index slopes = panel_.breaking;
    if (place < most)
      return distributions::sup_f(slopes, place + 1, trim, shape_.nobs, options_.simulation);
    if (place == most)
      return distributions::ud_max(slopes, most, trim, shape_.nobs, options_.simulation);
    return distributions::sequential_f(slopes, place - most, trim, shape_.nobs);
  }

  std::vector<BreakTest> wald_tests(PanelBreaksResult& result) const {
    const Index most = shape_.breaks;
    Vector statistics(2 * most);
    for (Index k = 1; k <= most; ++k) {
      statistics[k - 1] = wald(partitions_[k].breaks, 0, k) / static_cast<double>(k);
      if (k < most) statistics[most + k] = wald_of_one_more(partitions_[k].breaks);
    }
    statistics[most] = statistics.head(most).maxCoeff();
    std::vector<BreakTest> tests;
    for (Index i = 0; i < statistics.size(); ++i) {
      tests.push_back({pooled_test_name("supF", i, most), statistics[i], {}});
      if (options_.pvalue != PValue::kNone)
        tests.back().significance = significance_of(statistics[i], *wald_law(i));
    }
    if (options_.pvalue == PValue::kNone) return tests;
    result.settings.emplace_back("pvalue", text("asymptotic"));
    result.notes.push_back(
        text("These Wald tests reject too often if errors are correlated ",
             options_.covariance == PooledCovariance::kCluster ? "" : "over time or ",
             "between units. The default bootstrap allows for that."));
    return tests;
  }

  const PooledPanel& panel_;
  const PooledFit& stable_;
  PartitionShape shape_;
  const PanelBreaksOptions& options_;
  PooledDates dates_;
  std::optional<PooledGains> gains_;
  std::optional<SegmentTable> separate_;
  std::vector<Partition> partitions_;
};

void record_pooled_model(const PooledPanel& panel, const PartitionShape& shape,
                         const PanelBreaksOptions& options, PanelBreaksResult& result) {
  result.method = "Breaks in a panel's common slopes";
  result.nobs = panel.periods();
  result.n_units = panel.units();
  result.n_cells = panel.cells();
  for (Index j = 0; j < panel.terms(); ++j) {
    (j < panel.breaking ? result.terms.breaking : result.terms.fixed).push_back(text(Regressor{j}));
  }
  result.settings = {{options.n_breaks ? "n_breaks" : "max_breaks", shape.breaks},
                     {"min_size", shape.min_size},
                     {"time_effects", options.time_effects},
                     {"averages", static_cast<Index>(panel.averaged.size())},
                     {"effects", name_of(options.effects)}};
  if (options.covariance) result.settings.emplace_back("covariance", name_of(*options.covariance));
  if (options.scale_units) result.settings.emplace_back("scale_units", true);
  result.null_hypothesis = "The slopes that the units share are constant over time.";
  result.alternative = text("They change at up to ", counted(shape.breaks, "date"), ".");
}

}  // namespace

PanelBreaksResult panel_breaks(const PanelView& y, const std::vector<PanelView>& x,
                               const std::vector<PanelView>& fixed,
                               const PanelBreaksOptions& options) {
  PanelBreaksResult result;
  const PooledPanel panel = pooled_panel(y, x, fixed, options);
  const PartitionShape shape = pooled_shape(panel, options, result.notes);
  const PooledFit stable(panel);
  check_stable_fit(panel, stable);
  review_units(panel, stable, shape, options, result);
  record_pooled_model(panel, shape, options, result);
  const PooledStudy study(panel, stable, shape, options);
  const Index count = options.n_breaks ? shape.breaks : study.count(result);
  study.estimate(count, result);
  const std::string dates = dates_in_words(result.break_indices);
  if (options.n_breaks) {
    result.statistic = std::nan("");
    result.verdict = count == 0 ? "No test was run: the fit with no break was asked for."
                                : text("The slopes fit best if they changed after ", dates,
                                       ". No test was run, since the number of breaks was given.");
    return result;
  }
  conclude(result, options.level, text("the slopes changed after ", dates),
           "there is no evidence of change in the slopes");
  if (count == shape.breaks && count < panel.periods() / shape.min_size - 1) {
    result.notes.emplace_back("The count has reached max_breaks, so there may be more.");
  }
  return result;
}

}  // namespace structbreak
