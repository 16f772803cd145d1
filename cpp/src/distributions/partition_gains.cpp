// With partial sums S (`sums_`) of the N normal vectors, let B_k(j) (`best_`) be the largest total
// gain of the first j steps cut at k breaks. The dynamic programme of Bai and Perron (2003) is
//   B_0(j) = |S_j|^2 / j,   B_k(j) = max_i B_{k-1}(i) + |S_j - S_i|^2 / (j - i),
// and supF(k) = (B_k(N) - B_0(N)) / k, which is not divided by df. A gain does not depend on k, so
// one evaluation serves several k, and a draw takes O(N^2 (df + breaks)) time.
// N is `steps_`, i is `start`, j is `end`, k is a level, and 1 / (j - i) is in `reciprocals_`.
#include "distributions/partition_gains.hpp"

#include <algorithm>
#include <array>

#include "numeric/random.hpp"

namespace structbreak {
namespace {

constexpr Index kLevelsPerPass = 4;
constexpr Index kEndsPerPass = 4;
constexpr int kAnyDf = 0;

STRUCTBREAK_INLINE Lanes squared_distance(const Lanes* a, const Lanes* b, Index df) {
  Lanes total = (a[0] - b[0]) * (a[0] - b[0]);
  for (Index c = 1; c < df; ++c) total += (a[c] - b[c]) * (a[c] - b[c]);
  return total;
}

/// Stores the gains from the starts first..last to `at_end` and the ends that follow it, in rows
/// `stride` apart. Many dimensions overflow the nearest cache, so each load serves several ends.
STRUCTBREAK_INLINE void store_gains(const Lanes* sums, const Lanes* at_end, Index df,
                                    const double* reciprocals, Index first, Index last,
                                    Lanes* stored, Index stride) {
  for (Index start = first; start <= last; ++start) {
    std::array<Lanes, kEndsPerPass> totals{0.0, 0.0, 0.0, 0.0};
    for (Index c = 0; c < df; ++c) {
      const Lanes at_start = sums[start * df + c];
      STRUCTBREAK_UNROLL
      for (Index ahead = 0; ahead < kEndsPerPass; ++ahead) {
        const Lanes difference = at_end[ahead * df + c] - at_start;
        totals[ahead] += difference * difference;
      }
    }
    STRUCTBREAK_UNROLL
    for (Index ahead = 0; ahead < kEndsPerPass; ++ahead) {
      stored[ahead * stride + start] = totals[ahead] * reciprocals[start - ahead];
    }
  }
}

/// The gains of the segments that share an end. With few dimensions they are cheaper to compute
/// than to store.
template <int Df>
struct GainsToEnd {
  const Lanes* sums;
  const Lanes* at_end;
  const double* reciprocals;
  const Lanes* stored;

