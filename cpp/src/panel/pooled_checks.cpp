#include "panel/pooled_checks.hpp"

#include <algorithm>
#include <numeric>

#include "distributions/simulated_law.hpp"
#include "numeric/candidates.hpp"
#include "numeric/constants.hpp"
#include "numeric/figures.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/orthogonal_basis.hpp"
#include "numeric/parallel.hpp"
#include "panel/pooled_gains.hpp"
#include "variance/estimators.hpp"

namespace structbreak {
namespace {

void check_pooled_options(const PanelBreaksOptions& options) {
  const PanelBreaksOptions defaults;
  const bool given = options.n_breaks.has_value();
  check_simulation(options.simulation);
  check_level(options.level);
  check_trim(options.trim);
  reject_ignored(given && options.max_breaks != defaults.max_breaks, "max_breaks", "n_breaks");
  reject_ignored(given && options.level != defaults.level, "level", "n_breaks");
  reject_ignored(options.min_size && options.trim != defaults.trim, "trim", "min_size");
  require(options.pvalue == PValue::kAuto || options.pvalue == PValue::kNone,
          R"(pvalue must be "auto" or "none" here, not )", options.pvalue,
          ". covariance chooses the kind of p-value.");
  require(options.n_breaks.value_or(0) >= 0, "n_breaks must be 0 or more.");
  require(options.max_breaks >= 1,
          "max_breaks must be 1 or more. For the fit with no break, use n_breaks = 0.");
}

Index shortest_pooled_regime(const PooledPanel& panel, const PanelBreaksOptions& options) {
  const bool is_breaking = options.effects == PanelEffects::kBreaking;
  const Index fewest = is_breaking ? static_cast<Index>(panel.averaged.size()) + 2 : 2;
  const Index periods = panel.periods();
  const char* cause = is_breaking ? ", one more than each unit's own terms" : "";
  require(periods >= 2 * fewest, "The panel is too short: it has ", counted(periods, "period"),
          ", and each of two regimes needs ", fewest, cause, ".");
  Index size = options.min_size.value_or(trimmed_size(options.trim, periods));
  // The default trim would leave the regimes of a short panel a single period.
  if (!options.min_size && options.trim == PanelBreaksOptions().trim)
    size = std::max<Index>(size, 2);
  require(size >= fewest && size <= periods / 2, "The shortest regime would have ", size,
          " of the ", periods, " periods. It needs at least ", fewest, cause,
          ", and at most half. Use min_size = ", std::clamp(size, fewest, periods / 2), ".");
  return size;
}

void check_breaking_effects(const PooledPanel& panel) {
  require(panel.breaking == panel.terms(),
          R"(effects = "breaking" fits each regime apart, so no slope can be fixed. Use )"
          R"(effects = "fixed".)");
  require(panel.is_balanced() || (!panel.time_effects && panel.averaged.empty()),
          R"(With missing cells, effects = "breaking" needs time_effects = false and )"
          R"(averages = false. Or use effects = "fixed".)");
}

void check_pooled_size(const PooledPanel& panel, const PartitionShape& shape,
                       const PanelBreaksOptions& options) {
  const auto periods = static_cast<double>(panel.periods());
  const auto cells = static_cast<double>(panel.y.size());
  const double side = periods * static_cast<double>(panel.breaking);
  const double own = static_cast<double>(panel.averaged.size()) + 1;
  const auto terms = static_cast<double>(panel.terms() + shape.breaks * panel.breaking);
  const auto slopes = static_cast<double>(panel.breaking);
  double seconds = 2e-10 * (static_cast<double>(panel.units()) * own + periods) * square(side) +
                   4e-9 * cells * (square(terms) + terms * own + square(own)) +
                   2e-9 * square(side) * slopes;
  if (!panel.is_balanced()) seconds += 2e-8 * square(periods) * periods;
  if (options.effects == PanelEffects::kBreaking)
    seconds += 3e-9 * cells * periods * square(own + slopes + 2);
  const std::string job =
      text("A panel of ", panel.periods(), " periods and ", panel.units(), " units");
  const char* remedy = "Use fewer regressors, or aggregate the periods.";
  check_memory(8 * (3 * square(side) + 4 * square(periods) + cells * (2 * terms + own + 4)), job,
               remedy);
  check_time(seconds, job, remedy);
}

/// The heaviest units that make up half of the weight, if the panel counts for only a few.
std::vector<Index> dominant_among(const Vector& weights, Index units) {
  constexpr double kEnoughUnits = 20;
  const double effective = square(weights.sum()) / weights.squaredNorm();
  if (!(effective < std::min(static_cast<double>(units) / 4, kEnoughUnits))) return {};
  std::vector<Index> order(weights.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](Index a, Index b) { return weights[a] > weights[b]; });
  std::size_t count = 0;
  for (double sum = 0; 2 * sum <= weights.sum();) sum += weights[order[count++]];
  order.resize(count);
  return order;
}

void note_dominant_units(const Vector& weights, const PanelBreaksOptions& options,
                         PanelBreaksResult& result) {
  constexpr std::size_t kMostNamed = 5;
  std::vector<std::string> names;
  double share = 0;
  for (const Index unit : result.dominant_units) {
    share += weights[unit] / weights.sum();
    if (names.size() < kMostNamed) names.push_back(text(Unit{unit}));
  }
  const std::size_t others = result.dominant_units.size() - names.size();
  if (others > 0) names.push_back(counted(others, "other"));
  result.notes.push_back(text(
      "A few units dominate: ", percent(std::round(100 * share) / 100), " of the weight is on ",
      joined(names, " and "),
      ". The tests then have little power, and the slopes are mostly theirs.",
      options.scale_units ? "" : " scale_units = true weighs the units alike, as logarithms may."));
}

}  // namespace

