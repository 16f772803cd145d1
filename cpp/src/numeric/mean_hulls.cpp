// Penalised shifts in mean, by functional pruning (Maidstone and others 2017) without parabolas.
//
// With partial sums S, the score of the first t rows is the largest of
//   score(s) - penalty + (S_t - S_s)^2 / (t - s)
// over the last break s. Say the best regime before s has the mean m0 (`Start::mean`), and the one
// after it gets the mean m. Moving the break while both means are held changes the cost by a linear
// function of (s, S_s). So for m > m0 only the lower convex hull of those points can be best, and
// only where it rises faster than m0 (Romano and others 2023); for m < m0, the upper one.
//
// The latest starts are all tried (`kBand`). Most then fail a quick test against the sums that
// follow them, and the others join a hull. A start that loses even to a free break later on leaves
// it (Killick, Fearnhead and Eckley 2012). Every test looks only at dates that are by then a whole
// regime in the past, so the least length is honoured. Four ends t run in the lanes.
#include <array>
#include <vector>

#include "numeric/constants.hpp"
#include "numeric/lanes.hpp"
#include "numeric/mean_partition.hpp"

namespace structbreak {
namespace {

constexpr Index kBand = 16;
constexpr Index kLongestBandedRegime = 256;

/// Gives `take` each number of terms and their sum, with a rounding error that does not build up.
template <class Term, class Take>
void add_up(Index count, const Term& term, const Take& take) {
  constexpr Index kBlock = 32;
  double total = 0;
  double lost = 0;
  for (Index first = 0; first < count; first += kBlock) {
    double part = lost;
    for (Index t = first; t < std::min(first + kBlock, count); ++t)
      take(t + 1, total + (part += term(t)));
    lost = part - ((total + part) - total);
    total += part;
  }
}

class HullSearch {
 public:
  HullSearch(const VectorView& y, double penalty, Index min_size)
      : y_(y),
        penalty_(penalty),
        min_size_(min_size),
        sums_(kMargin + y.size() + kLanes + 1),
        scores_(sums_.size()),
        hulls_{std::vector<Start>(64), std::vector<Start>(64)} {
    sums_.head(kMargin + 1).setZero();
    add_up(
        y.size(), [&](Index t) { return y[t]; },
        [&](Index t, double sum) { sums_[kMargin + t] = sum; });
    sums_.tail(kLanes).setZero();
    scores_.head(kMargin + min_size).setConstant(-kInfinity);
    scores_[kMargin] = 0;
    for (Index i = 0; i < kBand + kLanes; ++i) shares_[i] = 1 / static_cast<double>(min_size + i);
    hulls_[0][sizes_[0]++] = {0, 0, 0, -kInfinity, 0};
  }

  Vector run(const Simulation& simulation) && {
    constexpr Index kRowsBetweenSweeps = 32;
    const Index nobs = y_.size();
    PenalisedMeter meter(simulation, nobs, 5e-10);
    for (Index first = min_size_; first <= nobs; first += kRowsBetweenSweeps) {
      for (std::size_t side = 0; side < 2; ++side) {
        if (sizes_[side] + kRowsBetweenSweeps > hulls_[side].size())
          hulls_[side].resize(2 * hulls_[side].size());
      }
      vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
        const Index stop = std::min(first + kRowsBetweenSweeps, nobs + 1);
        for (Index t = first; t < stop; t += kLanes) {
          if (t > 2 * min_size_ + kBand - kLanes) admit(t - min_size_ - kBand - (kLanes - 1));
          score(t);
        }
        if (stop > 2 * min_size_) drop_losers(stop - min_size_);
      });
      meter.pass(first, kRowsBetweenSweeps * static_cast<Index>(sizes_[0] + sizes_[1]));
    }
    // In place, as fresh memory costs more than the arithmetic.
    scores_[0] = -penalty_;
    add_up(
        nobs, [&](Index t) { return square(y_[t]); },
        [&](Index t, double squares) { scores_[t] = (squares - penalty_) - scores_[kMargin + t]; });
    scores_.conservativeResize(nobs + 1);
    return std::move(scores_);
  }

