#pragma once
// u'Ku for the residuals u at any date and a symmetric Toeplitz matrix K, in O(1) from sums that
// all dates share.
//
// u is the residuals v at the least-squares date plus a step function on three blocks, cut at that
// date and at k. Building on v, not on the demeaned series, keeps a large shift from cancelling.
#include <algorithm>

#include "series/shift_profile.hpp"

namespace structbreak {

struct StepFunction {
  /// `partial_sum` is v_1 + ... + v_k.
  StepFunction(const ShiftProfile& profile, Index k, double partial_sum)
      : nobs(profile.nobs),
        low(std::min(k, profile.break_index())),
        high(std::max(k, profile.break_index())) {
    const double misplaced = profile.shift * static_cast<double>(high - low);
    const bool early = k < profile.break_index();
    first = -(partial_sum + (early ? 0 : misplaced)) / static_cast<double>(k);
    last = (partial_sum + (early ? misplaced : 0)) / static_cast<double>(nobs - k);
    middle = early ? last - profile.shift : first + profile.shift;
    if (low == high) first = middle = last = 0;
  }

  /// u'Ku - v'Kv. `smoothed(p)` adds the first p entries of Kv, and `block(n)` the entries of an
  /// n x n block on the diagonal of K.
  template <class Smoothed, class Block>
  [[nodiscard]] double excess(const Smoothed& smoothed, const Block& block) const {
    const double to_low = smoothed(low);
    const double to_high = smoothed(high);
    const double cross =
        first * to_low + middle * (to_high - to_low) + last * (smoothed(nobs) - to_high);
    const double a = block(low);
    const double b = block(high - low);
    const double c = block(nobs - high);
    const double ab = block(high) - a - b;
    const double bc = block(nobs - low) - b - c;
    const double ac = block(nobs) - a - b - c - ab - bc;
    return 2 * cross + first * (first * a + middle * ab + last * ac) +
           middle * (middle * b + last * bc) + last * last * c;
  }

  Index nobs;
  Index low;
  Index high;
  double first = 0;
  double middle = 0;
  double last = 0;
};

}  // namespace structbreak
