#include "numeric/penalised.hpp"

#include "numeric/interruption.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/recursive_fit.hpp"

namespace structbreak {
namespace {

struct LastRegime {
  Index start = -1;
  double ssr = 0;
};

/// The best before `end` of those that cost at most `best`. `ssr_with` adds a row to a fit.
template <class Fit>
LastRegime last_regime(const PenalisedCosts& costs, Index end, Index min_size, double best,
                       Fit ssr_with) {
  const double* least = costs.least.data();
  const double tolerance = costs.tolerance(least[end]);
  const double hopeless = least[end] + tolerance - 1e-3 * least[0];
  LastRegime found;
  for (Index start = end - 1; start > end - min_size; --start) ssr_with(start);
  for (Index start = end - min_size, lowest = 0; start >= lowest; --start) {
    const double ssr = ssr_with(start);
    const double cost = least[start] + ssr;
    if (cost <= best + tolerance) {
      best = std::min(best, cost);
      found = {start, ssr};
    } else if (cost > hopeless && cost < kInfinity) {
      // Even a free break here loses, so a regime that could be split here loses too.
      lowest = std::max(lowest, start - min_size + 1);
    }
  }
  return found;
}

template <class StartFit>
Partition traced_with(const PenalisedCosts& costs, Index nobs, Index min_size,
                      const StartFit& start_fit) {
  Partition partition;
  Checkpoints checkpoints;
  for (Index end = nobs; end > 0;) {
    // The cost is known but for rounding, which spares the search most of its branches.
    LastRegime last = last_regime(costs, end, min_size, costs.least[end] + 0.999 * costs.least[0],
                                  start_fit(end));
    if (last.start < 0) last = last_regime(costs, end, min_size, kInfinity, start_fit(end));
    checkpoints.pass(end - last.start);
    partition.ssr += last.ssr;
    end = last.start;
    if (end > 0) partition.breaks.push_back(end);
  }
  std::reverse(partition.breaks.begin(), partition.breaks.end());
  return partition;
}

}  // namespace

Partition traced(const PenalisedCosts& costs, const VectorView& y, const MatrixView& x,
                 Index min_size) {
  if (x.cols() == 0) {
    return traced_with(costs, y.size(), min_size, [values = y.data()](Index end) {
      return [values, level = values[end - 1], count = 0.0, sum = 0.0,
              squares = 0.0](Index row) mutable {
        const double gap = values[row] - level;
        count += 1;
        sum += gap;
        squares += gap * gap;
        return std::max(squares - sum * sum / count, 0.0);
      };
    });
  }
  return traced_with(costs, y.size(), min_size, [&](Index /*end*/) {
    return [&, fit = RecursiveFit(x.cols()), row = Vector(x.cols() + 1)](Index t) mutable {
      row << x.row(t).transpose(), y[t];
      fit.add(row.data());
      return fit.ssr();
    };
  });
}

void PenalisedMeter::report(Index row, Index candidates) {
  meter_.advance(row - reported_);
  reported_ = row;
  work_ = 0;
  check_time(seconds_ * static_cast<double>(candidates) * static_cast<double>(nobs_ - row),
             text("The penalised search in ", nobs_, " observations"),
             "Its regimes are long, and few dates can be ruled out early. Lower the penalty, take "
             "differences of a smooth series, or average the data to a lower frequency.");
}

}  // namespace structbreak