 private:
  static constexpr Index kMargin = kLongestBandedRegime + kBand + 2 * kLanes;
  static constexpr Index kRing = 512;

  struct Start {
    double date;
    double sum;
    double score;     ///< Less the penalty.
    double mean;      ///< Of the regime before it.
    double earliest;  ///< To which it could move without that regime becoming too short.
  };

  [[nodiscard]] const double* sums() const { return sums_.data() + kMargin; }
  double* scores() { return scores_.data() + kMargin; }

  /// Scores the ends t..t+3, and notes the length of each one's last regime.
  STRUCTBREAK_INLINE void score(Index t) {
    const double* sum = sums() + t;
    double* own = scores() + t;
    const Lanes sum_here = Lanes::load(sum);
    const Lanes ends = Lanes::counting(static_cast<double>(t));
    Lanes best = -kInfinity;
    Lanes length = 0.0;
    for (std::size_t side = 0; side < 2; ++side) {
      for (const Start *start = hulls_[side].data(), *end = start + sizes_[side]; start != end;
           ++start) {
        const Lanes rise = sum_here - start->sum;
        const Lanes count = ends - start->date;
        const Lanes value = rise * rise / count + start->score;
        length = select(value > best, count, length);
        best = lane_max(value, best);
      }
    }
    const auto banded = [&](Index count) STRUCTBREAK_INLINE_LAMBDA {
      const Lanes rise = sum_here - Lanes::load(sum - count);
      return rise * rise * shares_[count - min_size_] + Lanes::load(own - count);
    };
    // The latest starts seldom win, so at first only their best value is kept.
    const Index longest = min_size_ + kBand + kLanes - 2;
    const Index shortest = std::max(min_size_, kLanes);
    Lanes recent = -kInfinity;
    for (Index count = longest; count >= shortest; --count)
      recent = lane_max(banded(count), recent);
    if (any(recent > best)) {
      for (Index count = longest; count >= shortest; --count) {
        const Lanes value = banded(count);
        length = select(value > best, static_cast<double>(count), length);
        best = lane_max(value, best);
      }
    }
    (best - penalty_).store(own);
    double* lengths = &lengths_[(t - min_size_) % kRing];
    length.store(lengths);
    if (min_size_ >= kLanes) return;
    // These starts are among the ends themselves.
    Mask wins{};
    for (Index count = min_size_; count < kLanes; ++count) {
      const Lanes rise = sum_here - Lanes::load(sum - count);
      const Lanes earlier = Lanes::load(own - kLanes);
      const Lanes own_scores = best - penalty_;
      const Lanes before = count == 1   ? shuffle<3, 4, 5, 6>(earlier, own_scores)
                           : count == 2 ? shuffle<2, 3, 4, 5>(earlier, own_scores)
                                        : shuffle<1, 2, 3, 4>(earlier, own_scores);
      wins = wins | (rise * rise * shares_[count - min_size_] + before > best);
    }
    for (Index lane = 0; any(wins) && lane < kLanes; ++lane) {
      for (Index count = min_size_; count < kLanes; ++count) {
        const double gain = square(sum[lane] - sum[lane - count]) * shares_[count - min_size_];
        const double value = gain + own[lane - count] - penalty_;
        if (!(value > own[lane])) continue;
        own[lane] = value;
        lengths[lane] = static_cast<double>(count);
      }
    }
  }

