#pragma once
#include <algorithm>
#include <vector>

#include "numeric/candidates.hpp"
#include "numeric/parallel.hpp"

namespace structbreak {

/// Visits every candidate date with running sums over each of its two regimes.
///
/// `early` and `late` start empty and have `add(row)`. The late sums run from the end of the
/// sample, never as a total less the early ones. Both are kept once per block of dates, which
/// bounds the memory and lets the blocks run in parallel. `make_visitor()` returns, for one thread,
/// a function of (break index, early sums, late sums).
template <class Early, class Late, class MakeVisitor>
void scan_splits(Index nobs, const Candidates& dates, Early early, Late late,
                 const Simulation& simulation, const MakeVisitor& make_visitor) {
  static constexpr Index kBlock = 128;
  const Index blocks = (dates.count() - 1) / kBlock + 1;
  const auto block_of = [&](Index block) {
    const Index first = dates.first + block * kBlock;
    return Candidates{first, std::min(first + kBlock - 1, dates.last)};
  };
  std::vector<Early> at_first;
  std::vector<Late> at_last;  // From the last block to the first.
  for (Index block = 0, row = 0, back = nobs; block < blocks; ++block) {
    while (row < block_of(block).first) early.add(row++);
    at_first.push_back(early);
    while (back > block_of(blocks - 1 - block).last) late.add(--back);
    at_last.push_back(late);
  }
  parallel_for(blocks, simulation, [&]() -> Task {
    return [&, visit = make_visitor(),
            lates = std::vector<Late>(block_of(0).count(), late)](Index block) mutable {
      const Candidates here = block_of(block);
      lates[here.count() - 1] = at_last[blocks - 1 - block];
      for (Index i = here.count() - 2; i >= 0; --i) {
        lates[i] = lates[i + 1];
        lates[i].add(here.first + i);
      }
      Early running = at_first[block];
      for (Index k = here.first; k <= here.last; ++k) {
        visit(k, running, lates[k - here.first]);
        running.add(k);
      }
    };
  });
}

}  // namespace structbreak
