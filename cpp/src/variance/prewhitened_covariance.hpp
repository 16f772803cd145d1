#pragma once
#include "structbreak/types.hpp"

namespace structbreak {

/// The fewest rows on which a VAR(1) of `columns` series leaves a residual.
constexpr Index rows_to_prewhiten(Index columns) { return columns + 2; }

/// The long-run covariance of the rows of `scores` as Bai and Perron (2003) estimate it: Andrews
/// and Monahan's (1992) VAR(1) prewhitening, the QS kernel, and a divisor of rows less columns.
///
/// Andrews' bandwidth depends on units, and is that of `scores * to_units`. Too few rows, or a root
/// of exactly 1, leave the scores as they are.
Matrix prewhitened_covariance(Matrix scores, const Matrix& to_units, bool prewhiten);

}  // namespace structbreak
