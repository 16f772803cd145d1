#pragma once
// The kernel covariance of a Wald statistic at any date, from sums that all dates share.
//
// Within a regime the score is a linear map of e_t: the products of each basis column with y and
// with each column up to itself. So the double sum over scores is a quadratic form in double sums
// over e_t, and those are running sums once e_t has been filtered by the kernel.
#include "fitting/split_fit.hpp"

namespace structbreak {

struct ScoreProducts {
  ScoreProducts(const Design& design, const Vector& weights);

  /// The length of e_t.
  static Index count(Index terms) { return terms + terms * (terms + 1) / 2; }

  /// e_t, with a row for each observation.
  static Matrix of(const Design& design);

  // A column for each observation.
  Matrix own;
  Matrix backward;  ///< e_t / 2 and the weighted e_s before it.
  Matrix forward;   ///< e_t / 2 and the weighted e_s after it.
};

/// The fit and the double sums of one regime. The sums have spare rows that fill the lanes and mean
/// nothing.
class RegimeSums {
 public:
  RegimeSums(const Design& design, const ScoreProducts& products, bool early);

  void add(Index row);

  [[nodiscard]] const RecursiveFit& fit() const { return fit_.fit(); }
  /// This and its transpose add up to the double sum within the regime.
  [[nodiscard]] const Matrix& within() const { return within_; }
  /// For the early regime: the double sum across the break.
  [[nodiscard]] const Matrix& across() const { return across_; }

 private:
  const ScoreProducts* products_;
  RegimeFit fit_;
  Matrix within_;
  Matrix across_;
};

/// The sums of both regimes, as `RegimeSums` has them.
struct DoubleSums {
  const Matrix& early;
  const Matrix& across;
  const Matrix& late;
  bool late_is_a_difference = false;  ///< Of the whole sample's and the others.
};

/// The covariance of linear functions of the parameters, in time that does not depend on T.
class SummedCovariance {
 public:
  SummedCovariance(const Design& design, Index restrictions);

  /// `directions` is (W'W)^-1 times the functions, one to a column.
  void compute(const SplitFit& fit, const Matrix& directions, const DoubleSums& sums,
               Matrix& covariance);

  /// An estimate of the rounding error in x'Vx for the last covariance V.
  [[nodiscard]] double rounding_error(const Vector& x, const DoubleSums& sums) const;

 private:
  void fill_map(const SplitFit& fit, const Matrix& directions, Index regime, Matrix& map) const;

  Index terms_;
  Matrix early_map_;  // score_t = map' e_t; 0 in the spare rows.
  Matrix late_map_;
  Vector images_;
};

}  // namespace structbreak
