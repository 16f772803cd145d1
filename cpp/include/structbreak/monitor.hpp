#pragma once
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "structbreak/result.hpp"
#include "structbreak/simulation.hpp"

namespace structbreak {

/// The sum of prediction errors that a monitor watches.
enum class MonitorProcess {
  kPageCusum,  ///< Page's (1954) CUSUM, with our bootstrap for autocorrelated errors.
  kOlsCusum,   ///< Chu, Stinchcombe and White (1996), for uncorrelated errors.
  kOlsMosum,   ///< Zeileis, Leisch, Kleiber and Hornik (2005), for uncorrelated errors.
};
constexpr std::array<std::string_view, 3> choice_names(MonitorProcess /*tag*/) {
  return {"page-cusum", "ols-cusum", "ols-mosum"};
}

/// Options of `monitor`.
struct MonitorOptions {
  std::optional<Index> horizon;  ///< New observations to watch. Unset: the history's length.
  double level = 0.05;           ///< The chance of a false alarm over the whole horizon.
  MonitorProcess process = MonitorProcess::kPageCusum;
  std::optional<double> window;  ///< The MOSUM's, as a share of the history. Unset: 0.25.
  Simulation simulation;
};

/// What the history fixes once and for all.
struct MonitorRule {
  MonitorProcess process = MonitorProcess::kPageCusum;
  Index history = 0;
  Index horizon = 0;
  Index window = 0;  ///< The MOSUM's, in observations.
  double scale = 1;  ///< The errors' standard deviation or, for Page's CUSUM, the long-run one.
  double critical_value = 0;
  double mean = 0;  ///< Of y.
  Vector centres;   ///< The regressors' means.
  Vector slopes;
  Matrix whitening;  ///< Its rows make the centred regressors uncorrelated, with variance 1.
};

/// All that the next update needs to know of the earlier ones. Sums are of prediction errors, over
/// scale sqrt(history).
struct MonitorSums {
  Index count = 0;  ///< Of new observations.
  double sum = 0;
  double least = 0;
  double greatest = 0;
  Vector regressors;           ///< The sum of the whitened ones.
  std::vector<double> window;  ///< The MOSUM's last sums, as a ring.
  /// Pairs of count and sum at the corners of the sums' convex hull, where the best date lies.
  std::vector<double> lower_hull;
  std::vector<double> upper_hull;
  std::optional<Index> alarm_index;  ///< Observations up to the first crossing, with the history.
  std::optional<Index> break_index;  ///< Observations before the change, as seen at the alarm.
};

/// Names that a saved state carries for its readers. Each may be empty.
struct MonitorLabels {
  std::string name;
  std::vector<std::string> regressors;
  std::vector<std::string> dates;  ///< One for each observation, such as 1984Q1 or 1985-09-23.
};

/// The state of a monitor. `nobs` counts the history and the new observations.
struct Monitor : Result {
  MonitorRule rule;
  MonitorSums sums;
  std::vector<double> y;         ///< The history, then the new observations.
  std::vector<double> x;         ///< Their regressors, row after row.
  std::vector<double> path;      ///< For each new observation.
  std::vector<double> boundary;  ///< The alarm is the first at which |path| exceeds it.
  MonitorLabels labels;

  [[nodiscard]] bool alarm() const { return sums.alarm_index.has_value(); }
  [[nodiscard]] Index remaining() const { return rule.horizon - sums.count; }

  /// Takes new observations. A monitor that has dates needs theirs too.
  /// @throws InputError, and changes nothing, past the horizon or for a missing value, other
  /// columns than the history's, or a date that is not after the last.
  void update(const VectorView& new_y, const Matrix& new_x = {},
              const std::vector<std::string>& dates = {});
};

/// Fits a stable history, on a constant and the columns of `x`, to watch new data against.
/// @throws InputError if the history is too short, collinear or fitted exactly, or for a bad
/// option.
Monitor monitor(const VectorView& y, const Matrix& x = {}, const MonitorOptions& options = {});

/// The state as JSON, which Python and R read too.
std::string to_json(const Monitor& state);

/// @throws InputError if the text is no whole state, or one of a later format.
Monitor monitor_from_json(std::string_view json);

}  // namespace structbreak
