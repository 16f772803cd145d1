// With centred noise e, its one-sided kernel sums c and a, its partial sum P at the break and the
// shares q before and p after it, Wald = P' V^-1 P, where
//   V = p sum_{t <= n} (e c' + c e') - q sum_{t <= n} (e a' + a e') + q^2 E - P u' - u P'.
// E is the first sum over the whole sample, and u corrects for the two regime means.
#include "distributions/fixed_b_path.hpp"

#include <array>

#include "numeric/constants.hpp"
#include "numeric/random.hpp"

namespace structbreak {
namespace {

using PathStep = FixedBPath::Step;

std::vector<PathStep> path_steps(const Vector& weights, Index count) {
  std::vector<double> reach(count + 1, 0);  // The sum of the first t weights.
  std::vector<double> block(count + 1, 0);  // The sum of a t x t block of the kernel matrix.
  for (Index t = 1; t <= count; ++t) {
    reach[t] = reach[t - 1] + (t <= weights.size() ? weights[t - 1] : 0);
    block[t] = block[t - 1] + 2 * reach[t];
  }
  const auto length = static_cast<double>(count);
  std::vector<PathStep> steps;
  for (Index n = 1; n < count; ++n) {
    const double q = static_cast<double>(n) / length;
    const double p = static_cast<double>(count - n) / length;
    const double across = block[count] - block[n] - block[count - n];
    const double within = square(p / q) * block[n] + square(q / p) * block[count - n];
    steps.push_back({reach[n], reach[count + 1 - n], q, p, (p - q) / (q * length),
                     (p - q) / (p * length), -(within + across) / (2 * square(length))});
  }
  steps.push_back({reach[count], reach[1], 1, 0, 0, 0, 0});  // No break follows the last step.
  return steps;
}

constexpr Index triangle_size(Index df) { return df * (df + 1) / 2; }
constexpr Index path_sums_size(Index df) { return 4 * triangle_size(df) + 9 * df; }

struct FilteredNoise {
  const Lanes* noise;
  Index noise_stride;
  const Lanes* past;
  const Lanes* future;
  Index filter_stride;

  [[nodiscard]] STRUCTBREAK_INLINE Lanes e(Index t, Index i) const {
    return noise[i * noise_stride + t];
  }
  [[nodiscard]] STRUCTBREAK_INLINE Lanes c(Index t, Index i) const {
    return past[i * filter_stride + t];
  }
  [[nodiscard]] STRUCTBREAK_INLINE Lanes a(Index t, Index i) const {
    return future[i * filter_stride + t];
  }
};

/// The running sums of one pass, laid out in `memory`. Matrices are lower triangles, row by row.
struct PathSums {
  Index df;
  Lanes* memory;
  Lanes* whole = memory;  // E
  Lanes* with_past = whole + triangle_size(df);
  Lanes* with_future = with_past + triangle_size(df);
  Lanes* factor = with_future + triangle_size(df);  // L of V = L D L'.
  Lanes* partial = factor + triangle_size(df);      // P
  // Sums of k(t, s) e_s over t and s in the first regime; in the second; over all t, with s in
  // the first regime; and over all t and s.
  Lanes* first = partial + df;
  Lanes* second = first + df;
  Lanes* weighted = second + df;
  Lanes* all_weighted = weighted + df;
  Lanes* correction = all_weighted + df;  // u
  Lanes* inverse_pivot = correction + df;
  Lanes* row = inverse_pivot + df;  // Of L D.
  Lanes* solved = row + df;         // L^-1 P

  STRUCTBREAK_INLINE void start(const FilteredNoise& x, const PathStep* steps, Index count) const {
    for (Index i = 0; i < path_sums_size(df); ++i) memory[i] = 0.0;
    for (Index t = 0; t < count; ++t) {
      for (Index i = 0, at = 0; i < df; ++i) {
        all_weighted[i] += (steps[t].past_weight + steps[t].future_weight) * x.e(t, i);
        for (Index j = 0; j <= i; ++j) whole[at++] += x.e(t, i) * x.c(t, j) + x.e(t, j) * x.c(t, i);
      }
    }
    for (Index i = 0; i < df; ++i) second[i] = all_weighted[i];
  }

  /// Moves observation t to the first regime.
  STRUCTBREAK_INLINE void advance(const FilteredNoise& x, Index t, const PathStep& step) const {
    for (Index i = 0, at = 0; i < df; ++i) {
      const Lanes to_past = step.past_weight * x.e(t, i);
      const Lanes to_future = step.future_weight * x.e(t, i);
      partial[i] += x.e(t, i);
      first[i] += x.c(t, i) + to_past;
      second[i] -= x.a(t, i) + to_future;
      weighted[i] += to_past + to_future;
      for (Index j = 0; j <= i; ++j, ++at) {
        with_past[at] += x.e(t, i) * x.c(t, j) + x.e(t, j) * x.c(t, i);
        with_future[at] += x.e(t, i) * x.a(t, j) + x.e(t, j) * x.a(t, i);
      }
    }
  }

