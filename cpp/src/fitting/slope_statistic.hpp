#pragma once
// Harvey, Leybourne and Taylor's (2009) statistic for a break in the slope of a trend.
#include <vector>

#include "numeric/candidates.hpp"
#include "structbreak/trend_model.hpp"
#include "structbreak/types.hpp"

namespace structbreak {

inline constexpr Index kFewestSlopeObservations = 30;

Vector differences_of(const VectorView& y);

/// The t ratios of a change in slope at every date, in the levels or in the differences.
class SlopeScan {
 public:
  /// Buffers, and what the last scan found.
  struct Found {
    Vector ratios;
    Vector residuals;     ///< At the date of the largest ratio.
    Index best = 0;       ///< Its place among the candidates.
    double variance = 0;  ///< The long-run one of those residuals.
    Vector weighted;
    Matrix sums;
  };

  SlopeScan(Index nobs, bool levels, TrendModel model, const Candidates& dates);

  /// `found.residuals` holds the series, and is overwritten.
  void run(Found& found) const;

 private:
  /// Of the columns for one date, less what the common ones explain. The second has also lost the
  /// first, which only the disjoint model has.
  struct Date {
    Index row;  // In the sums.
    double share;
    double first_inverse;
    double second_inverse;
    double first_first;  // These three are weighted by the kernel.
    double first_second;
    double second_second;
  };

  [[nodiscard]] bool from_start(Index date) const { return levels_ && 2 * date <= nobs_; }
  [[nodiscard]] Index length_at(Index date) const;
  void remove_common(Vector& series) const;
  void apply_kernel(const Vector& series, Vector& weighted) const;
  void fill_sums(const Vector& series, Index column, Matrix& sums) const;
  void remove_break(Index date, double first, double second, Vector& residuals) const;
  void fill_dates();

  Index nobs_;
  Index rows_;
  Index lags_;
  bool levels_;
  bool disjoint_;
  Candidates dates_;
  Matrix common_;  // Orthonormal.
  std::vector<Date> tables_;
};

/// For one thread. Copies share nothing.
class SlopeStatistic {
 public:
  SlopeStatistic(Index nobs, TrendModel model, const Candidates& dates);

  /// Not finite if a broken trend fits y exactly.
  double of(const VectorView& y);

  // Of the last series.
  [[nodiscard]] Vector path() const;
  [[nodiscard]] double weight() const { return weight_; }
  [[nodiscard]] const SlopeScan::Found& levels() const { return in_levels_; }
  [[nodiscard]] const SlopeScan::Found& differences() const { return in_differences_; }

 private:
  SlopeScan levels_;
  SlopeScan differences_;
  double factor_;
  double weight_ = 0;
  SlopeScan::Found in_levels_;
  SlopeScan::Found in_differences_;
};

}  // namespace structbreak
