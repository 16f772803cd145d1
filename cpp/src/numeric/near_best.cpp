// A pass in each direction gives the least penalised cost of any partition with a break at a given
// date. If the one that is sought is within some slack of the minimum, so are all its dates. A
// programme over just those dates, by count, then finds it; if it finds none, the slack is raised.
#include "numeric/near_best.hpp"

#include <algorithm>

#include "numeric/interruption.hpp"
#include "numeric/moments.hpp"
#include "numeric/penalised.hpp"

namespace structbreak {
namespace {

/// The best way to reach a date with some number of regimes.
struct Arrival {
  Index regimes;
  double ssr;
  std::size_t from;
};

struct NearDate {
  Index date;
  Moments since_last;
  std::vector<Arrival> arrivals;  ///< By rising number of regimes.

  Arrival& by(Index regimes) {
    const auto fewer = [](const Arrival& held, Index wanted) { return held.regimes < wanted; };
    const auto place = std::lower_bound(arrivals.begin(), arrivals.end(), regimes, fewer);
    if (place != arrivals.end() && place->regimes == regimes) return *place;
    return *arrivals.insert(place, {regimes, kInfinity, 0});
  }
};

class NearBestSearch {
 public:
  NearBestSearch(const VectorView& y, Index breaks, double penalty, Index min_size,
                 const Simulation& simulation)
      : y_(y),
        breaks_(breaks),
        penalty_(penalty),
        min_size_(min_size),
        before_(mean_costs(y, penalty, min_size, simulation)),
        after_(mean_costs(Vector(y.reverse()), penalty, min_size, simulation)
                   .least.head(y.size() + 1)
                   .reverse()),
        tolerance_(before_.tolerance(after_[0])) {}

  std::optional<Partition> run() {
    for (double slack = 1e-3 * penalty_ + 8 * tolerance_;
         work_ < kMostWork && slack < 1e6 * penalty_; slack *= 2) {
      std::vector<NearDate> dates = dates_within(slack);
      for (std::size_t end = 1; end < dates.size() && work_ < kMostWork; ++end)
        reach(dates, end, slack);
      Partition partition{{}, dates.back().by(breaks_ + 1).ssr};
      // At the very edge of the slack, a tie could have been cut off.
      if (!(partition.ssr + penalty_ * static_cast<double>(breaks_) <
            after_[0] + slack - 4 * tolerance_))
        continue;
      for (std::size_t at = dates.size() - 1, left = breaks_; left > 0; --left) {
        at = dates[at].by(static_cast<Index>(left) + 1).from;
        partition.breaks.push_back(dates[at].date);
      }
      std::reverse(partition.breaks.begin(), partition.breaks.end());
      return partition;
    }
    return std::nullopt;
  }

 private:
  static constexpr Index kMostWork = 300'000'000;
  static constexpr Index kWorkOfAnArrival = 30;  // This keeps their memory under 250 MB.

  [[nodiscard]] std::vector<NearDate> dates_within(double slack) const {
    std::vector<NearDate> dates{{0, {}, {{0, 0, 0}}}};
    Moments rows;
    for (Index t = 1; t <= y_.size(); ++t) {
      rows.add(y_[t - 1]);
      if (t < y_.size() && !(before_.least[t] + penalty_ + after_[t] <= after_[0] + slack))
        continue;
      dates.push_back({t, rows, {}});
      rows = {};
    }
    return dates;
  }

  void reach(std::vector<NearDate>& dates, std::size_t end, double slack) {
    NearDate& last = dates[end];
    const double room = after_[0] + slack - after_[last.date];
    const Index begun = work_;
    Moments regime;
    Index lowest = 0;
    for (std::size_t start = end; start-- > 0 && dates[start].date >= lowest; ++work_) {
      const Index date = dates[start].date;
      regime = dates[start + 1].since_last.merged(regime);
      if (last.date - date < min_size_) continue;
      const double cost = before_.least[date] + regime.ssr;
      if (cost + penalty_ > room) lowest = std::max(lowest, date - min_size_ + 1);
      if (cost + 2 * penalty_ > room) continue;
      for (const Arrival& earlier : dates[start].arrivals) {
        const Index regimes = earlier.regimes + 1;
        const double ssr = earlier.ssr + regime.ssr;
        ++work_;
        if (regimes > breaks_ + 1 || ssr + penalty_ * static_cast<double>(regimes) > room) continue;
        Arrival& best = last.by(regimes);
        if (ssr <= best.ssr + tolerance_) best = {regimes, std::min(ssr, best.ssr), start};
      }
    }
    work_ += kWorkOfAnArrival * static_cast<Index>(last.arrivals.size());
    checkpoints_.pass(work_ - begun);
  }

  const VectorView& y_;
  Index breaks_;
  double penalty_;
  Index min_size_;
  PenalisedCosts before_;
  Vector after_;  // The least cost of the rows from each date on.
  double tolerance_;
  Index work_ = 0;
  Checkpoints checkpoints_;
};

}  // namespace

std::optional<Partition> near_best_partition(const VectorView& y, Index breaks, double penalty,
                                             Index min_size, const Simulation& simulation) {
  return NearBestSearch(y, breaks, penalty, min_size, simulation).run();
}

}  // namespace structbreak
