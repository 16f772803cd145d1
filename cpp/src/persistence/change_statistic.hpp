#pragma once
#include <array>
#include <optional>

#include "numeric/candidates.hpp"
#include "structbreak/persistence.hpp"

namespace structbreak {

struct PersistenceScan {
  double statistic = 0;
  Index lags = 0;
  Index break_index = 0;
  Direction direction = Direction::kToUnitRoot;
  Vector path;
  std::optional<std::array<double, 2>> t_ratios;
};

/// One of the tests, with its options checked and its defaults filled in for a sample length.
class ChangeStatistic {
 public:
  /// @throws InputError, with lags or a trim that work, if the options do not fit the length.
  ChangeStatistic(const PersistenceOptions& options, Index nobs);

  /// `u` comes from `anchored`. The lags are selected afresh unless they were given.
  [[nodiscard]] PersistenceScan run(const VectorView& u) const;

  /// The law of `run` on Gaussian noise of this length: a random walk or white, as the null says.
  [[nodiscard]] Law simulated_law() const;
  [[nodiscard]] Law limit_law() const;

  [[nodiscard]] bool has_unit_root_null() const;
  [[nodiscard]] Tail tail() const;
  [[nodiscard]] const Candidates& dates() const { return dates_; }

  /// `statistic` is set unless it is the t ratios' sum at a known date, `thetas` with
  /// quasi-differencing, and exactly one of `lags` and `max_lags`.
  [[nodiscard]] const PersistenceOptions& options() const { return options_; }

 private:
  void choose_dates_and_lags();
  [[nodiscard]] Index shortest_regime(Index lags) const;
  [[nodiscard]] Index most_lags(Index shortest) const;
  [[nodiscard]] PersistenceScan run_lm(const VectorView& u, Index lags) const;
  [[nodiscard]] Vector lksn_path(const VectorView& u, Index lags) const;
  [[nodiscard]] PersistenceScan run_comparator(const VectorView& u, Index lags) const;

  PersistenceOptions options_;
  Index nobs_;
  Candidates dates_{};
};

}  // namespace structbreak
