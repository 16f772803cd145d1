#include "events/staircase.hpp"

#include <cmath>
#include <functional>
#include <numeric>
#include <queue>
#include <tuple>

#include "events/event_prices.hpp"

namespace structbreak {
namespace {

/// Weighted sums over any stretch.
class Stretches {
 public:
  Stretches(const Vector& values, const Vector& weights)
      : mass_(Vector::Zero(values.size() + 1)), sum_(mass_) {
    for (Index t = 0; t < values.size(); ++t) {
      mass_[t + 1] = mass_[t] + square(weights[t]);
      sum_[t + 1] = sum_[t] + square(weights[t]) * values[t];
    }
  }

  [[nodiscard]] double mean(Index start, Index end) const {
    return (sum_[end] - sum_[start]) / (mass_[end] - mass_[start]);
  }

  /// What a step at `cut` saves of the sum of squares of [start, end).
  [[nodiscard]] double gain(Index start, Index cut, Index end) const {
    return square(mean(start, cut) - mean(cut, end)) /
           (1 / (mass_[cut] - mass_[start]) + 1 / (mass_[end] - mass_[cut]));
  }

 private:
  Vector mass_;
  Vector sum_;
};

/// The `count` cuts that are merged last, with 0 and T.
std::vector<Index> last_cuts(const Stretches& stretches, Index nobs, Index count) {
  std::vector<Index> before(nobs + 1);
  std::vector<Index> after(nobs + 1);
  std::iota(before.begin(), before.end(), -1);
  std::iota(after.begin(), after.end(), 1);
  using Merger = std::tuple<double, Index, Index, Index>;
  std::priority_queue<Merger, std::vector<Merger>, std::greater<>> queue;
  const auto offer = [&](Index cut) {
    if (cut == 0 || cut == nobs) return;
    queue.emplace(stretches.gain(before[cut], cut, after[cut]), cut, before[cut], after[cut]);
  };
  for (Index cut = 1; cut < nobs; ++cut) offer(cut);
  for (Index left = nobs - 1; left > count;) {
    const auto [gain, cut, start, end] = queue.top();
    queue.pop();
    if (before[cut] != start || after[cut] != end) continue;
    after[start] = end;
    before[end] = start;
    before[cut] = -1;
    offer(start);
    offer(end);
    --left;
  }
  std::vector<Index> cuts{0};
  while (cuts.back() < nobs) cuts.push_back(after[cuts.back()]);
  return cuts;
}

void place_cut(const Stretches& stretches, std::vector<Index>& cuts, std::size_t i) {
  if (i == 0 || i + 1 >= cuts.size()) return;
  double best = stretches.gain(cuts[i - 1], cuts[i], cuts[i + 1]);
  for (Index cut = cuts[i - 1] + 1; cut < cuts[i + 1]; ++cut) {
    const double gain = stretches.gain(cuts[i - 1], cut, cuts[i + 1]);
    if (gain > best * (1 + 1e-9)) std::tie(best, cuts[i]) = std::pair(gain, cut);
  }
}

double stairs_ssr(const Stretches& stretches, const std::vector<Index>& cuts, const Vector& values,
                  const Vector& weights) {
  double ssr = 0;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    const Index length = cuts[i] - cuts[i - 1];
    ssr += ((values.segment(cuts[i - 1], length).array() - stretches.mean(cuts[i - 1], cuts[i])) *
            weights.segment(cuts[i - 1], length).array())
               .square()
               .sum();
  }
  return ssr;
}

/// Regimes of one or two values become outliers.
Onsets stair_onsets(const EventProblem& problem, const std::vector<Index>& cuts) {
  Onsets onsets;
  bool has_level = false;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    if (cuts[i] - cuts[i - 1] > 2) {
      if (has_level) onsets.push_back({EventKind::kLevel, cuts[i - 1]});
      has_level = true;
    } else if (problem.allows(EventKind::kOutlier)) {
      for (Index t = cuts[i - 1]; t < cuts[i]; ++t) onsets.push_back({EventKind::kOutlier, t});
    }
  }
  return onsets;
}

}  // namespace

Staircase staircase(const EventProblem& problem, const Vector& values) {
  const Stretches stretches(values, problem.weights);
  const Index most = problem.most_events();
  std::vector<Index> cuts = last_cuts(stretches, problem.nobs(), most);
  for (std::size_t i = 1; i < cuts.size(); ++i) place_cut(stretches, cuts, i);
  std::vector<Index> best = cuts;
  double least = kInfinity;
  double ssr = stairs_ssr(stretches, cuts, values, problem.weights);
  const double floor = problem.shocks * (problem.grid_variance + square(problem.resolution));
  const auto gain = [&](std::size_t i) {
    return stretches.gain(cuts[i - 1], cuts[i], cuts[i + 1]);
  };
  while (true) {
    const double criterion = problem.shocks * std::log(std::max(ssr, 0.0) + floor) +
                             steps_price(problem.price, static_cast<Index>(cuts.size()) - 2);
    if (criterion < least) std::tie(least, best) = std::pair(criterion, cuts);
    if (cuts.size() == 2) break;
    std::size_t weakest = 1;
    for (std::size_t i = 2; i + 1 < cuts.size(); ++i)
      weakest = gain(i) < gain(weakest) ? i : weakest;
    ssr += gain(weakest);
    cuts.erase(cuts.begin() + static_cast<Index>(weakest));
    for (const std::size_t i : {weakest - 1, weakest}) {
      if (i == 0 || i + 1 == cuts.size()) continue;
      ssr += gain(i);
      place_cut(stretches, cuts, i);
      ssr -= gain(i);
    }
  }
  Staircase stairs{stair_onsets(problem, best),
                   stairs_ssr(stretches, best, values, problem.weights)};
  if (static_cast<Index>(stairs.onsets.size()) > most) stairs.onsets.clear();
  return stairs;
}

}  // namespace structbreak
