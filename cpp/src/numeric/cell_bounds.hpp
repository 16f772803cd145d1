#pragma once
// Lower bounds on the SSR of a regime that starts in one cell of dates and ends in another.
#include <vector>

#include "numeric/candidates.hpp"
#include "numeric/partition.hpp"

namespace structbreak {

inline constexpr Index kMostBoundedTerms = 12;

/// Running sums of the products of a regression's columns, from which any regime is fitted at once.
class RunningMoments {
 public:
  explicit RunningMoments(const Matrix& rows);

  [[nodiscard]] const Matrix& rows() const { return rows_; }
  [[nodiscard]] Index size() const { return rows_.rows() - 1; }

  /// Over the rows before `date`: the lower triangle, row by row.
  [[nodiscard]] const double* at(Index date) const { return sums_.col(date).data(); }

  /// The SSR of the rows [start, end), or NaN if they are too near to collinear.
  double fit(Index start, Index end, double* coefficients = nullptr) const;

 private:
  const Matrix& rows_;
  Matrix sums_;
};

/// Entry (b, a) is for a regime that starts in cell a and ends in cell b, and is infinite if none
/// can. Along any partition's cells, the entries add up to at most its SSR. They are closest if the
/// breaks are near `guide`. The first cell is 0, and the last T.
Matrix regime_bounds(const RunningMoments& moments, const std::vector<Candidates>& cells,
                     const std::vector<Index>& guide, Index min_size, const Simulation& simulation);

}  // namespace structbreak
