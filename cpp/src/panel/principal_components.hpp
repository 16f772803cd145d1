#pragma once
#include "numeric/linear_algebra.hpp"
#include "structbreak/types.hpp"

namespace structbreak {

/// The principal components of a periods x units matrix, neither demeaned nor standardised.
class PrincipalComponents {
 public:
  /// `data` must outlive this object.
  explicit PrincipalComponents(const Matrix& data);

  /// The number of components that are more than rounding error.
  [[nodiscard]] Index rank() const { return rank_; }

  /// The number of factors, up to 8, by Bai and Ng's (2002) IC_p2.
  [[nodiscard]] Index factor_count() const;

  /// The leading `count` <= `rank()` right singular vectors, a row for each unit.
  [[nodiscard]] Matrix loadings(Index count) const;

 private:
  const Matrix* data_;
  Eigensystem gram_;  // Of the smaller of data' data and data data'.
  Index rank_;
};

}  // namespace structbreak
