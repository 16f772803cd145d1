#include "resampling/bootstrap.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>
#include <mutex>
#include <utility>
#include <vector>

#include "distributions/simulated_law.hpp"
#include "numeric/messages.hpp"

namespace structbreak {
namespace {

/// Fills `count` columns of `draws` from `first` on. Data with few distinct values can resample to
/// a series with no noise. The sample had a statistic, so draws are conditioned on having one too.
void fill_batch(const Bootstrap& bootstrap, const BatchStatistic& statistic, std::uint64_t seed,
                Index first, Index count, Matrix& draws) {
  constexpr int kAttempts = 100;
  std::vector<RandomStream> streams;
  streams.reserve(count);
  DrawBatch batch;
  for (; batch.count < count; ++batch.count) {
    const Index draw = first + batch.count;
    batch.streams[batch.count] = &streams.emplace_back(seed, bootstrap.first_stream + draw);
    batch.statistics[batch.count] = draws.col(draw).data();
  }
  for (int attempt = 0; attempt < kAttempts && batch.count > 0; ++attempt) {
    statistic(batch);
    const Index made = std::exchange(batch.count, 0);
    for (Index i = 0; i < made; ++i) {
      if (std::isfinite(*batch.statistics[i])) continue;
      batch.streams[batch.count] = batch.streams[i];
      batch.statistics[batch.count++] = batch.statistics[i];
    }
  }
}

/// Makes draws until `is_enough(first, count)` says so of a finished batch. Every batch before the
/// last finished one is then made too, so that the draws in order do not depend on the threads.
void run_batches(const Bootstrap& bootstrap, const Simulation& simulation, Matrix& draws,
                 const std::function<bool(Index first, Index count)>& is_enough) {
  std::atomic<Index> end{draws.cols()};
  std::mutex lock;
  Index reached = 0;
  simulate_in_groups(draws.cols(), DrawBatch::kCapacity, simulation, [&]() -> Task {
    return [&, statistic = bootstrap.make_statistic()](Index first) {
      if (first >= end) return;
      const Index count = std::min(DrawBatch::kCapacity, draws.cols() - first);
      fill_batch(bootstrap, statistic, simulation.seed, first, count, draws);
      const std::lock_guard<std::mutex> guard(lock);
      reached = std::max(reached, first + count);
      const bool failed = !draws.row(0).segment(first, count).allFinite();
      if (is_enough(first, count) || failed) end = std::min<Index>(end, reached);
    };
  });
}

void check_draw(const Bootstrap& bootstrap, double statistic) {
  require(std::isfinite(statistic),
          "The bootstrap cannot mimic y: data drawn from its fitted model explode or hold no "
          "noise. If y trends or grows, take differences or growth rates. ",
          bootstrap.remedy);
}

}  // namespace

Index bootstrap_replications(const Simulation& simulation, double level, double seconds_a_draw,
                             Index usual) {
  constexpr double kPatience = 10;
  constexpr double kMostDefaultDraws = 1e5;
  const bool slow = seconds_a_draw * static_cast<double>(usual) > kPatience;
  // A critical value then rests on five draws or more.
  const auto needed =
      static_cast<Index>(std::min(std::ceil(5 / level - 1e-9), kMostDefaultDraws)) - 1;
  return replications_or(simulation, std::max(slow ? kFewestDefaultDraws : usual, needed));
}

bool is_affordable(double seconds_a_draw) {
  constexpr double kLongestDefault = 600;
  return seconds_a_draw * static_cast<double>(kFewestDefaultDraws) < kLongestDefault;
}

BatchStatistic one_at_a_time(std::function<double(RandomStream&)> statistic) {
  return each_in_turn([statistic = std::move(statistic)](RandomStream& stream, double* statistics) {
    *statistics = statistic(stream);
  });
}

BatchStatistic each_in_turn(std::function<void(RandomStream&, double*)> statistic) {
  return [statistic = std::move(statistic)](const DrawBatch& batch) {
    for (Index i = 0; i < batch.count; ++i) {
      try {
        statistic(*batch.streams[i], batch.statistics[i]);
      } catch (const InputError&) {
        *batch.statistics[i] = std::numeric_limits<double>::quiet_NaN();
      }
    }
  };
}

BatchStatistic in_lanes(BatchStatistic statistic) {
  return [statistic = std::move(statistic)](const DrawBatch& batch) {
    for (Index first = 0; first < batch.count; first += kLanes) {
      DrawBatch part;
      part.count = std::min(kLanes, batch.count - first);
      std::copy_n(&batch.streams[first], part.count, part.streams.begin());
      std::copy_n(&batch.statistics[first], part.count, part.statistics.begin());
      statistic(part);
    }
  };
}

Matrix bootstrap_draws(const Bootstrap& bootstrap, Index replications,
                       const Simulation& simulation) {
  Matrix draws(bootstrap.statistics, replications);
  run_batches(bootstrap, simulation, draws, [](Index /*first*/, Index /*count*/) { return false; });
  for (Index i = 0; i < replications; ++i) check_draw(bootstrap, draws(0, i));
  return draws;
}

Law bootstrap_law(const Bootstrap& bootstrap, Index replications, const Simulation& simulation) {
  const Vector draws = bootstrap_draws(bootstrap, replications, simulation).row(0);
  return std::make_shared<SimulatedLaw>(
      std::vector<double>(draws.data(), draws.data() + replications), bootstrap.tail);
}

Law rescaled_law(const Vector& draws, double compared, double shown, Tail tail) {
  constexpr double kTiny = 1e-150;
  std::vector<double> values(draws.data(), draws.data() + draws.size());
  if (compared != shown && std::abs(compared) > kTiny) {
    for (double& value : values) value = value / compared * shown;
  }
  return std::make_shared<SimulatedLaw>(std::move(values), tail);
}

BootstrapCount count_exceedances(const Bootstrap& bootstrap, double statistic, Index most,
                                 Index enough, const Simulation& simulation) {
  Matrix draws(bootstrap.statistics, most);
  const auto exceeds = [&](Index i) {
    return bootstrap.tail == Tail::kUpper ? draws(0, i) >= statistic : draws(0, i) <= statistic;
  };
  Index seen = 0;
  run_batches(bootstrap, simulation, draws, [&](Index first, Index count) {
    for (Index i = first; i < first + count; ++i) seen += exceeds(i) ? 1 : 0;
    return seen >= enough;
  });
  BootstrapCount count;
  for (; count.draws < most && count.exceedances < enough; ++count.draws) {
    check_draw(bootstrap, draws(0, count.draws));
    count.exceedances += exceeds(count.draws) ? 1 : 0;
  }
  return count;
}

}  // namespace structbreak
