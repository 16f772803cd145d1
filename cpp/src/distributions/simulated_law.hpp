#pragma once
#include <functional>
#include <string>
#include <vector>

#include "numeric/parallel.hpp"
#include "numeric/random.hpp"
#include "structbreak/distributions.hpp"

namespace structbreak {

/// The usual draws of the laws of several breaks.
inline constexpr Index kSupFReplications = 5000;

/// A law given by draws. P-values are (1 + draws at least as extreme) / (1 + draws), and a
/// statistic lies beyond a critical value exactly when its p-value is at most that level.
class SimulatedLaw final : public NullLaw {
 public:
  explicit SimulatedLaw(std::vector<double> draws, Tail tail = Tail::kUpper);

  [[nodiscard]] double pvalue(double statistic) const override;
  [[nodiscard]] double critical_value(double level) const override;
  [[nodiscard]] Tail tail() const override { return tail_; }
  [[nodiscard]] Index replications() const override { return static_cast<Index>(draws_.size()); }

 private:
  std::vector<double> draws_;  // Most extreme first.
  Tail tail_;
};

/// The rank, from the most extreme, of the draw that is the critical value at `level`.
Index critical_rank(double level, Index replications);

/// One replication of a statistic. A sampler is made for each thread and may own scratch memory.
using Sampler = std::function<double(RandomStream&)>;

std::vector<double> simulate(Index replications, const Simulation& simulation,
                             const std::function<Sampler()>& make_sampler);

/// `parallel_for` over groups of `size` replications. A task is given the first of its group, and
/// progress is counted in replications. The last group may run past the end.
void simulate_in_groups(Index replications, Index size, const Simulation& simulation,
                        const std::function<Task()>& make_task);

/// `simulate` through the cache. `key` (from `cache_key`) need not hold the seed or the count.
Law cached_simulated_law(const std::string& key, Tail tail, Index default_replications,
                         const Simulation& simulation,
                         const std::function<Sampler()>& make_sampler);

/// The checks that every law makes of its arguments.
void check_statistic(double statistic);
void check_level(double level);

}  // namespace structbreak
