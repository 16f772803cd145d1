#include "numeric/qll.hpp"

namespace structbreak {

double quasi_local_level(const VectorView& scores, double root) {
  // The filtered series is z_t = v_t - drift_t. Its sum of squares nearly equals that of v in a
  // long sample, so the difference is accumulated instead of the two sums.
  double drift = 0;
  double decay = 1;
  double excess = 0;
  double own = 0;
  double cross = 0;
  double decays = 0;
  for (Index t = 0; t < scores.size(); ++t) {
    const double filtered = scores[t] - drift;
    excess += drift * (drift - 2 * scores[t]);
    own += scores[t] * scores[t];
    cross += decay * filtered;
    decays += decay * decay;
    drift += (1 - root) * filtered;
    decay *= root;
  }
  return root * (excess - cross * cross / decays) - (1 - root) * own;
}

}  // namespace structbreak
