#include <algorithm>

#include "fitting/trend_fit.hpp"
#include "numeric/figures.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "structbreak/common_trend_break.hpp"

namespace structbreak {
namespace {

std::optional<UnitDate> date_alone(const PanelView& y, Index unit,
                                   const TrendIntervalOptions& options,
                                   const DateInterval& common) {
  const PanelView own(y.data + unit * y.unit_stride, y.periods, 1, y.period_stride, y.unit_stride);
  try {
    UnitDate found{trend_break_interval(own, options)};
    const TrendFit fit = fit_trend_break(own, options.model, options.trim, options.simulation);
    found.slope_change = fit.slope_changes()[0] * fit.scale;
    found.disagrees = found.interval.high < common.low || found.interval.low > common.high;
    return found;
  } catch (const InputError&) {
    return std::nullopt;  // The options suit the panel, so the unit has no turn or no noise.
  }
}

std::string some_units(std::vector<std::string> names) {
  constexpr std::size_t kMostNamed = 8;
  if (const std::size_t count = names.size(); count > kMostNamed) {
    names.resize(kMostNamed - 1);
    names.push_back(counted(count - names.size(), "other"));
  }
  return joined(names, " and ");
}

void sum_up_units(double level, UnitDatesResult& result) {
  std::vector<std::string> apart;
  std::vector<std::string> undated;
  for (std::size_t i = 0; i < result.units.size(); ++i) {
    const auto& unit = result.units[i];
    if (!unit || unit->disagrees)
      (unit ? apart : undated).push_back(text(Unit{static_cast<Index>(i)}));
  }
  result.verdict =
      apart.empty()
          ? "No unit disagrees with the common date: each interval overlaps the common one."
          : text(apart.size(), " of ", counted(result.units.size(), "unit"),
                 apart.size() == 1 ? " disagrees" : " disagree",
                 " with the common date, by an interval wholly outside the common one: ",
                 some_units(apart), ".");
  result.notes.emplace_back(
      "Each interval presumes that its unit has one break. A unit with none gets an arbitrary "
      "date, "
      "usually with a wide interval.");
  if (!apart.empty()) {
    result.notes.push_back(
        text("By chance alone, up to about ", percent(1 - level), " of the units disagree."));
  }
  if (undated.empty()) return;
  result.notes.push_back(text(
      "A trend with no turn or no noise to resample has no date of its own: ", some_units(undated),
      "."));
}

}  // namespace

UnitDatesResult unit_trend_breaks(const PanelView& y, const TrendIntervalOptions& options) {
  UnitDatesResult result;
  result.common = trend_break_interval(y, options);
  result.method = "Each unit's own date of a break in trend";
  result.nobs = y.periods;
  result.settings = {{"model", name_of(options.model)},
                     {"trim", options.trim},
                     {"method", name_of(options.method)},
                     {"errors", name_of(options.errors)},
                     {"confidence_level", options.confidence_level}};
  result.notes = result.common.notes;
  // One unit's error is its own factor.
  TrendIntervalOptions alone = options;
  alone.factors = true;
  alone.n_factors.reset();
  alone.simulation = nested(options.simulation);
  result.units.resize(y.units);
  parallel_for(y.units, options.simulation, [&]() -> Task {
    return [&](Index unit) { result.units[unit] = date_alone(y, unit, alone, result.common); };
  });
  sum_up_units(options.confidence_level, result);
  return result;
}

}  // namespace structbreak