  STRUCTBREAK_INLINE Lanes operator()(Index start) const {
    if constexpr (Df == kAnyDf) {
      return stored[start];
    } else {
      return squared_distance(at_end, sums + start * Df, Df) * reciprocals[start];
    }
  }
};

/// Tries the starts first..last as the last break after each of `Levels` rows of `before`, and
/// raises the values in the rows of `after`. Rows are `stride` apart.
template <int Levels, class Gains>
STRUCTBREAK_INLINE void try_starts(const Gains& gain, Index first, Index last, const Lanes* before,
                                   Lanes* after, Index stride) {
  std::array<Lanes, Levels> top;
  STRUCTBREAK_UNROLL
  for (int level = 0; level < Levels; ++level) top[level] = after[level * stride];
  Index start = first;
  // Four starts at a time, so that no maximum waits for the one before it.
  for (; start + 3 <= last; start += 4) {
    const Lanes a = gain(start);
    const Lanes b = gain(start + 1);
    const Lanes c = gain(start + 2);
    const Lanes d = gain(start + 3);
    STRUCTBREAK_UNROLL
    for (int level = 0; level < Levels; ++level) {
      const Lanes* row = before + level * stride + start;
      top[level] = lane_max(
          top[level], lane_max(lane_max(row[0] + a, row[1] + b), lane_max(row[2] + c, row[3] + d)));
    }
  }
  for (; start <= last; ++start) {
    const Lanes a = gain(start);
    STRUCTBREAK_UNROLL
    for (int level = 0; level < Levels; ++level) {
      top[level] = lane_max(top[level], before[level * stride + start] + a);
    }
  }
  STRUCTBREAK_UNROLL
  for (int level = 0; level < Levels; ++level) after[level * stride] = top[level];
}

/// Fills column `end` of the rows 1..levels of `best`. Break k cannot come before k min_size, so
/// each further stretch of starts serves one more row.
template <class Gains>
STRUCTBREAK_INLINE void fill_column(const Gains& gain, Index end, Index levels, Index min_size,
                                    Lanes* best, Index stride) {
  for (Index done = 0; done < levels; done += kLevelsPerPass) {
    const Index count = std::min(kLevelsPerPass, levels - done);
    const Lanes* before = best + done * stride;
    Lanes* after = best + (done + 1) * stride + end;
    for (Index level = 0; level < count; ++level) after[level * stride] = 0.0;
    for (Index rows = 1; rows <= count; ++rows) {
      const Index first = (done + rows) * min_size;
      const Index last = rows == count ? end - min_size : first + min_size - 1;
      if (rows == 1) try_starts<1>(gain, first, last, before, after, stride);
      if (rows == 2) try_starts<2>(gain, first, last, before, after, stride);
      if (rows == 3) try_starts<3>(gain, first, last, before, after, stride);
      if (rows == 4) try_starts<4>(gain, first, last, before, after, stride);
    }
  }
}

}  // namespace

PartitionGains::PartitionGains(Index df, Index steps, Index min_size, Index breaks)
    : df_(df),
      steps_(steps),
      min_size_(min_size),
      breaks_(breaks),
      reciprocals_(steps + 2 * kEndsPerPass, 0),
      sums_((steps + kEndsPerPass) * df, 0.0),
      gains_(kEndsPerPass * (steps + kEndsPerPass)),
      best_((breaks + 1) * (steps + 1)),
      statistics_(breaks) {
  // The arrays are padded because a pass of `store_gains` runs past the ends that are read.
  for (Index i = 0; i < steps; ++i)
    reciprocals_[kEndsPerPass + i] = 1 / static_cast<double>(steps - i);
}

void PartitionGains::draw_sums(std::uint64_t seed, Index first) {
  for (Index lane = 0; lane < kLanes; ++lane) {
    RandomStream(seed, first + lane)
        .fill_normal(reinterpret_cast<double*>(&sums_[df_]) + lane, steps_ * df_, kLanes);
  }
  vectorized([sums = sums_.data(), df = df_, count = steps_ * df_]() STRUCTBREAK_INLINE_LAMBDA {
    for (Index i = 0; i < count; ++i) sums[i + df] += sums[i];
  });
}

template <int Df>
void PartitionGains::maximize() {
  vectorized([this]() STRUCTBREAK_INLINE_LAMBDA {
    const Index df = Df == kAnyDf ? df_ : Df;
    const Index size = min_size_;
    const Lanes* sums = sums_.data();
    const Index stride = steps_ + kEndsPerPass;
    for (Index end = size; end <= steps_; ++end) {
      // An end is a break, with room for a segment after it, or else the last step.
      if (end > steps_ - size) end = steps_;
      const Index levels = std::min(end == steps_ ? breaks_ : breaks_ - 1, end / size - 1);
      const Lanes* at_end = sums + end * df;
      const double* reciprocals = reciprocals_.data() + (kEndsPerPass + steps_ - end);
      best_[end] = squared_distance(at_end, sums, df) * reciprocals[0];
      const Index ahead = end == steps_ ? 0 : (end - size) % kEndsPerPass;
      Lanes* stored = gains_.data() + ahead * stride;
      if (Df == kAnyDf && ahead == 0) {
        store_gains(sums, at_end, df, reciprocals, size, end + kEndsPerPass - 1 - size, stored,
                    stride);
      }
      fill_column(GainsToEnd<Df>{sums, at_end, reciprocals, stored}, end, levels, size,
                  best_.data(), steps_ + 1);
    }
  });
}

const Lanes* PartitionGains::draw(std::uint64_t seed, Index first) {
  draw_sums(seed, first);
  switch (df_) {
    case 1:
      maximize<1>();
      break;
    case 2:
      maximize<2>();
      break;
    case 3:
      maximize<3>();
      break;
    case 4:
      maximize<4>();
      break;
    case 5:
      maximize<5>();
      break;
    default:
      maximize<kAnyDf>();
  }
  for (Index k = 1; k <= breaks_; ++k) {
    statistics_[k - 1] =
        (best_[k * (steps_ + 1) + steps_] - best_[steps_]) / static_cast<double>(k);
  }
  return statistics_.data();
}

}  // namespace structbreak
