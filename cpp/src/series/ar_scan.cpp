// The precision d^2 / s2 at each date, for an autoregression of the residuals: the reciprocal of
// Yamazaki (2016, eq. 4.5), less its bias if corrected (eq. 4.11). d (`gap`) is 1 minus the sum of
// the coefficients, and s2 (`variance`) is the errors' mean square.
// Within a regime only one entry of a row, x = u_{t-1}, depends on the regime's mean m. Cross
// products are therefore summed about a fixed level (`early_sums_`, `late_sums_`) and moved to m by
//   sum (x - m)^2 = sum x^2 - 2 m sum x + n m^2,   sum (x - m) z = sum x z - m sum z,
// for n rows and any other entry z. `assemble` adds the rows that straddle the break, so the cost
// of a date depends on the highest order and not on T.
#include "series/ar_scan.hpp"

#include <algorithm>

#include "numeric/fresh_memory.hpp"
#include "series/ar_fourth_powers.hpp"

namespace structbreak {
namespace {

constexpr Index kDefaultWidth = VarianceTuning().max_lags;

/// The late sums run against the scan. Keeping them for every date would take most of the memory,
/// so they are kept once per block and recomputed within it.
constexpr Index kBlockGroups = 64;
constexpr Index kBlockDates = kBlockGroups * kLanes;

/// Adds one regime's sums to the cross-products, moved from the regime's level to its mean.
STRUCTBREAK_INLINE void move_to_mean(Index width, const Lanes* STRUCTBREAK_RESTRICT sums,
                                     const Lanes& mean, Lanes* STRUCTBREAK_RESTRICT moments) {
  const Lanes* totals = sums + packed(width + 1, 0);
  moments[0] += mean * (mean * totals[width + 1] - 2 * totals[0]);
  for (Index i = 1; i <= width; ++i) moments[packed(i, 0)] -= mean * totals[i];
}

}  // namespace

ArScan::ArScan(const ShiftProfile& profile, const ArOrders& orders, bool corrected)
    : count_(profile.dates.count()),
      highest_order_(orders.highest),
      corrected_(corrected),
      solver_({orders, profile.nobs, 1}),
      rows_(profile, solver_.width()),
      precisions_(padded(count_)),
      row_(solver_.width() + 2),
      window_(2 * solver_.width()),
      early_sums_(packed(solver_.width() + 2, 0)),
      late_sums_(early_sums_.size() * std::min(kBlockGroups, padded(count_) / kLanes)),
      checkpoints_(early_sums_.size() * ((count_ - 1) / kBlockDates + 1)) {
  if (!corrected) return;
  fits_.orders.resize(padded(count_));
  fits_.slopes = fresh_matrix<Matrix>(padded(count_), solver_.width());
  kurtosis_costs_.resize(padded(count_));
  kurtosis_scales_.resize(padded(count_));
}

template <Side kSide>
void ArScan::add_row(Index k, Index width, const Lanes* before, Lanes* sums) {
  Lanes* STRUCTBREAK_RESTRICT row = row_.data();
  rows_.regime_row<kSide>(k, width, row);
  for (Index i = 0; i <= width + 1; ++i) {
    for (Index j = 0; j <= i; ++j) {
      sums[packed(i, j)] = accumulate<kSide>(before[packed(i, j)], row[i] * row[j]);
    }
  }
}

void ArScan::assemble(Index k, Index width, const Lanes* early, const Lanes* late) {
  Lanes* STRUCTBREAK_RESTRICT moments = solver_.moments();
  Lanes* STRUCTBREAK_RESTRICT row = row_.data();
  for (Index i = 0; i < packed(width + 1, 0); ++i) moments[i] = early[i] + late[i];
  move_to_mean(width, early, rows_.mean<Side::kEarly>(k), moments);
  move_to_mean(width, late, rows_.mean<Side::kLate>(k), moments);
  rows_.around_break(k, width, window_.data());
  const bool near_an_end = k < width || k + kLanes + width > rows_.profile().nobs;
  for (Index step = 1; step <= width; ++step) {
    fill_ar_row(window_.data() + width + step - 1, width, row);
    if (near_an_end) {
      const Mask exists = rows_.is_common_row(k + step, width);
      for (Index i = 0; i <= width; ++i) row[i] = select(exists, row[i], 0.0);
    }
    for (Index i = 0; i <= width; ++i) {
      for (Index j = 0; j <= i; ++j) moments[packed(i, j)] += row[i] * row[j];
    }
  }
  rows_.head(k, width, solver_.head());
}

void ArScan::store(Index k, Index width, const ArLanes& fit) {
  const Index i = k - rows_.profile().dates.first;
  const Mask candidate = Lanes::counting(static_cast<double>(i)) < static_cast<double>(count_);
  failed_ = failed_ || any(fit.failed & candidate);
  const Lanes precision = corrected_ ? fit.reciprocal_bound(1) : fit.gap * fit.gap / fit.variance;
  const Mask finite = (fit.gap > 0.0) & (precision > 0.0);
  select(finite, precision, 0.0).store(precisions_.data() + i);
  if (!corrected_) return;
  select(finite, fit.kurtosis_cost(), 0.0).store(kurtosis_costs_.data() + i);
  (1 / (fit.rows * fit.variance * fit.variance)).store(kurtosis_scales_.data() + i);
  fit.order.store(fits_.orders.data() + i);
  for (Index c = 0; c < width; ++c) {
    solver_.slopes()[c].store(fits_.slopes.data() + c * padded(count_) + i);
  }
}

template <Index kWidth>
void ArScan::scan() {
  const auto size = static_cast<Index>(early_sums_.size());
  const Index first = rows_.profile().dates.first;
  const Index end = first + padded(count_);
  // Each pass is compiled once, and takes a range of groups.
  const auto late_pass = [&](Index from, Index to, const Lanes* after, Lanes* sums, Index stride) {
    vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
      const Index width = kWidth > 0 ? kWidth : solver_.width();
      for (Index k = to - kLanes; k >= from; k -= kLanes) {
        Lanes* here = sums + (k - from) / kLanes * stride;
        add_row<Side::kLate>(k, width, after, here);
        after = here;
      }
    });
  };
  const auto early_pass = [&](Index from, Index to) {
    vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
      const Index width = kWidth > 0 ? kWidth : solver_.width();
      for (Index k = from; k < to; k += kLanes) {
        add_row<Side::kEarly>(k, width, early_sums_.data(), early_sums_.data());
        if (k < first) continue;
        assemble(k, width, early_sums_.data(), late_sums_.data() + (k - from) / kLanes * size);
        store(k, width, solver_.solve<kWidth>());
      }
    });
  };

  const auto blocks = static_cast<Index>(checkpoints_.size()) / size;
  const auto checkpoint = [&](Index block) { return checkpoints_.data() + block * size; };
  const auto start = [&](Index block) { return std::min(first + block * kBlockDates, end); };
  std::fill_n(checkpoint(blocks - 1), size, 0.0);
  late_pass(end, rows_.last_group() + kLanes, checkpoint(blocks - 1), checkpoint(blocks - 1), 0);
  for (Index block = blocks - 1; block > 0; --block) {
    late_pass(start(block), start(block + 1), checkpoint(block), checkpoint(block - 1), 0);
  }
  std::fill(early_sums_.begin(), early_sums_.end(), 0.0);
  early_pass(rows_.first_group(), first);
  for (Index block = 0; block < blocks; ++block) {
    late_pass(start(block), start(block + 1), checkpoint(block), late_sums_.data(), size);
    early_pass(start(block), start(block + 1));
  }
}

void ArScan::run(const VectorView& y) {
  rows_.load(y);
  failed_ = false;
  if (solver_.width() == kDefaultWidth) {
    scan<kDefaultWidth>();
  } else {
    scan<0>();
  }
  if (failed_) fail_exact_recursion(highest_order_);
}

void ArScan::apply_kurtosis(Index i, double fourth_powers) {
  const double kurtosis = fourth_powers * kurtosis_scales_[i];
  precisions_[i] = std::max(precisions_[i] - (kurtosis - 1) * kurtosis_costs_[i], 0.0);
  kurtosis_costs_[i] = 0;
}

bool ArScan::finish(Index i) {
  if (!corrected_ || kurtosis_costs_[i] == 0) return false;
  apply_kurtosis(i, fourth_powers_at(rows_, fits_, i, scratch_));
  return true;
}

void ArScan::finish_all(const Simulation& simulation) {
  if (!corrected_) return;
  const Vector sums = fourth_powers(rows_, fits_, simulation);
  for (Index i = 0; i < count_; ++i) apply_kurtosis(i, sums[i]);
}

}  // namespace structbreak
