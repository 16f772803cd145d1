// The fixed-b laws of Cho and Vogelsang (2017).
#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <utility>
#include <vector>

#include "distributions/fixed_b_path.hpp"
#include "distributions/simulated_law.hpp"
#include "numeric/cache.hpp"
#include "numeric/constants.hpp"
#include "numeric/lane_exp.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"

namespace structbreak {
namespace {

constexpr Index kFixedBSteps = 1000;
constexpr Index kFixedBDraws = 10'000;
constexpr Index kFunctionals = 3;
constexpr Index kDrawsPerFailure = 1000;  // More singular draws than one in so many are refused.

/// Ranges of dates, each of which holds the one before it.
using NestedScans = std::vector<Candidates>;

struct FixedBModel {
  Index df;
  double b;
  Kernel kernel;

  void check() const {
    constexpr Index kLargestDf = 100;  // The cost grows as df^3, and the grid becomes too coarse.
    require(df >= 1 && df <= kLargestDf, "df = ", df, " must be between 1 and ", kLargestDf,
            " for a fixed-b law: it is the number of restrictions tested.");
    require(b > 0 && b <= 1, "b = ", b,
            " must be above 0 and at most 1: it is the bandwidth as a share of the sample.");
    require(kernel == Kernel::kBartlett || kernel == Kernel::kParzen || kernel == Kernel::kQs,
            "kernel = ", kernel, " has no fixed-b law here. Use ", Kernel::kBartlett, ", ",
            Kernel::kParzen, " or ", Kernel::kQs, ".");
  }

  void check_failures(Index failures, Index replications) const {
    if (failures * kDrawsPerFailure <= replications) return;
    // QS passes about 1.2 / b frequencies, and the covariance needs df of them.
    const double safe_b = std::floor(100 / static_cast<double>(df)) / 100;
    fail("With kernel = ", kernel, ", b = ", b, " and ", df,
         " restrictions, the covariance is numerically singular in over 0.1% of the simulated "
         "samples, so the fixed-b law cannot be computed. Use b = ",
         safe_b, " or less, kernel = ", Kernel::kBartlett, ", or fewer restrictions.");
  }
};

/// The three functionals of a growing stretch of four paths.
struct PathSummary {
  Lanes top = 0.0;
  Lanes total = 0.0;
  Lanes exponentials = 0.0;  // Of (Wald - top) / 2.

  void add(const Lanes* begin, const Lanes* end) {
    vectorized([this, begin, end]() STRUCTBREAK_INLINE_LAMBDA {
      Lanes peak = top;
      Lanes sum = total;
      for (const Lanes* wald = begin; wald < end; ++wald) {
        peak = lane_max(peak, *wald);
        sum += *wald;
      }
      Lanes mass = exponentials * lane_exp(0.5 * (top - peak));
      for (const Lanes* wald = begin; wald < end; ++wald) mass += lane_exp(0.5 * (*wald - peak));
      top = peak;
      total = sum;
      exponentials = mass;
    });
  }

  /// In the order of `Functional`. All are infinite if the path is anywhere.
  [[nodiscard]] std::array<double, kFunctionals> values(Index lane, Index dates) const {
    const auto count = static_cast<double>(dates);
    return {top[lane], total[lane] / count, top[lane] / 2 + std::log(exponentials[lane] / count)};
  }
};

/// The laws of every functional on every scan, from the same paths.
class FixedBLaws {
 public:
  /// Stops as soon as the scan `wanted` has too many singular draws.
  FixedBLaws(const FixedBModel& model, const NestedScans& scans, std::size_t wanted,
             Index replications, const Simulation& simulation)
      : failures_(scans.size()), laws_(kFunctionals * scans.size()) {
    Draws draws(laws_.size(), std::vector<double>(replications));
    simulate_in_groups(replications, kLanes, simulation, [&] {
      return [&, paths = FixedBPath(model.df, model.b, model.kernel, kFixedBSteps)](
                 Index first) mutable {
        record(paths.draw(simulation.seed, first, scans.back()), scans, first, draws);
        model.check_failures(failures_[wanted], replications);
      };
    });
    parallel_for(static_cast<Index>(laws_.size()), simulation, [&] {
      return [&](Index i) { laws_[i] = std::make_shared<SimulatedLaw>(std::move(draws[i])); };
    });
  }

