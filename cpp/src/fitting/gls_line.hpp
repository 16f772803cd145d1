#pragma once
#include "structbreak/types.hpp"

namespace structbreak {

/// intercept + slope t, with t counted from 0.
struct TrendLine {
  double intercept = 0;
  double slope = 0;
  [[nodiscard]] double at(Index t) const { return intercept + slope * static_cast<double>(t); }
};

/// The level or line fitted to y_0 and the quasi-differences y_t - (1 - pull) y_{t-1}, one
/// observation at a time (Elliott, Rothenberg and Stock 1996). A pull of 1 gives least squares.
class GlsLine {
 public:
  GlsLine(double first, double pull) : pull_(pull), previous_(first), level_y_(first) {}

  void add(double y) {
    const double response = (y - previous_) + pull_ * previous_;
    const double time = 1 + pull_ * steps_;
    level_level_ += pull_ * pull_;
    level_time_ += pull_ * time;
    time_time_ += time * time;
    level_y_ += pull_ * response;
    time_y_ += time * response;
    previous_ = y;
    ++steps_;
  }

  [[nodiscard]] TrendLine line(bool trend) const {
    const double level = level_y_ / level_level_;
    if (!trend) return {level, 0};
    const double share = level_time_ / level_level_;
    const double slope = (time_y_ - level_time_ * level) / (time_time_ - level_time_ * share);
    return {level - share * slope, slope};
  }

 private:
  double pull_;
  double previous_;
  double steps_ = 0;
  // Sums of products of the two regressors and the response.
  double level_level_ = 1;
  double level_time_ = 0;
  double time_time_ = 0;
  double level_y_;
  double time_y_ = 0;
};

inline Vector less_line(const VectorView& y, TrendLine line) {
  Vector rest(y.size());
  for (Index t = 0; t < y.size(); ++t) rest[t] = y[t] - line.at(t);
  return rest;
}

/// y less the `GlsLine` of all of it.
inline Vector gls_detrended(const VectorView& y, bool trend, double pull) {
  GlsLine fit(y[0], pull);
  for (Index t = 1; t < y.size(); ++t) fit.add(y[t]);
  return less_line(y, fit.line(trend));
}

}  // namespace structbreak
