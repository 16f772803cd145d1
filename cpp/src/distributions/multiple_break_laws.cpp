// The laws of Bai and Perron's (1998) tests for several breaks.
#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "distributions/exact_law.hpp"
#include "distributions/partition_gains.hpp"
#include "distributions/simulated_law.hpp"
#include "numeric/cache.hpp"
#include "numeric/candidates.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"

namespace structbreak {
namespace {

constexpr Index kSupFSteps = 1000;
constexpr Index kUsualBreaks = 5;

/// Row k - 1 holds the draws of supF(k).
using SupFDraws = std::vector<std::vector<double>>;

/// The most breaks that a sample has room for. @throws InputError if `breaks` is not among them.
Index checked_room(const char* name, Index breaks, double trim, std::optional<Index> nobs) {
  constexpr double kBeyondAnyGrid = 1e9;
  const Index regimes = nobs ? *nobs / std::clamp<Index>(trimmed_size(trim, *nobs), 1, *nobs / 2)
                             : static_cast<Index>(std::min(1 / trim + 1e-9, kBeyondAnyGrid));
  require(breaks >= 1, name, " = ", breaks, " must be at least 1.");
  require(breaks < regimes, name, " = ", breaks, " is too many: trim = ", trim,
          " leaves room for at most ", regimes - 1, ". Use fewer breaks or a smaller trim.");
  return regimes - 1;
}

/// The simulation behind the laws of up to `breaks` breaks.
class SupFSimulation {
 public:
  SupFSimulation(Index df, Index breaks, Index room, double trim, std::optional<Index> nobs,
                 const Simulation& simulation)
      : df_(df),
        breaks_(breaks),
        steps_(std::min(nobs.value_or(kSupFSteps), kSupFSteps)),
        replications_(replications_or(simulation, kSupFReplications)),
        simulation_(simulation) {
    constexpr Index kLargestDf = 1000;  // Time and memory grow in step with df.
    require(df <= kLargestDf, "df = ", df, " must be at most ", kLargestDf,
            " to simulate the law of several breaks.");
    // A grid that cannot hold the shortest regimes would understate every p-value.
    const Index size = trimmed_size(trim, steps_);
    require(size >= 1 || nobs == steps_, "trim = ", trim, " is finer than the grid of ", steps_,
            " steps on which the law of several breaks is simulated. Use trim = 0.001 or more.");
    require(breaks < steps_, "The law of ", breaks, " breaks cannot be simulated on a grid of ",
            steps_, " steps. Use at most ", steps_ - 1, " breaks.");
    // Rounding must not leave the grid with less room than the sample.
    min_size_ = std::max<Index>(std::min(size, steps_ / (room + 1)), 1);
  }

  /// The law of the values that `make` forms from the draws. `name` tells it from all others.
  template <class Make>
  [[nodiscard]] Law law(const std::string& name, const Make& make) const {
    return Cache::shared().get<NullLaw>(key(name, breaks_), replications_ * sizeof(double), [&] {
      return std::make_shared<SimulatedLaw>(make(*draws()));
    });
  }

 private:
  [[nodiscard]] std::string key(const std::string& name, Index breaks) const {
    return cache_key(name, breaks, df_, steps_, min_size_, replications_, simulation_.seed);
  }

  /// Any cached simulation of enough breaks will do.
  [[nodiscard]] std::shared_ptr<const SupFDraws> draws() const {
    const Index most = steps_ / min_size_ - 1;
    Index count = std::min(std::max(breaks_, kUsualBreaks), most);
    for (Index held = count; held <= most; ++held) {
      if (!Cache::shared().holds(key("sup_f_draws", held))) continue;
      count = held;
      break;
    }
    return Cache::shared().get<SupFDraws>(key("sup_f_draws", count),
                                          count * replications_ * sizeof(double),
                                          [&] { return std::make_shared<SupFDraws>(run(count)); });
  }

