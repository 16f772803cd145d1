#include "regression/break_contest.hpp"

namespace structbreak {

Contest contest_of(const std::vector<LikelihoodFit>& fits, Index held) {
  Contest best;
  for (Index k = held + 1; k < static_cast<Index>(fits.size()); ++k) {
    const double ratio = (fits[held].criterion - fits[k].criterion) / static_cast<double>(k - held);
    if (ratio > best.statistic) best = {ratio, k};
  }
  return best;
}

Bootstrap contest_bootstrap(const LikelihoodDraws& draws, Index held) {
  return draws.bootstrap(1, [held](BreakSearch<Lanes>& search, const DrawBatch& batch) {
    const Index most = search.space().limits().breaks;
    search.start(most);
    search.take_start(held);
    const Lanes null = search.fit();
    Lanes largest = -kInfinity;
    for (Index k = held + 1; k <= most; ++k) {
      search.take_start(k);
      largest = lane_max(largest, (null - search.fit()) / static_cast<double>(k - held));
    }
    batch.write(0, largest);
  });
}

}  // namespace structbreak
