#include "regression/wald_bootstrap.hpp"

#include <memory>

#include "distributions/significance.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "regression/factored_wald.hpp"
#include "regression/known_dates.hpp"
#include "regression/wald_path.hpp"
#include "resampling/wild_sieve.hpp"
#include "variance/noise_checks.hpp"

namespace structbreak {
namespace {

constexpr double kNarrowestShare = 0.02;

Index largest_rank(const WaldProblem& problem) {
  return kernel_rank(problem.options.b.value_or(kNarrowestShare), problem.design.nobs());
}

bool is_factored(const WaldProblem& problem) {
  constexpr Index kLargestRank = 200;
  return !problem.is_joint() &&
         (problem.options.covariance == WaldCovariance::kFixedB || problem.options.b) &&
         problem.options.kernel == Kernel::kQs && largest_rank(problem) <= kLargestRank;
}

double wald_draw_seconds(const WaldProblem& problem) {
  const auto terms = static_cast<double>(problem.design.size());
  const auto dates = static_cast<double>(problem.dates.count());
  const auto rows = static_cast<double>(problem.design.nobs());
  const double fits = 1e-8 * rows * square(terms + 1);
  if (is_factored(problem)) {
    return 1e-10 * static_cast<double>(largest_rank(problem)) * (rows + 3 * dates) *
           square(terms + 1);
  }
  return fits + wald_path_seconds(problem.design, problem.contrasts.cols(), problem.dates,
                                  problem.options);
}

/// The maps and directions of every date, and some factors of the kernel.
double wald_table_bytes(const WaldProblem& problem) {
  const auto terms = static_cast<double>(problem.design.size());
  return sizeof(double) * (4 * square(terms) * static_cast<double>(problem.dates.count()) +
                           4 * static_cast<double>(largest_rank(problem) * problem.design.nobs()));
}

/// In a long and calm sample the law agrees with the bootstrap, and costs far less.
bool suits_fixed_b(const WaldProblem& problem) {
  constexpr Index kLongSample = 5000;
  constexpr double kBandwidthsATerm = 200;
  const Design& design = problem.design;
  const double needed =
      kBandwidthsATerm * static_cast<double>(design.size()) * std::max(problem.bandwidth, 1.0);
  if (design.nobs() <= kLongSample || static_cast<double>(design.nobs()) < needed) return false;
  std::vector<std::string> trends;
  design.note_trends(trends);
  const Vector& u = problem.residuals;
  return trends.empty() && !spread_moves(innovations_of(u, kUsualHighestOrder));
}

/// The autoregression is that of the residuals with no break. Those with one have lost most of
/// their memory in just the samples whose break is spurious. They give the order and the shocks.
WildSieve wald_sieve(const WaldProblem& problem) {
  const Design& design = problem.design;
  const Index order = noise_order(problem.residuals);
  WildSieve sieve(burg_model(design.residuals(), order), innovations_of(problem.residuals, order));
  sieve.restore_leverage(design.basis());
  Bootstrap pilot;
  pilot.statistics = order;
  pilot.make_statistic = [&] {
    return each_in_turn([&](RandomStream& stream, double* partials) {
      Vector y(design.nobs());
      sieve.draw(stream, y.data());
      design.remove_fit(y);
      write_partials(y, order, partials);
    });
  };
  sieve.correct(pilot_means(pilot, problem.options.simulation));
  return sieve;
}

/// The statistic of one draw after another, for one thread.
class WaldDraw {
 public:
  WaldDraw(const WaldProblem& problem, const SplitMaps& maps, KernelFactors* factors)
      : problem_(problem), split_(maps), options_(problem.options), y_(problem.design.nobs()) {
    options_.simulation = nested(options_.simulation);
    if (factors != nullptr) {
      factored_.emplace(*factors);
    } else {
      design_.emplace(problem.design);
    }
  }

  double statistic(const WildSieve& sieve, RandomStream& stream) {
    sieve.draw(stream, y_.data());
    const Vector& residuals = split_.fit(y_);
    if (options_.covariance == WaldCovariance::kFixedB && !problem_.options.b) {
      options_.b =
          rounded_share(plug_in_bandwidth(problem_.design, residuals, options_.kernel), y_.size());
    }
    if (factored_) return summary(factored_->path(y_, split_, options_.b.value()));
    design_->replace_y(y_);
    return summary(wald_path(*design_, problem_.contrasts, problem_.dates, options_));
  }

 private:
  [[nodiscard]] double summary(const Vector& path) const {
    return path.allFinite() ? summarize(options_.statistic, path) : kInfinity;
  }

  const WaldProblem& problem_;
  SplitDraw split_;
  RegressionBreakOptions options_;
  Vector y_;
  std::optional<FactoredWald> factored_;
  std::optional<Design> design_;
};

Bootstrap joint_bootstrap(const WaldProblem& problem, const WildSieve& sieve) {
  Bootstrap bootstrap;
  bootstrap.make_statistic = [&] {
    return one_at_a_time([&, design = problem.design,
                          y = Vector(problem.design.nobs())](RandomStream& stream) mutable {
      sieve.draw(stream, y.data());
      design.replace_y(y);
      return joint_wald(design, problem.contrasts, problem.options);
    });
  };
  return bootstrap;
}

}  // namespace

bool bootstraps_wald(const WaldProblem& problem, Result& result) {
  constexpr double kMostDefaultBytes = 2e9;
  const RegressionBreakOptions& options = problem.options;
  if (options.pvalue != PValue::kAuto) return options.pvalue == PValue::kBootstrap;
  if (options.covariance != WaldCovariance::kFixedB || suits_fixed_b(problem)) return false;
  if (is_affordable(wald_draw_seconds(problem)) && wald_table_bytes(problem) < kMostDefaultBytes) {
    return true;
  }
  result.notes.emplace_back(
      "The sample is too large for a bootstrap by default, and the fixed-b p-value may be too "
      "small for it. pvalue = \"bootstrap\" insists on one.");
  return false;
}

Law wald_bootstrap_law(const WaldProblem& problem, Result& result) {
  const Simulation& simulation = problem.options.simulation;
  const double seconds = wald_draw_seconds(problem);
  const Index replications = bootstrap_replications(simulation, problem.options.level, seconds);
  const char* remedy = R"(Use pvalue = "asymptotic".)";
  check_time(seconds * static_cast<double>(replications), "This bootstrap", remedy);
  check_memory(wald_table_bytes(problem), "This bootstrap", remedy);

  const WildSieve sieve = wald_sieve(problem);
  result.settings.emplace_back("bootstrap_lags", sieve.order());
  if (problem.is_joint())
    return bootstrap_law(joint_bootstrap(problem, sieve), replications, simulation);
  const SplitMaps maps(problem.design, problem.dates, simulation);
  const auto factors =
      is_factored(problem) ? std::make_unique<KernelFactors>(maps, problem.contrasts) : nullptr;
  Bootstrap bootstrap;
  bootstrap.make_statistic = [&] {
    return one_at_a_time([&, draw = std::make_shared<WaldDraw>(problem, maps, factors.get())](
                             RandomStream& stream) { return draw->statistic(sieve, stream); });
  };
  return bootstrap_law(bootstrap, replications, simulation);
}

}  // namespace structbreak
