#pragma once
// The rows of the autoregression (see `ArSolver`) at four consecutive break dates, one to a lane.
//
// With a break at k, rows W < t <= k lie in the early regime and rows t > k + W in the late one.
// Sums over those run forwards and backwards from each regime's own end. The W rows that straddle
// the break and the first W rows are rebuilt at each date.
#include <algorithm>
#include <vector>

#include "series/shift_profile.hpp"
#include "variance/ar_solver.hpp"

namespace structbreak {

enum class Side { kEarly, kLate };

class ArRows {
 public:
  ArRows(const ShiftProfile& profile, Index width)
      : profile_(profile),
        margin_(2 * (width + kLanes)),
        values_(Vector::Zero(profile.nobs + 2 * margin_)),
        steps_(Vector::Zero(values_.size())) {}

  void load(const VectorView& y) {
    values_.segment(margin_ + 1, y.size()) = y;
    steps_.segment(margin_ + 2, y.size() - 1) = y.tail(y.size() - 1) - y.head(y.size() - 1);
  }

  [[nodiscard]] const ShiftProfile& profile() const { return profile_; }

  /// The break index in the first lane of the first and the last group that any row belongs to.
  /// Groups are aligned with the first candidate.
  [[nodiscard]] Index first_group() const {
    return profile_.dates.first - padded(profile_.dates.first);
  }
  [[nodiscard]] Index last_group() const {
    return first_group() + padded(profile_.nobs - first_group()) - kLanes;
  }

  /// The row that each lane's regime gains over the lane before (early) or after (late): W + 1
  /// entries about the regime's level, then 1. All are 0 if there is no such row.
  template <Side kSide>
  STRUCTBREAK_INLINE void regime_row(Index k, Index width, Lanes* STRUCTBREAK_RESTRICT row) const {
    const Index t = kSide == Side::kEarly ? k : k + width + 1;
    const double* steps = steps_.data() + margin_ + t;
    row[0] = value(t - 1) - level<kSide>();
    for (Index c = 1; c < width; ++c) row[c] = Lanes::load(steps - c);
    row[width] = Lanes::load(steps);
    row[width + 1] = 1.0;
    if (t <= width || t + kLanes - 1 > profile_.nobs) {
      const Mask exists = is_common_row(t, width);
      for (Index c = 0; c <= width + 1; ++c) row[c] = select(exists, row[c], 0.0);
    }
  }

  /// The regime's mean about its level. Lanes past the last candidate repeat it.
  template <Side kSide>
  [[nodiscard]] STRUCTBREAK_INLINE Lanes mean(Index k) const {
    const double* means =
        (kSide == Side::kEarly ? profile_.early_means : profile_.late_means).data();
    const Index i = k - profile_.dates.first;
    const Index last = profile_.dates.count() - 1;
    if (i + kLanes - 1 <= last) return Lanes::load(means + i);
    return {means[i], means[std::min(i + 1, last)], means[std::min(i + 2, last)], means[last]};
  }

  /// The residuals u_{k-W+1}..u_{k+W}.
  STRUCTBREAK_INLINE void around_break(Index k, Index width, Lanes* STRUCTBREAK_RESTRICT u) const {
    const Lanes early = mean<Side::kEarly>(k);
    const Lanes late = mean<Side::kLate>(k);
    for (Index j = 1; j <= width; ++j) {
      u[width - j] = value(k + 1 - j) - level<Side::kEarly>() - early;
      u[width + j - 1] = value(k + j) - level<Side::kLate>() - late;
    }
  }

  /// The residuals u_1..u_W.
  STRUCTBREAK_INLINE void head(Index k, Index width, Lanes* STRUCTBREAK_RESTRICT u) const {
    const Lanes early = mean<Side::kEarly>(k);
    for (Index t = 1; t <= width; ++t) {
      const double y = values_.data()[margin_ + t];
      u[t - 1] = (y - level<Side::kEarly>()) - early;
      if (t <= k) continue;
      u[t - 1] = select(Lanes::counting(static_cast<double>(k)) >= static_cast<double>(t), u[t - 1],
                        (y - level<Side::kLate>()) - mean<Side::kLate>(k));
    }
  }

  /// Whether rows t..t+3 lie in the common sample W+1..T.
  [[nodiscard]] STRUCTBREAK_INLINE Mask is_common_row(Index t, Index width) const {
    const Lanes rows = Lanes::counting(static_cast<double>(t));
    return (rows > static_cast<double>(width)) & (rows <= static_cast<double>(profile_.nobs));
  }

  /// y_1..y_T.
  [[nodiscard]] Eigen::Map<const Vector> series() const {
    return {values_.data() + margin_ + 1, profile_.nobs};
  }

 private:
  [[nodiscard]] STRUCTBREAK_INLINE Lanes value(Index t) const {
    return Lanes::load(values_.data() + margin_ + t);
  }
  template <Side kSide>
  [[nodiscard]] STRUCTBREAK_INLINE double level() const {
    return kSide == Side::kEarly ? profile_.early_level : profile_.late_level;
  }

  const ShiftProfile& profile_;
  Index margin_;
  Vector values_;  // y_t at margin_ + t, between zeros.
  Vector steps_;
};

template <Side kSide>
STRUCTBREAK_INLINE Lanes accumulate(const Lanes& sums, const Lanes& terms) {
  return kSide == Side::kEarly ? running_sums(sums, terms) : running_sums_backward(sums, terms);
}

/// The fits at every date, padded to whole groups of lanes.
struct ArFits {
  Vector orders;
  Matrix slopes;  ///< A row for each date.
};

}  // namespace structbreak
