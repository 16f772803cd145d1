#pragma once
// The one bootstrap loop. It owns the random streams, the retries, the early stop, the threads and
// the progress. A method supplies only the work on a batch of draws.
#include <array>
#include <functional>
#include <string>

#include "numeric/lanes.hpp"
#include "numeric/random.hpp"
#include "structbreak/distributions.hpp"
#include "structbreak/types.hpp"

namespace structbreak {

inline constexpr Index kBootstrapReplications = 999;

/// What a default falls to when draws are slow.
inline constexpr Index kFewestDefaultDraws = 199;

/// The streams between two stages of one method.
inline constexpr Index kStreamsOfAStage = Index{1} << 32U;

/// The caller's replications, or else `usual`: fewer if those would take over ten seconds of a
/// core, and more if `level` needs them. The time is an estimate, so no result depends on the
/// machine.
Index bootstrap_replications(const Simulation& simulation, double level, double seconds_a_draw,
                             Index usual = kBootstrapReplications);

/// Whether a default may bootstrap at all: the fewest draws take under ten minutes of a core.
bool is_affordable(double seconds_a_draw);

/// The exceedances after which a bootstrap may stop: the p-value is then known to a fifth.
inline constexpr Index kEnoughExceedances = 25;

/// Some draws, as many as the widest vector has lanes. A draw takes all its randomness from its own
/// stream, so its statistics do not depend on its place in a batch.
struct DrawBatch {
  static constexpr Index kCapacity = 8;

  Index count = 0;
  std::array<RandomStream*, kCapacity> streams{};
  std::array<double*, kCapacity> statistics{};  ///< Where each draw's go.

  /// For at most `kLanes` draws: writes one statistic of each, from its lane.
  void write(Index statistic, const Lanes& values) const {
    for (Index lane = 0; lane < count; ++lane) statistics[lane][statistic] = values[lane];
  }
};

/// Makes the draws of a batch and writes their statistics. A first statistic that is not finite
/// marks a degenerate draw, which is made again. One is made for each thread, so it may own memory.
using BatchStatistic = std::function<void(const DrawBatch&)>;

/// For a statistic that takes one draw at a time. An InputError marks the draw as degenerate.
BatchStatistic one_at_a_time(std::function<double(RandomStream&)> statistic);

/// The same, where a draw has several statistics to write.
BatchStatistic each_in_turn(std::function<void(RandomStream&, double* statistics)> statistic);

/// For a statistic that takes at most `kLanes` draws at a time.
BatchStatistic in_lanes(BatchStatistic statistic);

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

/// Where draws were compared with the sample by another statistic than the one that is `shown`:
/// their law in the units of the latter, so that it gives the same p-value.
Law rescaled_law(const Vector& draws, double compared, double shown, Tail tail);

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
