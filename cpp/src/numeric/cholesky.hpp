#pragma once
// Cholesky factors in place and without allocation, for the small systems solved at every date.
#include <optional>

#include "structbreak/types.hpp"

namespace structbreak {

/// Overwrites the lower triangle of a symmetric matrix with L, where L L' is the matrix. Returns
/// the first column whose pivot is not above `tolerance` times its diagonal entry, if any.
std::optional<Index> cholesky_in_place(Matrix& matrix, double tolerance = 0);

/// x <- L^-1 x.
void solve_lower(const Matrix& lower, double* x);

/// x <- L'^-1 x.
void solve_lower_transposed(const Matrix& lower, double* x);

}  // namespace structbreak
