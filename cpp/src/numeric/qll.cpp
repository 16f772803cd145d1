#include "numeric/qll.hpp"

#include <algorithm>

#include "numeric/lanes.hpp"

namespace structbreak {

double quasi_local_level(const MatrixView& scores, double root) {
  double total = 0;
  for (Index first = 0; first < scores.cols(); first += kLanes) {
    const Index last = std::min(first + kLanes, scores.cols()) - 1;
    const auto column = [&](Index lane) { return scores.col(std::min(first + lane, last)).data(); };
    total += vectorized([=, a = column(0), b = column(1), c = column(2), d = column(3),
                         length = scores.rows()]() STRUCTBREAK_INLINE_LAMBDA {
      // The filtered series is z_t = v_t - drift_t. Its sum of squares nearly equals that of v in a
      // long sample, so the difference is accumulated instead of the two sums.
      Lanes drift = 0.0;
      Lanes excess = 0.0;
      Lanes own = 0.0;
      Lanes cross = 0.0;
      double decay = 1;
      double decays = 0;
      for (Index t = 0; t < length; ++t) {
        const Lanes score(a[t], b[t], c[t], d[t]);
        excess += drift * (drift - 2 * score);
        own += score * score;
        cross += decay * (score - drift);
        decays += decay * decay;
        drift = root * drift + (1 - root) * score;
        decay *= root;
      }
      const Lanes terms = root * (excess - cross * cross / decays) - (1 - root) * own;
      const Mask distinct =
          Lanes::counting(static_cast<double>(first)) <= static_cast<double>(last);
      return lane_sum(select(distinct, terms, 0.0));
    });
  }
  return total;
}

}  // namespace structbreak
