#pragma once
// Least squares on filtered data, to which events are added and from which they are dropped.
#include <optional>
#include <vector>

#include "events/event_problem.hpp"

namespace structbreak {

/// The columns are the constant, the regressors, any trend, the season and then the events.
///
/// An event's products with a vector, at all dates, are reverse cumulative sums of it. So the gain
/// of every candidate is kept up to date in O(T) for each change of the model.
class EventRegression {
 public:
  /// Events that the other columns already span are left out.
  EventRegression(const EventProblem& problem, const EventModel& model);

  bool add(Onset onset);
  void drop(std::size_t event);
  /// Drops and adds until the events are these.
  void assign(const Onsets& onsets);
  /// Appends a column of the caller's own, after which no event may be added or dropped.
  bool add_column(Vector column);

  /// The event that lowers the sum of squares most, of one kind or of any that is allowed.
  [[nodiscard]] std::optional<Onset> best_candidate(std::optional<EventKind> only = {},
                                                    bool outliers = true);
  /// By how much an event of this kind would lower it, at each start; 0 where none may be.
  [[nodiscard]] Vector gains(EventKind kind);

  [[nodiscard]] const Onsets& onsets() const { return onsets_; }
  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] Index first_event() const { return size_ - static_cast<Index>(onsets_.size()); }
  /// The place of the trend among the columns.
  [[nodiscard]] std::optional<Index> trend_column() const { return trend_column_; }
  /// The filtered and weighted residuals.
  [[nodiscard]] const Vector& shocks() const { return shocks_; }
  [[nodiscard]] double weight(Index row) const { return problem_.weights[row]; }

  [[nodiscard]] double variance() const;
  [[nodiscard]] bool is_exact() const;
  [[nodiscard]] double criterion() const;
  [[nodiscard]] EventModel model() const;

  [[nodiscard]] Vector coefficients() const;
  /// For each event, the variance of its size over that of the shocks.
  [[nodiscard]] Vector event_variances() const;
  /// Of a combination of the coefficients, if the shocks have these standard deviations.
  [[nodiscard]] double standard_error(const Vector& combination, const Vector& spreads) const;

  /// Parts of the fit, before filtering.
  struct Parts {
    Vector line;  ///< The constant and the trend.
    Vector regressors;
    Vector season;
    Vector breaks;
    Vector outliers;
  };
  [[nodiscard]] Parts parts() const;
  /// What the fit leaves, before filtering.
  [[nodiscard]] Vector noise() const;

 private:
  [[nodiscard]] Matrix products(const VectorView& filtered) const;
  void prepare_candidates();
  void fill_gains(EventKind kind, const Matrix& overlap, Vector& gains) const;
  [[nodiscard]] double noise_floor() const;

  const EventProblem& problem_;
  bool trend_;
  NoiseFilter filter_;
  double filter_gain_;
  Matrix basis_;
  Matrix factor_;
  Vector effects_;  ///< The filtered data's coefficients on `basis_`.
  Vector shocks_;
  Index size_ = 0;
  std::optional<Index> trend_column_;
  std::vector<Index> x_kept_;
  std::vector<Index> season_kept_;
  Onsets onsets_;
  Matrix lengths_;    ///< Squared, of each filtered candidate: a column for each kind.
  Matrix remaining_;  ///< The same, after projection. Empty until a candidate is asked for.
};

}  // namespace structbreak
