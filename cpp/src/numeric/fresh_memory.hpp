#pragma once
#include "structbreak/types.hpp"

namespace structbreak {

/// Where the system has them. Faults on small pages can cost more than a pass over a long series.
void ask_for_huge_pages(double* values, Index count);

/// A `Vector` or `Matrix` that may be long, with values that are not yet set.
template <class Type>
Type fresh_matrix(Index rows, Index columns = 1) {
  Type matrix(rows, columns);
  ask_for_huge_pages(matrix.data(), matrix.size());
  return matrix;
}

}  // namespace structbreak
