#pragma once
// Steps in the level of a series that may have a unit root (ours).
#include <vector>

#include "fitting/date_rounds.hpp"
#include "structbreak/trend_break.hpp"

namespace structbreak {

/// The largest step or one-period spike.
struct LevelEvent {
  Index date = 0;  ///< The observations before it.
  bool spike = false;
  double size = 0;
  double statistic = 0;
  Index order = 0;
  bool fat_tails = false;  ///< Of the other shocks, if their tails were estimated.
  Path path;               ///< The statistic of a step at each date.
  Law law;                 ///< Unset if there is no noise beside the event.

  [[nodiscard]] double pvalue() const { return law ? law->pvalue(statistic) : size == 0 ? 1 : 0; }
};

/// Finds one event after another, each in the differences that the earlier ones leave.
class StepFinder {
 public:
  StepFinder(const Vector& y, ShockTails tails);

  /// Passes over spikes that are significant at `level`, and remembers them. With `steps_only` it
  /// returns a step even if a spike fits better.
  LevelEvent next(double level, bool steps_only = false);

  /// Takes a step out, and bars its date.
  void remove(const LevelEvent& event);

  [[nodiscard]] const Dates& spikes() const { return spikes_; }

 private:
  [[nodiscard]] LevelEvent largest(bool steps_only) const;

  Vector differences_;
  ShockTails tails_;
  Dates taken_;
  Dates spikes_;
};

}  // namespace structbreak
