#pragma once
// The one bootstrap loop. It owns the random streams, the retries, the early stop, the threads and
// the progress. A method supplies only the work on a batch of draws.
#include <array>
#include <functional>
#include <string>

#include "numeric/random.hpp"
#include "structbreak/distributions.hpp"
#include "structbreak/types.hpp"

namespace structbreak {

inline constexpr Index kBootstrapReplications = 999;

/// The exceedances after which a bootstrap may stop: the p-value is then known to a fifth.
inline constexpr Index kEnoughExceedances = 25;

/// Some draws, as many as the widest vector has lanes. A draw takes all its randomness from its own
/// stream, so its statistics do not depend on its place in a batch.
struct DrawBatch {
  static constexpr Index kCapacity = 8;

  Index count = 0;
  std::array<RandomStream*, kCapacity> streams{};
  std::array<double*, kCapacity> statistics{};  ///< Where each draw's go.
};

/// Makes the draws of a batch and writes their statistics. A first statistic that is not finite
/// marks a degenerate draw, which is made again. One is made for each thread, so it may own memory.
using BatchStatistic = std::function<void(const DrawBatch&)>;

/// For a statistic that takes one draw at a time. An InputError marks the draw as degenerate.
BatchStatistic one_at_a_time(std::function<double(RandomStream&)> statistic);

struct Bootstrap {
  std::function<BatchStatistic()> make_statistic;
  Index statistics = 1;  ///< Of each draw.
  Tail tail = Tail::kUpper;
  /// What the user can do if the draws stay degenerate.
  std::string remedy = "Use pvalue = \"asymptotic\".";
  /// Draw i has the stream `first_stream` + i. Stages of one method must not share streams.
  Index first_stream = 0;
};

/// A column for each draw. @throws InputError if a draw is degenerate a hundred times over.
Matrix bootstrap_draws(const Bootstrap& bootstrap, Index replications,
                       const Simulation& simulation);

/// The law of the first statistic.
Law bootstrap_law(const Bootstrap& bootstrap, Index replications, const Simulation& simulation);

struct BootstrapCount {
  Index draws = 0;
  Index exceedances = 0;

  [[nodiscard]] double pvalue() const {
    return static_cast<double>(1 + exceedances) / static_cast<double>(1 + draws);
  }
};

/// The same draws in order, until `enough` are as extreme as `statistic` or `most` are made (Besag
/// and Clifford 1991).
BootstrapCount count_exceedances(const Bootstrap& bootstrap, double statistic, Index most,
                                 Index enough, const Simulation& simulation);

}  // namespace structbreak