  [[nodiscard]] STRUCTBREAK_INLINE Lanes covariance(const PathStep& step, Index i, Index j) const {
    const Index at = triangle_size(i) + j;
    return step.after * with_past[at] - step.before * (with_future[at] - step.before * whole[at]) -
           (partial[i] * correction[j] + partial[j] * correction[i]);
  }

  /// Factors V row by row, and solves on the way.
  [[nodiscard]] STRUCTBREAK_INLINE Lanes wald(const PathStep& step, double spacing) const {
    Lanes total = 0.0;
    Lanes least_pivot = 1.0;
    for (Index i = 0; i < df; ++i) {
      correction[i] = step.on_first * first[i] + step.on_second * second[i] +
                      step.on_partial * partial[i] +
                      spacing * (weighted[i] - step.after * all_weighted[i]);
      Lanes pivot = covariance(step, i, i);
      Lanes residual = partial[i];
      for (Index j = 0; j < i; ++j) {
        Lanes entry = covariance(step, i, j);
        for (Index k = 0; k < j; ++k) entry -= row[k] * factor[triangle_size(j) + k];
        const Lanes multiplier = entry * inverse_pivot[j];
        row[j] = entry;
        factor[triangle_size(i) + j] = multiplier;
        pivot -= entry * multiplier;
        residual -= multiplier * solved[j];
      }
      least_pivot = lane_min(pivot, least_pivot);
      inverse_pivot[i] = 1.0 / pivot;
      solved[i] = residual;
      total += residual * residual * inverse_pivot[i];
    }
    return select(least_pivot > 0.0, total, kInfinity);
  }
};

struct PathPass {
  FilteredNoise data;
  const PathStep* steps;
  Index count;
  Candidates dates;
  Lanes* path;

  STRUCTBREAK_INLINE void run(Index df, Lanes* memory) const {
    const PathSums sums{df, memory};
    const double spacing = 1 / static_cast<double>(count);
    sums.start(data, steps, count);
    for (Index t = 0; t < dates.last; ++t) {
      sums.advance(data, t, steps[t]);
      if (t + 1 >= dates.first) path[t + 1] = sums.wald(steps[t], spacing);
    }
  }

  /// With df known to the compiler, the loops unroll and the sums stay in registers.
  template <Index kDf>
  void run_unrolled() const {
    vectorized([this]() STRUCTBREAK_INLINE_LAMBDA {
      std::array<Lanes, path_sums_size(kDf)> memory;
      PathPass(*this).run(kDf, memory.data());
    });
  }
};

}  // namespace

FixedBPath::FixedBPath(Index df, double b, Kernel kernel, Index steps)
    : df_(df),
      filter_(kernel, b * static_cast<double>(steps), steps, df),
      steps_(path_steps(filter_.weights(), steps)),
      noise_(steps, df),
      sums_(path_sums_size(df), 1),
      path_(steps, 1) {}

void FixedBPath::draw_centred_noise(std::uint64_t seed, Index first) {
  const auto count = static_cast<Index>(steps_.size());
  for (Index lane = 0; lane < kLanes; ++lane) {
    RandomStream stream(seed, first + lane);
    for (Index j = 0; j < df_; ++j) {
      stream.fill_normal(reinterpret_cast<double*>(noise_.column(j)) + lane, count, kLanes);
    }
  }
  for (Index j = 0; j < df_; ++j) {
    vectorized([count, column = noise_.column(j)]() STRUCTBREAK_INLINE_LAMBDA {
      Lanes total = 0.0;
      for (Index t = 0; t < count; ++t) total += column[t];
      const Lanes mean = total / static_cast<double>(count);
      for (Index t = 0; t < count; ++t) column[t] -= mean;
    });
  }
}

const Lanes* FixedBPath::draw(std::uint64_t seed, Index first, Candidates dates) {
  draw_centred_noise(seed, first);
  filter_.apply(noise_);
  const FilteredNoise data{noise_.column(0), noise_.stride(), filter_.past().column(0),
                           filter_.future().column(0), filter_.past().stride()};
  const PathPass pass{data, steps_.data(), static_cast<Index>(steps_.size()), dates,
                      path_.column(0)};
  if (df_ == 1) {
    pass.run_unrolled<1>();
  } else if (df_ == 2) {
    pass.run_unrolled<2>();
  } else if (df_ == 3) {
    pass.run_unrolled<3>();
  } else {
    vectorized([pass, df = df_, memory = sums_.column(0)]()
                   STRUCTBREAK_INLINE_LAMBDA { PathPass(pass).run(df, memory); });
  }
  return pass.path;
}

}  // namespace structbreak