  [[nodiscard]] SupFDraws run(Index count) const {
    SupFDraws values(count, std::vector<double>(replications_));
    simulate_in_groups(replications_, kLanes, simulation_, [&] {
      return [&, gains = PartitionGains(df_, steps_, min_size_, count)](Index first) mutable {
        const Lanes* statistics = gains.draw(simulation_.seed, first);
        for (Index lane = 0; lane < std::min(kLanes, replications_ - first); ++lane) {
          for (Index k = 0; k < count; ++k) values[k][first + lane] = statistics[k][lane];
        }
      };
    });
    return values;
  }

  Index df_;
  Index breaks_;
  Index steps_;
  Index min_size_ = 1;
  Index replications_;
  const Simulation& simulation_;
};

/// In each draw, the largest of supF(k) times weights[k - 1].
std::vector<double> weighted_maxima(const SupFDraws& draws, const std::vector<double>& weights) {
  std::vector<double> maxima(draws[0].size(), 0);
  for (std::size_t k = 0; k < weights.size(); ++k) {
    for (std::size_t i = 0; i < maxima.size(); ++i) {
      maxima[i] = std::max(maxima[i], weights[k] * draws[k][i]);
    }
  }
  return maxima;
}

}  // namespace

Law distributions::sup_f(Index df, Index breaks, double trim, std::optional<Index> nobs,
                         const Simulation& simulation) {
  Law single = sup_wald(df, trim, nobs);
  const Index room = checked_room("breaks", breaks, trim, nobs);
  check_simulation(simulation);
  if (breaks == 1) return single;
  return SupFSimulation(df, breaks, room, trim, nobs, simulation)
      .law("sup_f", [&](const SupFDraws& draws) { return draws[breaks - 1]; });
}

Law distributions::ud_max(Index df, Index max_breaks, double trim, std::optional<Index> nobs,
                          const Simulation& simulation) {
  Law single = sup_f(df, 1, trim, nobs, simulation);
  const Index room = checked_room("max_breaks", max_breaks, trim, nobs);
  if (max_breaks == 1) return single;
  return SupFSimulation(df, max_breaks, room, trim, nobs, simulation)
      .law("ud_max", [&](const SupFDraws& draws) {
        return weighted_maxima(draws, std::vector<double>(max_breaks, 1));
      });
}

Law distributions::wd_max(Index df, Index max_breaks, double trim, double level,
                          std::optional<Index> nobs, const Simulation& simulation) {
  Law single = sup_f(df, 1, trim, nobs, simulation);
  const Index room = checked_room("max_breaks", max_breaks, trim, nobs);
  const double first = single->critical_value(level);
  if (max_breaks == 1) return single;
  critical_rank(level, replications_or(simulation, kSupFReplications));  // Refuses before the wait.
  return SupFSimulation(df, max_breaks, room, trim, nobs, simulation)
      .law(cache_key("wd_max", level, first), [&](const SupFDraws& draws) {
        std::vector<double> weights(max_breaks, 1);
        for (Index k = 1; k < max_breaks; ++k) {
          weights[k] = first / SimulatedLaw(draws[k]).critical_value(level);
        }
        return weighted_maxima(draws, weights);
      });
}

Law distributions::sequential_f(Index df, Index breaks, double trim, std::optional<Index> nobs) {
  Law single = sup_wald(df, trim, nobs);
  require(breaks >= 0, "breaks = ", breaks,
          " must be at least 0: it is the number of breaks under the null.");
  if (breaks == 0) return single;
  const std::string key = cache_key("sequential_f", df, breaks, trim, nobs.value_or(0));
  return cached_exact_law(key, Tail::kUpper, [&]() -> Survival {
    const auto beyond = [single, regimes = static_cast<double>(breaks) + 1](double x) {
      return -std::expm1(regimes * std::log1p(-single->pvalue(x)));
    };
    return {beyond, single->critical_value(0.05), 0.5 / std::sqrt(static_cast<double>(df))};
  });
}

}  // namespace structbreak