  [[nodiscard]] Index failures(std::size_t scan) const { return failures_[scan]; }
  [[nodiscard]] Law law(std::size_t scan, Functional statistic) const {
    return laws_[kFunctionals * scan + static_cast<std::size_t>(statistic)];
  }

 private:
  using Draws = std::vector<std::vector<double>>;

  void record(const Lanes* path, const NestedScans& scans, Index first, Draws& draws) {
    const Index lanes = std::min(kLanes, static_cast<Index>(draws[0].size()) - first);
    PathSummary summary;
    Candidates covered{scans[0].first, scans[0].first - 1};
    for (std::size_t scan = 0; scan < scans.size(); ++scan) {
      summary.add(path + scans[scan].first, path + covered.first);
      summary.add(path + covered.last + 1, path + scans[scan].last + 1);
      covered = scans[scan];
      for (Index lane = 0; lane < lanes; ++lane) {
        const auto values = summary.values(lane, covered.count());
        if (values[0] == kInfinity) ++failures_[scan];
        for (Index i = 0; i < kFunctionals; ++i) {
          draws[kFunctionals * scan + i][first + lane] = values[i];
        }
      }
    }
  }

  std::vector<std::atomic<Index>> failures_;
  std::vector<Law> laws_;
};

std::string fixed_b_key(const FixedBModel& model, const NestedScans& scans,
                        const Simulation& simulation) {
  std::string key = cache_key("fixed_b", model.df, model.b, model.kernel,
                              replications_or(simulation, kFixedBDraws), simulation.seed);
  for (const Candidates& scan : scans) key = cache_key(key, scan.first, scan.last);
  return key;
}

Law fixed_b_law(Functional statistic, const FixedBModel& model, const NestedScans& scans,
                std::size_t wanted, const Simulation& simulation) {
  model.check();
  const Index replications = replications_or(simulation, kFixedBDraws);
  const auto laws = Cache::shared().get<FixedBLaws>(
      fixed_b_key(model, scans, simulation),
      kFunctionals * scans.size() * replications * sizeof(double),
      [&] { return std::make_shared<FixedBLaws>(model, scans, wanted, replications, simulation); });
  model.check_failures(laws->failures(wanted), replications);
  return laws->law(wanted, statistic);
}

}  // namespace

Law distributions::fixed_b(Functional statistic, Index df, double b, Kernel kernel, double trim,
                           const Simulation& simulation) {
  check_trim(trim);
  const Index edge = trimmed_size(trim, kFixedBSteps);
  require(edge >= 1, "trim = ", trim, " is finer than the grid of ", kFixedBSteps,
          " steps on which the fixed-b law is simulated. Use trim = 0.001 or more.");
  // A scan covers the usual larger trims for free, unless their draws would crowd the cache.
  constexpr Index kMostSharedDraws = 200'000;
  const FixedBModel model{df, b, kernel};
  NestedScans usual{{200, 800}, {150, 850}, {100, 900}, {50, 950}};
  const bool shared = replications_or(simulation, kFixedBDraws) <= kMostSharedDraws;
  for (std::size_t i = 0; shared && i < usual.size(); ++i) {
    if (usual[i].first != edge) continue;
    while (usual.size() > i + 1 && !Cache::shared().holds(fixed_b_key(model, usual, simulation))) {
      usual.pop_back();
    }
    return fixed_b_law(statistic, model, usual, i, simulation);
  }
  return fixed_b_law(statistic, model, {{edge, kFixedBSteps - edge}}, 0, simulation);
}

Law distributions::fixed_b_at(double fraction, Index df, double b, Kernel kernel,
                              const Simulation& simulation) {
  require(fraction > 0 && fraction < 1, "fraction = ", fraction,
          " must be between 0 and 1: it is the share of the sample before the break.");
  // The law is symmetric in time, and the running sums are most accurate in the first half.
  const auto nearest = static_cast<Index>(std::round(fraction * kFixedBSteps));
  const Index date = std::max<Index>(std::min(nearest, kFixedBSteps - nearest), 1);
  return fixed_b_law(Functional::kSup, {df, b, kernel}, {{date, date}}, 0, simulation);
}

}  // namespace structbreak
