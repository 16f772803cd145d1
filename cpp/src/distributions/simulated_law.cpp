#include "distributions/simulated_law.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numeric/cache.hpp"
#include "numeric/messages.hpp"

namespace structbreak {

void check_statistic(double statistic) {
  require(!std::isnan(statistic), "The statistic is NaN, which has no p-value.");
}

void check_level(double level) {
  require(level > 0 && level < 1, "level = ", level,
          " must be between 0 and 1; the 5% level is 0.05.");
}

SimulatedLaw::SimulatedLaw(std::vector<double> draws, Tail tail)
    : draws_(std::move(draws)), tail_(tail) {
  std::sort(draws_.begin(), draws_.end());
  if (tail_ == Tail::kUpper) std::reverse(draws_.begin(), draws_.end());
}

double SimulatedLaw::pvalue(double statistic) const {
  check_statistic(statistic);
  const auto milder = std::partition_point(draws_.begin(), draws_.end(), [&](double draw) {
    return tail_ == Tail::kUpper ? draw >= statistic : draw <= statistic;
  });
  return static_cast<double>(1 + (milder - draws_.begin())) /
         static_cast<double>(1 + replications());
}

Index critical_rank(double level, Index replications) {
  check_level(level);
  const auto rank = static_cast<Index>(level * static_cast<double>(replications + 1) + 1e-9);
  require(rank >= 1, "level = ", level, " lies beyond the ", replications,
          " simulated draws. Use replications = ", rounded(std::ceil(1 / level), 12), " or more.");
  return std::min(rank, replications);
}

double SimulatedLaw::critical_value(double level) const {
  return draws_[critical_rank(level, replications()) - 1];
}

std::vector<double> simulate(Index replications, const Simulation& simulation,
                             const std::function<Sampler()>& make_sampler) {
  std::vector<double> draws(replications);
  parallel_for(replications, simulation, [&]() -> Task {
    return [&, sampler = make_sampler()](Index replication) {
      RandomStream stream(simulation.seed, replication);
      draws[replication] = sampler(stream);
    };
  });
  return draws;
}

void simulate_in_groups(Index replications, Index size, const Simulation& simulation,
                        const std::function<Task()>& make_task) {
  Simulation counting = simulation;
  if (simulation.progress) {
    counting.progress = [&](Index groups, Index /*total*/) {
      return simulation.progress(std::min(groups * size, replications), replications);
    };
  }
  parallel_for((replications + size - 1) / size, counting, [&]() -> Task {
    return [size, task = make_task()](Index group) { task(group * size); };
  });
}

Law cached_simulated_law(const std::string& key, Tail tail, Index default_replications,
                         const Simulation& simulation,
                         const std::function<Sampler()>& make_sampler) {
  const Index replications = replications_or(simulation, default_replications);
  return Cache::shared().get<NullLaw>(cache_key(key, replications, simulation.seed),
                                      replications * sizeof(double), [&] {
                                        return std::make_shared<SimulatedLaw>(
                                            simulate(replications, simulation, make_sampler), tail);
                                      });
}

}  // namespace structbreak
