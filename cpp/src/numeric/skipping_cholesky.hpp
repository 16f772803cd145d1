#pragma once
// Quadratic forms in the pseudo-inverse of a small moment matrix, in place and without allocation.
// A variable that those before it explain is skipped.
#include <cmath>

#include "structbreak/errors.hpp"

namespace structbreak {

/// Overwrites the lower triangle, stored row after row in size^2 numbers, with its factor. The
/// diagonal holds reciprocals, and 0 where the pivot is not above that variable's floor.
inline void factor_skipping(double* matrix, Index size, const double* floors) {
  for (Index i = 0; i < size; ++i) {
    double* row = matrix + i * size;
    for (Index j = 0; j <= i; ++j) {
      const double* earlier = matrix + j * size;
      double rest = row[j];
      for (Index k = 0; k < j; ++k) rest -= row[k] * earlier[k];
      row[j] = j < i ? rest * earlier[j] : rest > floors[i] ? 1 / std::sqrt(rest) : 0;
    }
  }
}

/// x <- L^-1 x. Returns its squared length.
inline double solve_skipping(const double* factor, Index size, double* x) {
  double form = 0;
  for (Index i = 0; i < size; ++i) {
    const double* row = factor + i * size;
    double rest = x[i];
    for (Index k = 0; k < i; ++k) rest -= row[k] * x[k];
    x[i] = rest * row[i];
    form += x[i] * x[i];
  }
  return form;
}

}  // namespace structbreak
