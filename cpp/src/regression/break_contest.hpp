#pragma once
// The likelihood ratio of some breaks against any larger number. With L_k the criterion of
// `BreakSearch::fit` for k breaks, it is the largest (L_l - L_k) / (k - l) over k > l.
#include <vector>

#include "regression/likelihood_draws.hpp"

namespace structbreak {

struct Contest {
  double statistic = -kInfinity;
  Index rival = 0;  ///< The k that attains it.
};

Contest contest_of(const std::vector<LikelihoodFit>& fits, Index held);

/// The same on draws from the fit with `held` breaks. Valid while `draws` lives.
Bootstrap contest_bootstrap(const LikelihoodDraws& draws, Index held);

}  // namespace structbreak
