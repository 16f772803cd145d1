#include "regression/break_count_tests.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "distributions/significance.hpp"
#include "distributions/simulated_law.hpp"
#include "fitting/dating.hpp"
#include "numeric/cholesky.hpp"
#include "numeric/constants.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "numeric/products.hpp"
#include "regression/regime_covariance.hpp"

namespace structbreak {
namespace {

/// The Wald statistic for equal coefficients in the regimes first..last, if it exists.
std::optional<double> equal_regimes_wald(const RegimeModel& model, Index first, Index last) {
  const SplitFit& fit = model.fit();
  const Index breaking = model.design().breaking();
  for (const Index place : fit.unidentified()) {
    const bool tested = place >= first * breaking && place < (last + 1) * breaking;
    if (tested || model.design().fixed() > 0) return std::nullopt;
  }
  Matrix directions = Matrix::Zero(fit.parameters().size(), (last - first) * breaking);
  for (Index j = 0; j < directions.cols(); ++j) {
    directions(first * breaking + j, j) = -1;
    directions((first + 1) * breaking + j, j) = 1;
  }
  Vector changes = cross_product(directions, fit.parameters());
  fit.apply_inverse(directions);
  Matrix covariance = cross_product(directions, model.apply_score_variance(directions));
  if (cholesky_in_place(covariance, 1e-13)) return std::nullopt;
  solve_lower(covariance, changes.data());
  return changes.squaredNorm();
}

/// The best break to add to some that are held.
struct NextBreak {
  double statistic = 0;
  std::vector<Index> breaks;  ///< With the new one; empty if no regime can be split.
};

class FStatistics {
 public:
  FStatistics(const Design& design, Index min_size, const MultipleBreaksOptions& options)
      : design_(design), min_size_(min_size), options_(options) {}

  double against_no_break(const std::vector<Index>& breaks) {
    const RegimeModel model(design_, breaks, options_);
    return between(model, 0, model.regimes() - 1, design_.residuals().squaredNorm());
  }

  /// supF(l+1|l). The table and the sequential rule often hold the same dates.
  const NextBreak& one_more(const std::vector<Index>& held) {
    const auto [entry, added] = next_.try_emplace(held);
    if (added) entry->second = best_split(held);
    return entry->second;
  }

  /// Whether some statistic took the iid form because its robust covariance was singular.
  [[nodiscard]] bool fell_back() const { return fell_back_; }

 private:
  /// F for the breaks between the regimes first..last, without which the SSR is `restricted`.
  double between(const RegimeModel& model, Index first, Index last, double restricted) {
    const Index rows = model.start(last + 1) - model.start(first);
    const Index shared = rows == design_.nobs() ? design_.fixed() : 0;
    const double factor =
        static_cast<double>(rows - (last - first + 1) * design_.breaking() - shared) /
        static_cast<double>(last - first);
    double ssr = 0;
    for (Index regime = first; regime <= last; ++regime) ssr += model.ssr(regime);
    if (ssr == 0) return kInfinity;
    if (options_.covariance != RegimeCovariance::kIid) {
      const auto wald = equal_regimes_wald(model, first, last);
      if (wald) return factor * *wald / static_cast<double>(rows);
      fell_back_ = true;
    }
    return factor * std::max(restricted - model.fit().ssr(), 0.0) / ssr;
  }

  NextBreak best_split(const std::vector<Index>& held) {
    const RegimeModel null(design_, held, options_);
    NextBreak best;
    for (Index regime = 0; regime < null.regimes(); ++regime) {
      if (null.rows(regime) < 2 * min_size_ || null.ssr(regime) == 0) continue;
      const Index start = null.start(regime);
      std::vector<Index> breaks = held;
      breaks.insert(breaks.begin() + regime, split_regime(design_, null.residuals(), start,
                                                          start + null.rows(regime), min_size_));
      const double statistic =
          between(RegimeModel(design_, breaks, options_), regime, regime + 1, null.fit().ssr());
      if (best.breaks.empty() || statistic > best.statistic * (1 + 1e-12)) {
        best = {statistic, std::move(breaks)};
      }
    }
    return best;
  }

  const Design& design_;
  Index min_size_;
  const MultipleBreaksOptions& options_;
  std::map<std::vector<Index>, NextBreak> next_;
  bool fell_back_ = false;
};

/// The null laws at the sample's own length and trimming.
struct CountLaws {
  Index df;
  Index most;
  double trim;
  Index nobs;
  const Simulation& simulation;

