#pragma once
// Dates of breaks in a trend, by least squares after quasi-differencing with the best of nine roots
// (Harvey and Leybourne 2014). That dates well whether or not the noise has a unit root.
#include <array>

#include "fitting/date_rounds.hpp"
#include "numeric/orthogonal_basis.hpp"
#include "structbreak/trend_model.hpp"

namespace structbreak {

inline constexpr std::array kDatingRoots{0.0, 0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 0.975, 1.0};

struct TrendShape {
  Index nobs;
  TrendModel model;
  Index min_size;

  [[nodiscard]] bool has_steps() const { return model != TrendModel::kJoint; }
  [[nodiscard]] bool has_turns() const { return model != TrendModel::kLevel; }
};

/// The SSR with one break beside the held ones, at one root and for any series.
class QuasiScan {
 public:
  QuasiScan(const TrendShape& shape, const Dates& held, double root);

  /// Lowers `ssr`, which has a value for each of 0..T, wherever this root fits better.
  void lower(const Vector& y, Vector& ssr) const;

 private:
  double root_;
  OrthogonalBasis common_;
  Matrix tables_;  // By date: the step's inverse length, its share of the ramp, the ramp's inverse.
};

/// `y` must outlive the search.
DateSearch trend_date_search(const Vector& y, const TrendShape& shape);

struct BrokenTrend {
  double root = 0;
  Vector slopes;  ///< By regime.
  Vector steps;   ///< At the start of each regime.
  Vector fitted;
  Vector shocks;  ///< The quasi-differenced residuals.
};

BrokenTrend fit_broken_trend(const Vector& y, const TrendShape& shape, const Dates& dates);

}  // namespace structbreak