PartitionShape pooled_shape(const PooledPanel& panel, const PanelBreaksOptions& options,
                            std::vector<std::string>& notes) {
  check_pooled_options(options);
  if (options.effects == PanelEffects::kBreaking) check_breaking_effects(panel);
  const Index size = shortest_pooled_regime(panel, options);
  const Index asked = options.n_breaks.value_or(options.max_breaks);
  const Index most = std::min(panel.periods() / size - 1, kMostBreaks);
  const std::string room = text(panel.periods(), " periods in regimes of at least ", size,
                                " hold at most ", counted(most, "break"));
  require(asked <= most || !options.n_breaks, "n_breaks = ", asked, " does not fit: ", room,
          ". Use n_breaks = ", most, ".");
  if (asked > most)
    notes.push_back(text("max_breaks was reduced from ", asked, " to ", most, ": ", room, "."));
  const PartitionShape shape{panel.periods(), std::min(asked, most), size};
  check_pooled_size(panel, shape, options);
  return shape;
}

double seconds_a_signed_draw(const PooledPanel& panel, const PartitionShape& shape) {
  const double sums =
      static_cast<double>(panel.y.size()) * static_cast<double>(panel.terms() * shape.breaks);
  const double search = square(static_cast<double>(shape.nobs)) *
                        static_cast<double>(square(panel.breaking) + shape.breaks);
  return 2e-10 * sums + 3e-10 * search;
}

void check_stable_fit(const PooledPanel& panel, const PooledFit& stable) {
  const bool has_averages = !panel.averaged.empty();
  require(
      stable.nuisance.rank() + panel.terms() < stable.cells, "The ", stable.cells,
      " cells leave no degrees of freedom after the units' constants",
      panel.time_effects ? ", the time effects" : "", has_averages ? ", the averages" : "",
      " and the slopes.",
      panel.time_effects || has_averages ? " Use time_effects = false and averages = false." : "");
  for (const Index j : stable.absorbed) {
    PooledPanel alone{panel.seen, panel.y, {panel.x[j]}, 1, {}, false, 1, Vector::Ones(1)};
    require(PooledFit(alone).absorbed.empty(), Regressor{j},
            " never changes within a unit, so the units' constants absorb it. Leave it out.");
    fail(Regressor{j},
         " moves alike in all units, so the time effects or the averages absorb it. Leave it out, "
         "or use time_effects = false and averages = false.");
  }
  for (const Index j : stable.unidentified) {
    fail("The regressors are collinear: ", Regressor{j},
         " is a linear combination of the effects and the terms before it. Leave it out.");
  }
  require(stable.has_noise(),
          "The effects and the regressors fit y exactly, so there is no noise to test against.");
}

void review_units(const PooledPanel& panel, const PooledFit& stable, const PartitionShape& shape,
                  const PanelBreaksOptions& options, PanelBreaksResult& result) {
  constexpr Index kComfortableUnits = 10;
  if (const Index missing = panel.seen.size() - stable.cells; missing > 0) {
    result.notes.push_back(text("The panel is unbalanced: ", missing, " of its ", panel.seen.size(),
                                " cells ", missing == 1 ? "lacks" : "lack",
                                " y or a regressor. All the others were used."));
  }
  // A unit that its own terms fit exactly has no sign to draw.
  const Vector own_terms = Vector::NullaryExpr(
      panel.units(), [&](Index unit) { return stable.nuisance.basis(unit).squaredNorm(); });
  const Index units =
      (panel.seen.colwise().sum().transpose().array() > own_terms.array() + 0.5).count();
  const bool is_tested = !options.n_breaks && options.pvalue != PValue::kNone;
  require(!is_tested || options.covariance || units >= kFewestBootstrapUnits,
          "The bootstrap draws a sign for each unit and needs ", kFewestBootstrapUnits,
          " of them, but the panel has ", units,
          R"( with enough data. Use panel_constancy, or covariance = "white" if the errors are )"
          "uncorrelated.");
  const Index restrictions = shape.breaks * panel.breaking;
  require(
      options.n_breaks || options.covariance != PooledCovariance::kCluster || units > restrictions,
      R"(covariance = "cluster" needs more units than the )", restrictions,
      " changes that it tests, but there are ", units, ". ",
      units > panel.breaking ? text("Use max_breaks = ", (units - 1) / panel.breaking, ".")
                             : R"(Use covariance = "white".)");
  if (units < kComfortableUnits) {
    result.notes.push_back(text("With only ", counted(units, "unit"),
                                ", p-values, standard errors and the dates' intervals are rough."));
  }
  const Vector weights = unit_weights(panel, stable);
  result.dominant_units = dominant_among(weights, units);
  if (!result.dominant_units.empty()) note_dominant_units(weights, options, result);
}

}  // namespace structbreak