  [[nodiscard]] Law sup(Index k) const {
    return distributions::sup_f(df, k, trim, nobs, simulation);
  }
  [[nodiscard]] Law unweighted() const {
    return distributions::ud_max(df, most, trim, nobs, simulation);
  }
  [[nodiscard]] Law weighted() const {
    return distributions::wd_max(df, most, trim, kLevels[1], nobs, simulation);
  }
  [[nodiscard]] Law sequential(Index held) const {
    return distributions::sequential_f(df, held, trim, nobs);
  }
};

/// Places the supF(k) in `result.tests` and UDmax in their laws, and returns WDmax. The settings
/// describe UDmax's p-value if it `leads`.
BreakTest assess_maxima(const CountLaws& laws, bool leads, MultipleBreaksResult& result) {
  // UDmax comes first: its simulation holds every count.
  const Law unweighted = laws.unweighted();
  if (leads) {
    assess(result, *unweighted, "asymptotic", laws.simulation);
  } else {
    result.significance = significance_of(result.statistic, *unweighted);
  }
  double weighted = 0;
  for (Index k = 1; k <= laws.most; ++k) {
    BreakTest& test = result.tests[k - 1];
    test.significance = significance_of(test.statistic, *laws.sup(k));
    const double weight =
        result.tests[0].significance->critical_values[1] / test.significance->critical_values[1];
    weighted = std::max(weighted, weight * test.statistic);
  }
  return {"WDmax", weighted, significance_of(weighted, *laws.weighted())};
}

/// Adds breaks to the first, without re-dating those held, until a test accepts.
Index sequential_count(FStatistics& statistics, std::vector<Index> held, const CountLaws& laws,
                       double level) {
  Index count = 1;
  for (; count < laws.most; ++count) {
    const NextBreak& next = statistics.one_more(held);
    if (!rejects(significance_of(next.statistic, *laws.sequential(count)), level)) break;
    held = next.breaks;
  }
  return count;
}

/// A kernel covariance from a short regime is noisy, and the limit laws do not allow for that.
void note_marginal_evidence(Index min_size, const MultipleBreaksOptions& options,
                            MultipleBreaksResult& result) {
  constexpr Index kShortRegime = 50;
  constexpr double kClearPValue = 0.001;
  if (options.covariance != RegimeCovariance::kHac || min_size >= kShortRegime ||
      result.significance->pvalue <= kClearPValue) {
    return;
  }
  result.notes.push_back(text("With regimes as short as ", min_size,
                              " observations the hac tests reject too often, and this evidence is "
                              "not strong. select = \"bootstrap\" keeps its level."));
}

}  // namespace

void record_count_laws(const PartitionShape& shape, const MultipleBreaksOptions& options,
                       Result& result) {
  const bool assessed = options.pvalue != PValue::kNone;
  result.settings.emplace_back("pvalue", text(assessed ? "asymptotic" : "none"));
  if (!assessed || shape.breaks == 1) return;
  result.settings.emplace_back("replications",
                               replications_or(options.simulation, kSupFReplications));
  result.settings.emplace_back("seed", static_cast<Index>(options.simulation.seed));
}

void test_break_counts(const Design& design, const std::vector<Partition>& partitions,
                       Index min_size, const MultipleBreaksOptions& options,
                       MultipleBreaksResult& result) {
  const auto most = static_cast<Index>(partitions.size()) - 1;
  const double trim = static_cast<double>(min_size) / static_cast<double>(design.nobs());
  require(trim >= 0.001 || most == 1 || options.pvalue == PValue::kNone, "Regimes of ", min_size,
          " in ", design.nobs(),
          " observations are too short for the simulated null laws. Use "
          "min_size = ",
          (design.nobs() + 999) / 1000, R"( or more, or select = "bic" with pvalue = "none".)");
  const CountLaws laws{design.breaking(), most, trim, design.nobs(), options.simulation};
  const bool assessed = options.pvalue != PValue::kNone;
  FStatistics statistics(design, min_size, options);
  result.statistic = 0;
  for (Index k = 1; k <= most; ++k) {
    result.tests.push_back(
        {text("supF(", k, ")"), statistics.against_no_break(partitions[k].breaks), {}});
    result.statistic = std::max(result.statistic, result.tests.back().statistic);
  }
  std::optional<BreakTest> weighted;
  if (assessed) weighted = assess_maxima(laws, options.select != Selection::kBootstrap, result);
  result.tests.push_back({"UDmax", result.statistic, result.significance});
  if (weighted) result.tests.push_back(*weighted);
  for (Index held = 1; held < most; ++held) {
    BreakTest test{text("supF(", held + 1, "|", held, ")"),
                   statistics.one_more(partitions[held].breaks).statistic,
                   {}};
    if (assessed) test.significance = significance_of(test.statistic, *laws.sequential(held));
    result.tests.push_back(std::move(test));
  }
  if (assessed) {
    const bool any = rejects(*result.significance, options.level) ||
                     rejects(*result.tests[0].significance, options.level);
    result.selected.push_back(
        {Selection::kSequential,
         any ? sequential_count(statistics, partitions[1].breaks, laws, options.level) : 0});
    if (any && options.select != Selection::kBootstrap)
      note_marginal_evidence(min_size, options, result);
  } else {
    result.settings.emplace_back("pvalue", text("none"));
  }
  if (statistics.fell_back()) {
    result.notes.push_back(
        text("At some dates the ", options.covariance,
             " covariance is singular, because regimes have no noise or collinear regressors. The "
             "statistics at those dates assume iid errors instead."));
  }
}

}  // namespace structbreak
