#include "persistence/change_statistic.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "distributions/significance.hpp"
#include "distributions/simulated_law.hpp"
#include "fitting/detrending.hpp"
#include "fitting/lag_rule.hpp"
#include "numeric/cache.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "persistence/comparators.hpp"
#include "persistence/lag_options.hpp"
#include "persistence/limit_laws.hpp"
#include "persistence/root_scan.hpp"
#include "persistence/root_scores.hpp"
#include "persistence/thetas.hpp"
#include "variance/estimators.hpp"

namespace structbreak {
namespace {

using Method = PersistenceMethod;
using Statistic = PersistenceStatistic;

constexpr Index kChangeReplications = 5000;

/// The statistics that a method has, its default first.
std::vector<Statistic> statistics_of(Method method) {
  if (method == Method::kLm) return {Statistic::kExp, Statistic::kAvg, Statistic::kInf};
  if (method == Method::kLksn) return {Statistic::kInf};
  return {Statistic::kSup, Statistic::kMean, Statistic::kExp};
}

void check_method_options(const PersistenceOptions& options) {
  const std::string chosen = text("method = ", options.method);
  const bool lm = options.method == Method::kLm;
  const bool known = options.break_index.has_value();
  check_simulation(options.simulation);
  check_lag_options(options);
  reject_ignored(!lm && known, "A known date", chosen);
  reject_ignored(!lm && !options.demeaned, "demeaned", chosen);
  reject_ignored(!lm && options.quasi_difference, "quasi_difference", chosen);
  reject_ignored(lm && options.direction, "direction", chosen);
  reject_ignored(options.method != Method::kLksn && options.recursive, "recursive", chosen);
  reject_ignored(options.method != Method::kRatio && !options.studentize, "studentize", chosen);
  reject_ignored(!lm && options.method != Method::kLksn && options.max_lags, "max_lags", chosen);
  reject_ignored(!options.studentize && options.lags.value_or(0) > 0, "lags", "studentize off");
  reject_ignored(!options.quasi_difference && options.thetas, "thetas", "quasi_difference off");
  const bool score = is_score(options.statistic);
  reject_ignored(known && options.statistic && !score, "statistic", "a known date");
  reject_ignored(known && options.trim != PersistenceOptions().trim, "trim", "a known date");
  require(options.trend || !options.quasi_difference,
          "quasi_difference is a way to remove a trend, so it needs trend as well.");
  const Thetas thetas = options.thetas.value_or(Thetas{0, 0});
  require(thetas.first >= 0 && thetas.second >= 0 && thetas.first + thetas.second <= 1e6,
          "thetas = (", thetas.first, ", ", thetas.second, ") must be from 0 to a million.");
  if (score) {
    require(
        known, "statistic = ", options.statistic.value(),
        R"( is for method = "lm" at a known date. Give the date, or choose another statistic.)");
    return reject_ignored(options.quasi_difference, "quasi_difference", "a score statistic");
  }
  const auto statistics = statistics_of(options.method);
  if (options.statistic &&
      std::count(statistics.begin(), statistics.end(), *options.statistic) == 0) {
    std::string listed;
    for (const Statistic statistic : statistics)
      listed += text(listed.empty() ? "" : ", ", statistic);
    fail("With ", chosen, ", statistic must be one of ", listed, ", not ", *options.statistic, ".");
  }
}

}  // namespace

ChangeStatistic::ChangeStatistic(const PersistenceOptions& options, Index nobs)
    : options_(options), nobs_(nobs) {
  check_method_options(options);
  choose_dates_and_lags();
  const auto known = options.break_index;
  if (!known && !options.statistic) options_.statistic = statistics_of(options.method)[0];
  if (options.quasi_difference && !options.thetas) {
    options_.thetas = default_thetas(
        options.demeaned, known ? static_cast<double>(*known) / static_cast<double>(nobs) : 0.5);
  }
}

bool ChangeStatistic::has_unit_root_null() const {
  return options_.method == Method::kLm || options_.method == Method::kLksn;
}

Tail ChangeStatistic::tail() const { return tail_of(options_.statistic); }

Index ChangeStatistic::shortest_regime(Index lags) const {
  return 4 + (has_unit_root_null() ? (options_.recursive ? 2 : 1) * lags : 0);
}

Index ChangeStatistic::most_lags(Index shortest) const {
  // The regression has T - lags - 1 rows, and the lag rule's up to lags + 3 columns.
  return std::min((shortest - 4) / (options_.recursive ? 2 : 1), (nobs_ - 6) / 2);
}

void ChangeStatistic::choose_dates_and_lags() {
  if (const auto k = options_.break_index) {
    require(*k >= 4 && *k <= nobs_ - 3, "A change after ", *k, " of ", nobs_,
            " observations leaves a regime too short. break_index must be from 4 to ", nobs_ - 3,
            ".");
    dates_ = {*k, *k};
  } else {
    dates_ = trimmed_candidates(options_.trim, nobs_, shortest_regime(0));
  }
  if (!has_unit_root_null()) {
    if (options_.lags) return;
    options_.lags = options_.method == Method::kRatio ? 0 : schwert_lags(nobs_);
    return;
  }
  const char* name = options_.lags ? "lags" : "max_lags";
  if (!options_.lags && !options_.max_lags) {
    const Index shortest = std::min(dates_.first, nobs_ - dates_.last);
    options_.max_lags = default_max_lags(nobs_, shortest - (options_.recursive ? 2 : 0));
  }
  const Index lags = options_.lags ? *options_.lags : *options_.max_lags;
  if (lags <= most_lags(dates_.first)) return;
  const Index needed = shortest_regime(lags);
  const bool trim_helps = !options_.break_index && 2 * needed < nobs_;
  fail(name, " = ", lags, " needs a first regime of ", needed, " observations in a sample of ",
       2 * lags + 6, " or more, but it can be as short as ", dates_.first, " of ", nobs_, ". Use ",
       name, " = ", most_lags(dates_.first), " or less",
       trim_helps ? text(", or trim = ", trim_for(needed, nobs_), " or more.") : ".");
}

PersistenceScan ChangeStatistic::run_lm(const VectorView& u, Index lags) const {
  RootPaths roots;
  if (is_score(options_.statistic)) {
    const auto scores = root_scores(u, dates_.first, lags, options_.demeaned);
    roots.first = Vector::Constant(1, scores[0]);
    roots.second = Vector::Constant(1, scores[1]);
  } else {
    roots =
        scan_roots(u, {options_.trend, options_.demeaned, options_.thetas, false}, lags, dates_);
  }
  PersistenceScan scan;
  scan.path = roots.first + roots.second;
  const Index at = earliest_minimum(scan.path.data(), scan.path.size());
  scan.break_index = dates_.first + at;
  scan.t_ratios = {roots.first[at], roots.second[at]};
  scan.direction = roots.second.minCoeff() < roots.first.minCoeff() ? Direction::kToStationary
                                                                    : Direction::kToUnitRoot;
  if (tail() == Tail::kLower) {
    scan.statistic = scan.path.minCoeff();
    return scan;
  }
  Vector& wald = roots.first;
  wald = wald.cwiseAbs2() + roots.second.cwiseAbs2();
  scan.statistic = options_.statistic == Statistic::kExp
                       ? log_average_exp(wald.data(), wald.size(), 1)
                       : wald.mean();
  return scan;
}

Vector ChangeStatistic::lksn_path(const VectorView& u, Index lags) const {
  if (options_.recursive) return recursive_lksn_path(u, options_.trend, lags, dates_);
  return scan_roots(u, {options_.trend, false, Thetas{kLksnTheta, 0}, true}, lags, dates_).first;
}

PersistenceScan ChangeStatistic::run_comparator(const VectorView& u, Index lags) const {
  const bool forward = options_.direction != Direction::kToStationary;
  const bool backward = options_.direction != Direction::kToUnitRoot;
  DirectedPaths paths;
  if (options_.method == Method::kBusettiTaylor) {
    paths = busetti_taylor_paths(u, options_.trend, lags, dates_);
  } else if (options_.method == Method::kRatio) {
    paths.to_unit_root = ratio_path(u, options_.trend, lags, options_.studentize, dates_);
    paths.to_stationary = paths.to_unit_root.cwiseInverse();
  } else {
    if (forward) paths.to_unit_root = lksn_path(u, lags);
    try {
      if (backward) paths.to_stationary = lksn_path(anchored(u.reverse(), false), lags).reverse();
    } catch (const InputError&) {
      // Its message counts observations from the end.
      fail("With ", lags,
           " lags the regression on the reversed series is singular or fits exactly: the end of y "
           "is constant or has no noise. Use a larger trim or fewer lags.");
    }
  }
  const bool small_rejects = tail() == Tail::kLower;
  // On a scale where large values reject.
  const auto evidence = [&](const Vector& path) {
    if (small_rejects) return -path.minCoeff();
    if (options_.statistic == Statistic::kExp) return summarize(Functional::kExp, path);
    return summarize(options_.statistic == Statistic::kSup ? Functional::kSup : Functional::kMean,
                     path);
  };
  const double early = forward ? evidence(paths.to_unit_root) : -HUGE_VAL;
  const double late = backward ? evidence(paths.to_stationary) : -HUGE_VAL;
  PersistenceScan scan;
  scan.statistic = std::max(early, late) * (small_rejects ? -1 : 1);
  scan.direction = late > early ? Direction::kToStationary : Direction::kToUnitRoot;
  scan.path = std::move(late > early ? paths.to_stationary : paths.to_unit_root);
  scan.break_index =
      dates_.first + (small_rejects ? earliest_minimum(scan.path.data(), scan.path.size())
                                    : earliest_maximum(scan.path.data(), scan.path.size()));
  return scan;
}

PersistenceScan ChangeStatistic::run(const VectorView& u) const {
  const Index lags =
      options_.lags ? *options_.lags : select_lags(u, options_.trend, *options_.max_lags);
  PersistenceScan scan = options_.method == Method::kLm ? run_lm(u, lags) : run_comparator(u, lags);
  scan.lags = lags;
  return scan;
}

Law ChangeStatistic::simulated_law() const {
  const PersistenceOptions& o = options_;
  const Thetas thetas = o.thetas.value_or(Thetas{-1, -1});
  const std::string key = cache_key(
      "persistence change", nobs_, dates_.first, dates_.last, o.method,
      o.statistic.value_or(Statistic::kInf), o.trend, o.demeaned, thetas.first, thetas.second,
      o.lags.value_or(-1), o.max_lags.value_or(-1), o.direction.has_value(),
      o.direction.value_or(Direction::kToUnitRoot), o.recursive, o.studentize);
  return cached_simulated_law(key, tail(), kChangeReplications, o.simulation, [&]() -> Sampler {
    return [this, y = Vector(nobs_)](RandomStream& stream) mutable {
      // A draw can be singular by chance in a very short sample; the sample itself was not.
      for (int attempts_left = 20;; --attempts_left) {
        stream.fill_normal(y.data(), nobs_);
        if (has_unit_root_null()) std::partial_sum(y.data(), y.data() + nobs_, y.data());
        try {
          return run(anchored(y, options_.trend)).statistic;
        } catch (const InputError&) {
          if (attempts_left == 0) throw;
        }
      }
    };
  });
}

Law ChangeStatistic::limit_law() const {
  if (options_.method == Method::kLm) {
    if (!options_.break_index) return lm_limit_law(options_, std::nullopt);
    return lm_limit_law(options_, static_cast<double>(dates_.first) / static_cast<double>(nobs_));
  }
  constexpr Index kLimitSteps = 2000;
  require(trimmed_size(options_.trim, kLimitSteps) >= 4, "trim = ", options_.trim,
          " is too fine for the limit law. Use trim = ", trim_for(4, kLimitSteps),
          R"( or more, or pvalue = "simulation".)");
  PersistenceOptions unlagged = options_;
  unlagged.lags = 0;
  unlagged.max_lags.reset();
  return ChangeStatistic(unlagged, kLimitSteps).simulated_law();
}

}  // namespace structbreak
