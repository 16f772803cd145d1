#pragma once
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "structbreak/date_interval.hpp"
#include "structbreak/result.hpp"
#include "structbreak/simulation.hpp"
#include "structbreak/timeline.hpp"

namespace structbreak {

/// One value out of line, a lasting step, or a new rate of growth.
enum class EventKind { kOutlier, kLevel, kSlope };
constexpr std::array<std::string_view, 3> choice_names(EventKind /*tag*/) {
  return {"outlier", "level", "slope"};
}

/// The choices about the form of a series. Those left unset are made from the data.
struct FormOptions {
  Timeline timeline;
  std::optional<double> period;  ///< Observations in a seasonal cycle; 1 for no season.
  std::optional<bool> log;       ///< Whether to work in logarithms.
  std::optional<bool> trend;     ///< Whether there is a linear trend, or a drift.
};

/// Options of `find_changes`.
struct FindChangesOptions : FormOptions {
  std::vector<EventKind> kinds{EventKind::kOutlier, EventKind::kLevel, EventKind::kSlope};
  double level = 0.05;  ///< About the chance of a false break, at most.
  Progress progress;
};

/// Something that happened to a series.
struct Event {
  EventKind kind = EventKind::kLevel;
  Index index = 0;  ///< The observations before a break, or the number of an outlier, from 1.
  double size = 0;  ///< In logarithms if the form is. For a slope, the change in growth per period.
  double standard_error = 0;
  Index low = 0;  ///< The 95% interval of `index`.
  Index high = 0;
};

/// Sines and cosines of one cycle, which act from the observation `start` on, counted from 0.
struct SeasonalWaves {
  std::string cycle;  ///< Such as "yearly"; empty for a cycle that is counted in rows.
  Index variant = 0;  ///< Which of the calendar's cycles of that name.
  double period = 0;
  Index harmonics = 0;
  Index start = 0;
};

/// What a series does when nothing happens to it.
struct SeriesForm {
  bool log = false;
  bool trend = false;
  bool unit_root = false;
  std::vector<double> periods;  ///< Of the seasons that were found.
  std::string words;            ///< Such as "a random walk with a drift, in logarithms".
  std::vector<SeasonalWaves> waves{};
  Index drift_lag = 0;  ///< The lag at which the seasonal pattern drifts, or 0.
};

/// A series taken apart.
struct Decomposition {
  SeriesForm form;
  std::vector<Event> events;          ///< In order of time.
  std::vector<Index> break_indices;   ///< Of the level and slope events.
  std::vector<DateLaw> date_laws;     ///< One for each of those.
  std::vector<Index> season_indices;  ///< Observations before a change in the seasonal pattern.
  /// Between the breaks: the average level and the growth per period, in logarithms if the form is.
  std::vector<Regime> regimes;
  Vector fitted;    ///< All but the noise, in the units of y.
  Vector baseline;  ///< `fitted` without the season and the outliers.
  Vector adjusted;  ///< y without the season and the outliers.
};

/// What `find_changes` returns.
struct ChangesResult : Result, Decomposition {
  std::string verdict;
};

/// Finds outliers, level shifts and slope changes at any date, together with the form of the
/// series. Ours, after Chen and Liu (1993). The columns of `x` get constant coefficients.
/// @throws InputError if y is constant, not finite or too short, or an option is invalid.
ChangesResult find_changes(const VectorView& y, const Matrix& x = {},
                           const FindChangesOptions& options = {});

}  // namespace structbreak
