#pragma once
// The choice of a series' form: logarithms, seasons and weights, around the contest of models.
#include <vector>

#include "events/contest.hpp"
#include "events/seasons.hpp"
#include "events/texture.hpp"

namespace structbreak {

inline constexpr Index kFewestToStudy = 12;

struct Study {
  EventProblem problem;
  Contest contest;
  bool log = false;
  double origin = 0;  ///< y, or its logarithm, is origin + scale * (problem.values + set_aside).
  double scale = 1;
  /// Outliers too many to carry through the search, which were taken out of the values.
  Vector set_aside;
  Rhythm rhythm;
  Seasons seasons;
  Texture texture;
  bool weighted = false;
  double level = 0.05;
};

/// The caller checks `x`. Its columns may span the constant.
/// @throws InputError for data or options that `find_changes` refuses.
Study study_series(const VectorView& y, const Matrix& x, const FindChangesOptions& options);

}  // namespace structbreak