  /// The starts first..first+3 leave the band.
  STRUCTBREAK_INLINE void admit(Index first) {
    const double* sum = sums() + first;
    std::array<double, kLanes> counts{};
    for (Index lane = 0; lane < kLanes; ++lane) {
      const Index date = first + lane;
      counts[lane] = date < min_size_ ? 1 : lengths_[(date - min_size_) % kRing];
    }
    const auto before = [&](Index lane) { return sum[lane - static_cast<Index>(counts[lane])]; };
    const Lanes here = Lanes::load(sum);
    const Lanes means = (here - Lanes(before(0), before(1), before(2), before(3))) /
                        Lanes(counts[0], counts[1], counts[2], counts[3]);
    Lanes lowest = kInfinity;
    Lanes highest = -kInfinity;
    STRUCTBREAK_UNROLL
    for (const Index ahead : {1, 2, 3, 4, 6, 8, 10, 13, 16}) {
      const Lanes rise = Lanes::load(sum + ahead) - means * static_cast<double>(ahead);
      lowest = lane_min(rise, lowest);
      highest = lane_max(rise, highest);
    }
    const Mask exists =
        Lanes::counting(static_cast<double>(first)) >= static_cast<double>(min_size_);
    const unsigned falls = bits_of(highest < here);
    std::array<double, kLanes> own_means{};
    means.store(own_means.data());
    for (unsigned left = bits_of(exists & ((lowest > here) | (highest < here))); left != 0;
         left &= left - 1) {
      const unsigned lane = (0x12131210U >> (2 * left)) & 3U;  // The lowest bit, from a table.
      const auto date = static_cast<double>(first + lane);
      push((falls >> lane) & 1U, {date, sum[lane], scores()[first + lane], own_means[lane],
                                  date - counts[lane] + static_cast<double>(min_size_)});
    }
  }

  STRUCTBREAK_INLINE void push(std::size_t side, const Start& start) {
    const double sign = side == 0 ? 1 : -1;
    Start* hull = hulls_[side].data();
    std::size_t size = sizes_[side];
    for (; size > 0; --size) {
      const Start& top = hull[size - 1];
      const double rise = start.sum - top.sum;
      const double run = start.date - top.date;
      if (sign * (rise - top.mean * run) <= 0) continue;
      if (size < 2) break;
      const Start& under = hull[size - 2];
      if (under.date < top.earliest ||
          sign * (rise * (top.date - under.date) - (top.sum - under.sum) * run) > 0)
        break;
    }
    hull[size] = start;
    sizes_[side] = size + 1;
  }

  STRUCTBREAK_INLINE void drop_losers(Index date) {
    const double sum = sums()[date];
    const double bar = scores()[date];
    for (std::size_t side = 0; side < 2; ++side) {
      Start* hull = hulls_[side].data();
      std::size_t kept = 0;
      for (std::size_t i = 0; i < sizes_[side]; ++i) {
        const Start start = hull[kept] = hull[i];
        const double run = static_cast<double>(date) - start.date;
        kept += square(sum - start.sum) > (bar - start.score) * run ? 1 : 0;
      }
      sizes_[side] = kept;
    }
  }

  const VectorView& y_;
  double penalty_;
  Index min_size_;
  Vector sums_;    // After a margin of zeros.
  Vector scores_;  // Less the penalty of a break there, after a margin of dates that cannot be one.
  std::array<double, kBand + kLanes> shares_{};
  std::array<double, kRing> lengths_{};
  std::array<std::vector<Start>, 2> hulls_;  // For a rise, and for a fall.
  std::array<std::size_t, 2> sizes_{};
};

}  // namespace

PenalisedCosts mean_costs(const VectorView& y, double penalty, Index min_size,
                          const Simulation& simulation) {
  // Partial sums are only as precise as the whole sum of squares.
  const double rounding = 32 * kEpsilon * (y.squaredNorm() + penalty);
  if (min_size > kLongestBandedRegime || rounding > 1e-5 * penalty)
    return costs_by_envelope(y, penalty, min_size, simulation);
  return {HullSearch(y, penalty, min_size).run(simulation), rounding};
}

}  // namespace structbreak
