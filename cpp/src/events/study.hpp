#pragma once
// The choice of a series' form: logarithms, seasons and weights, around the contest of models.
#include <vector>

#include "events/contest.hpp"
#include "events/seasons.hpp"
#include "events/texture.hpp"

namespace structbreak {

inline constexpr Index kFewestToStudy = 12;

/// Between white noise and a random walk, so that neither steps nor trends mislead it much.
inline EventModel pilot() { return {true, {true, 0.5}}; }

struct Study {
  EventProblem problem;
  FormContest contest;
  bool log = false;
  double origin = 0;  ///< `working` is origin + scale * (problem.values + set_aside).
  double scale = 1;
  Vector working;  ///< y or its logarithm.
  /// Outliers too many to carry through the search, which were taken out of the values.
  Vector set_aside;
  Rhythm rhythm;
  Seasons seasons;
  Texture texture;
  bool has_zeros = false;  ///< Whether logarithms were taken in spite of a few.
  bool weighted = false;
  double level = 0.05;
};

/// The caller checks `x`. Its columns may span the constant.
/// @throws InputError for data or options that `find_changes` refuses.
Study study_series(const VectorView& y, const Matrix& x, const FindChangesOptions& options);

}  // namespace structbreak
