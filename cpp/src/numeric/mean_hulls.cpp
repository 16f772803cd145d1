// Penalised shifts in mean, by functional pruning (Maidstone and others 2017) without parabolas.
//
// With partial sums S, the score of the first t rows is the largest of
//   score(s) - penalty + (S_t - S_s)^2 / (t - s)
// over the last break s. Say the best regime before s has the mean m0 (`Start::mean`), and the one
// after it gets the mean m. Moving the break while both means are held changes the cost by a linear
// function of (s, S_s). So for m > m0 only the lower convex hull of those points can be best, and
// only where it rises faster than m0 (Romano and others 2023); for m < m0, the upper one.
//
// The latest starts are all tried (`kBand`). Most then fail a quick test against the sums
// around them, and the others join a hull. A start that loses even to a free break later on leaves
// it (Killick, Fearnhead and Eckley 2012). Every test looks only at dates that are by then a whole
// regime in the past, so the least length is honoured. Four ends t run in the lanes. Between
// breaks, the start that led at the last end stays best, and a few bounds show that for a block of
// ends at once.
#include <array>
#include <utility>
#include <vector>

#include "numeric/constants.hpp"
#include "numeric/fresh_memory.hpp"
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
    // By pairs, so that half as many additions wait for each other.
    const Index end = std::min(first + kBlock, count);
    for (Index t = first; t < end; t += 2) {
      const double own = term(t);
      take(t + 1, total + (part + own));
      if (t + 1 < end) take(t + 2, total + (part += own + term(t + 1)));
    }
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
        sums_(fresh_matrix<Vector>(kMargin + y.size() + kLanes + 1)),
        scores_(fresh_matrix<Vector>(sums_.size())),
        hulls_{std::vector<Start>(256), std::vector<Start>(256)} {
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
    constexpr Index kRowsBetweenSweeps = 96;
    const Index nobs = y_.size();
    PenalisedMeter meter(simulation, nobs, 5e-10);
    for (Index first = min_size_; first <= nobs; first += kRowsBetweenSweeps) {
      for (std::size_t side = 0; side < 2; ++side) {
        if (sizes_[side] + kRowsBetweenSweeps > hulls_[side].size())
          hulls_[side].resize(2 * hulls_[side].size());
      }
      rivals_.resize(hulls_[0].size() + hulls_[1].size() + 2);
      tried_.resize(2 * rivals_.size() + kBand + kLanes);
      rivals_found_ = -1;
      vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
        const Index stop = std::min(first + kRowsBetweenSweeps, nobs + 1);
        for (Index block = first; block < stop; block += kBand) {
          // While the leader is in the band, its neighbours there are close behind it.
          const bool is_quiet = block - leader_ > longest_banded() + kLanes &&
                                block + kBand <= stop && score_by_leader(block);
          if (!is_quiet) rivals_found_ = -1;
          for (Index t = block; t < std::min(block + kBand, stop); t += kLanes) {
            if (t > 2 * min_size_ + kBand - kLanes) admit(t - min_size_ - kBand - (kLanes - 1));
            if (!is_quiet) score(t);
          }
          const Index next = std::min(block + kBand, stop);
          if ((!is_quiet || next == stop) && next > 2 * min_size_) drop_losers(next - min_size_);
        }
      });
      meter.pass(first, kRowsBetweenSweeps * static_cast<Index>(sizes_[0] + sizes_[1]));
    }
    Vector least = std::move(sums_);  // Fresh memory costs more than the arithmetic.
    least[0] = -penalty_;
    add_up(
        nobs, [&](Index t) { return square(y_[t]); },
        [&](Index t, double squares) { least[t] = (squares - penalty_) - scores_[kMargin + t]; });
    return least;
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

  [[nodiscard]] Index longest_banded() const { return min_size_ + kBand + kLanes - 2; }

  /// Notes the length and the mean of the last regime at the ends t..t+3.
  STRUCTBREAK_INLINE void note_regimes(Index t, const Lanes& lengths, const Lanes& means) {
    const Index place = (t - min_size_) & (kRing - 1);
    for (Index copy = place; copy <= kRing; copy += kRing) {
      lengths.store(&lengths_[copy]);
      means.store(&means_[copy]);
    }
  }

  /// The best score at `anchor` of the starts from `earliest` on, but for the leader.
  STRUCTBREAK_INLINE double best_since(Index earliest, Index anchor) {
    const auto end = static_cast<double>(anchor);
    const double sum = sums()[anchor];
    Lanes best = -kInfinity;
    Lanes dates = Lanes::counting(end + 1);
    for (Index first = anchor - (kLanes - 1); first + kLanes > earliest; first -= kLanes) {
      dates -= kLanes;
      const Lanes rise = sum - Lanes::load(sums() + first);
      const Lanes value = rise * rise / lane_max(end - dates, 1.0) + Lanes::load(scores() + first);
      best = lane_max(select(dates == static_cast<double>(leader_), -kInfinity, value), best);
    }
    return std::max(std::max(best[0], best[1]), std::max(best[2], best[3]));
  }

  /// Stand-ins for all starts up to `anchor` but the leader. A regime that is split fits no worse,
  /// so one start at the anchor, with their best score there, bounds those that are far behind.
  STRUCTBREAK_INLINE void find_rivals(Index anchor) {
    const auto end = static_cast<double>(anchor);
    const double sum = sums()[anchor];
    const double bar = scores()[anchor] + penalty_ / 2;
    double far = best_since(anchor - longest_banded(), anchor);
    rival_count_ = 0;
    for (std::size_t side = 0; side < 2; ++side) {
      for (const Start *start = hulls_[side].data(), *last = start + sizes_[side]; start != last;
           ++start) {
        const double value = square(sum - start->sum) / (end - start->date) + start->score;
        if (value < bar) {
          far = std::max(far, value);
        } else if (start->date != static_cast<double>(leader_)) {
          rivals_[rival_count_++] = *start;
        }
      }
    }
    rivals_[rival_count_++] = {end, sum, far, 0, 0};
    rivals_found_ = anchor;
  }

  /// Scores `kBand` ends as if the leader stayed best, and returns whether it surely does.
  STRUCTBREAK_INLINE bool score_by_leader(Index block) {
    const Index anchor = block - 1;
    if (rivals_found_ < 0) find_rivals(anchor);
    rivals_[rival_count_] = {static_cast<double>(anchor), sums()[anchor],
                             best_since(rivals_found_ + 1, anchor), 0, 0};
    const double* sum = sums();
    Lanes excess = 0.0;
    Lanes squares = 0.0;
    for (Index t = block; t < block + kBand; t += kLanes) {
      const Lanes here = Lanes::load(sum + t);
      const Lanes ends = Lanes::counting(static_cast<double>(t));
      const Lanes lengths = ends - static_cast<double>(leader_);
      const Lanes means = (here - sum[leader_]) / lengths;
      const Lanes best = means * (here - sum[leader_]) + scores()[leader_];
      (best - penalty_).store(scores() + t);
      note_regimes(t, lengths, means);
      for (std::size_t i = 0; i <= rival_count_; ++i) {
        const Lanes rise = here - rivals_[i].sum;
        excess =
            lane_max(rise * rise - (best - rivals_[i].score) * (ends - rivals_[i].date), excess);
      }
      const Lanes values = here - Lanes::load(sum + t - 1);
      squares += values * values;
    }
    // A start within the block could save no more than the block adds to the leader's SSR.
    const double added = lane_sum(squares) - (scores()[anchor + kBand] - scores()[anchor]);
    return added <= penalty_ && !any(excess > 0.0);
  }

  /// Whether a start that is under four rows back beats `best`. It may be among the ends itself.
  STRUCTBREAK_INLINE bool has_short_winner(Index t, const Lanes& best) {
    const Lanes earlier = Lanes::load(scores() + t - kLanes);
    const Lanes own = best - penalty_;
    const auto value = [&](Index count, const Lanes& score) STRUCTBREAK_INLINE_LAMBDA {
      const Lanes rise = Lanes::load(sums() + t) - Lanes::load(sums() + t - count);
      return rise * rise * (1 / static_cast<double>(count)) + score;
    };
    return any(lane_max(lane_max(value(1, shuffle<3, 4, 5, 6>(earlier, own)),
                                 value(2, shuffle<2, 3, 4, 5>(earlier, own))),
                        value(3, shuffle<1, 2, 3, 4>(earlier, own))) > best);
  }

  /// Scores the ends t..t+3 by trying every start that is left.
  STRUCTBREAK_INLINE void score(Index t) {
    const double* sum = sums() + t;
    double* own = scores() + t;
    const Lanes here = Lanes::load(sum);
    const Lanes ends = Lanes::counting(static_cast<double>(t));
    Lanes best = -kInfinity;
    Lanes* tried = tried_.data();
    for (std::size_t side = 0; side < 2; ++side) {
      for (const Start *start = hulls_[side].data(), *last = start + sizes_[side]; start != last;
           ++start) {
        const Lanes rise = here - start->sum;
        const Lanes count = *tried++ = ends - start->date;
        best = lane_max(*tried++ = rise * rise / count + start->score, best);
      }
    }
    const Index shortest = std::max(min_size_, kLanes);
    const Index banded = longest_banded() - shortest + 1;
    Lanes recent = -kInfinity;
    for (Index i = banded - 1; i >= 0; --i) {
      const Lanes rise = here - Lanes::load(sum - shortest - i);
      recent = lane_max(tried[i] = rise * rise * shares_[shortest - min_size_ + i] +
                                   Lanes::load(own - shortest - i),
                        recent);
    }
    const bool is_recent = any(recent > best);
    best = lane_max(recent, best);
    Lanes lengths = 1.0;
    for (const Lanes* pair = tried_.data(); pair != tried; pair += 2)
      lengths = lane_max(select(pair[1] == best, pair[0], 0.0), lengths);
    Lanes count = static_cast<double>(shortest);
    for (Index i = 0; is_recent && i < banded; ++i, count += 1.0)
      lengths = lane_max(select(tried[i] == best, count, 0.0), lengths);
    (best - penalty_).store(own);
    std::array<Index, kLanes> counts{};
    for (Index lane = 0; lane < kLanes; ++lane) counts[lane] = static_cast<Index>(lengths[lane]);
    if (min_size_ < kLanes && has_short_winner(t, best)) {
      for (Index lane = 0; lane < kLanes; ++lane) {
        for (Index size = min_size_; size < kLanes; ++size) {
          const double gain = square(sum[lane] - sum[lane - size]) * shares_[size - min_size_];
          if (!(gain + own[lane - size] - penalty_ > own[lane])) continue;
          own[lane] = gain + own[lane - size] - penalty_;
          counts[lane] = size;
        }
      }
    }
    const auto length = [&](Index lane) { return static_cast<double>(counts[lane]); };
    lengths = {length(0), length(1), length(2), length(3)};
    const Lanes before(sum[-counts[0]], sum[1 - counts[1]], sum[2 - counts[2]], sum[3 - counts[3]]);
    note_regimes(t, lengths, (here - before) / lengths);
    leader_ = t + kLanes - 1 - counts[kLanes - 1];
  }

  /// The starts first..first+3 leave the band.
  STRUCTBREAK_INLINE void admit(Index first) {
    const double* sum = sums() + first;
    const Index place = (first - min_size_) & (kRing - 1);
    const Lanes here = Lanes::load(sum);
    const Lanes lengths = Lanes::load(&lengths_[place]);
    const Lanes means = Lanes::load(&means_[place]);
    // The least and the greatest slope from each start to the sums on one side of it.
    const auto slopes = [&](Index direction) STRUCTBREAK_INLINE_LAMBDA {
      const Lanes nearest =
          direction > 0 ? Lanes::load(sum + 1) - here : here - Lanes::load(sum - 1);
      std::array<Lanes, 2> range{nearest, nearest};
      STRUCTBREAK_UNROLL
      for (const Index steps : {2, 3, 5, 9, 16}) {
        const Lanes slope = (Lanes::load(sum + direction * steps) - here) *
                            (1 / static_cast<double>(direction * steps));
        range = {lane_min(slope, range[0]), lane_max(slope, range[1])};
      }
      return range;
    };
    const auto [least_ahead, most_ahead] = slopes(1);
    const auto [least_behind, most_behind] = slopes(-1);
    const Mask can_move_back = lengths >= static_cast<double>(min_size_ + kBand);
    const Mask is_fall = most_ahead < lane_min(select(can_move_back, least_behind, means), means);
    const Mask is_rise = least_ahead > lane_max(select(can_move_back, most_behind, means), means);
    const Mask exists =
        Lanes::counting(static_cast<double>(first)) >= static_cast<double>(min_size_);
    const unsigned falls = bits_of(is_fall);
    for (unsigned left = bits_of(exists & (is_rise | is_fall)); left != 0; left &= left - 1) {
      const unsigned lane = (0x12131210U >> (2 * left)) & 3U;  // The lowest bit, from a table.
      const auto date = static_cast<double>(first + lane);
      push((falls >> lane) & 1U, {date, sum[lane], scores()[first + lane], means_[place + lane],
                                  date - lengths_[place + lane] + static_cast<double>(min_size_)});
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
  Index leader_ = 0;  // The start that was last found best.
  Vector sums_;       // After a margin of zeros.
  Vector scores_;  // Less the penalty of a break there, after a margin of dates that cannot be one.
  std::array<double, kBand + kLanes> shares_{};
  // For the latest ends, in a ring whose first entries are repeated after it.
  std::array<double, kRing + kLanes> lengths_{};
  std::array<double, kRing + kLanes> means_{};
  std::vector<Lanes> tried_;  // Lengths and scores.
  std::vector<Start> rivals_;
  std::size_t rival_count_ = 0;
  Index rivals_found_ = -1;  // The date at which they were, or -1 if they are out of date.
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
