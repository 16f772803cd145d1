#pragma once
// A series made ready for the search for events, and the models that compete to explain it.
#include <algorithm>
#include <array>
#include <vector>

#include "events/noise_filter.hpp"
#include "numeric/constants.hpp"
#include "structbreak/find_changes.hpp"

namespace structbreak {

/// An event that first touches the observation `start`, counted from 0.
struct Onset {
  EventKind kind = EventKind::kLevel;
  Index start = 0;

  [[nodiscard]] bool is_break() const { return kind != EventKind::kOutlier; }
  bool operator==(const Onset& other) const { return kind == other.kind && start == other.start; }
  bool operator<(const Onset& other) const {
    return start != other.start ? start < other.start : kind > other.kind;
  }

  /// Its regressor.
  [[nodiscard]] Vector column(Index nobs) const {
    Vector values = Vector::Zero(nobs);
    const Index end = is_break() ? nobs : std::min(start + 1, nobs);
    for (Index t = start; t < end; ++t) {
      values[t] = kind == EventKind::kSlope ? static_cast<double>(t - start + 1) : 1;
    }
    return values;
  }
};
using Onsets = std::vector<Onset>;

inline Index count_breaks(const Onsets& onsets) {
  return std::count_if(onsets.begin(), onsets.end(), [](Onset one) { return one.is_break(); });
}

inline Onsets outliers_among(Onsets onsets) {
  onsets.erase(
      std::remove_if(onsets.begin(), onsets.end(), [](Onset one) { return one.is_break(); }),
      onsets.end());
  return onsets;
}

struct EventProblem {
  Vector values;             ///< Scaled, and in logarithms if those are tried.
  Matrix x;                  ///< Regressors of order 1.
  Matrix season;             ///< Sines and cosines.
  Vector weights;            ///< One over the local spread of the shocks.
  Index season_lag = 0;      ///< At which the pattern may drift, or 0.
  double shocks = 0;         ///< How many there are: flat stretches have none.
  double grid_variance = 0;  ///< That rounding to the data's grid of values adds.
  double resolution = 0;     ///< The size of errors in arithmetic.
  double price = 0;          ///< The likelihood ratio that an event must earn.
  double season_price = 0;   ///< For having a season at all, beyond the price of its terms.
  std::array<bool, 3> allowed{true, true, true};  ///< By kind.
  bool flat_before_turns = false;                 ///< Whether a model with no trend may have turns.
  Progress progress;

  [[nodiscard]] Index nobs() const { return values.size(); }
  [[nodiscard]] bool allows(EventKind kind) const {
    return allowed[static_cast<std::size_t>(kind)];
  }
  /// In so long a series the forms are far apart, and one start for each is enough.
  [[nodiscard]] bool is_very_long() const { return nobs() > 20'000; }
  /// Bounds the memory, and leaves the noise most of the sample.
  [[nodiscard]] Index most_events() const {
    const Index free = nobs() - x.cols() - season.cols();
    return std::min(free / 4, std::clamp<Index>(50'000'000 / nobs(), 20, 250));
  }
};

struct EventModel {
  EventModel() = default;
  EventModel(bool with_trend, NoiseFilter its_filter, Onsets its_onsets = {})
      : trend(with_trend), filter(std::move(its_filter)), onsets(std::move(its_onsets)) {}

  /// Whether it has a trend, from the start or from a turn.
  [[nodiscard]] bool slopes() const {
    return trend || std::any_of(onsets.begin(), onsets.end(),
                                [](Onset one) { return one.kind == EventKind::kSlope; });
  }

  bool trend = false;
  NoiseFilter filter;
  Onsets onsets;
  double criterion = kInfinity;  ///< The least wins.
};

}  // namespace structbreak
