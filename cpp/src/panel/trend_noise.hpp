#pragma once
#include <vector>

#include "fitting/trend_fit.hpp"
#include "numeric/lanes.hpp"
#include "numeric/random.hpp"

namespace structbreak {

/// Draws panels of noise like the residuals of a trend break.
///
/// Only the direction of the slope changes matters for the date, so the residuals are split into
/// the series along it and the rest. Each series gets its own autoregression, and all take the
/// innovations of the same periods, which keeps the correlation between them.
class TrendNoise {
 public:
  TrendNoise(const TrendFit& fit, const Matrix& residuals, bool integrated);

  /// The groups of four series. Group 0 holds the leading series in every lane.
  [[nodiscard]] Index groups() const { return static_cast<Index>(groups_.size()); }

  /// One thread's memory for a draw.
  struct Draw {
    std::vector<Index> rows;
    std::vector<Lanes> values;
  };

  void start(RandomStream& stream, Draw& draw) const;

  /// The T values of a group in the draw, valid until the next call.
  const Lanes* generate(Index group, Draw& draw) const;

 private:
  struct Group {
    std::vector<Lanes> coefficients;
    std::vector<Lanes> innovations;
  };

  void fit_series(const Vector& series, double lost_degrees, Group& group, Index first_lane,
                  Index lanes) const;

  Index periods_;
  bool integrated_;
  Index length_;  // Of the series that the autoregressions fit.
  Index highest_order_;
  std::vector<Group> groups_;
};

}  // namespace structbreak
