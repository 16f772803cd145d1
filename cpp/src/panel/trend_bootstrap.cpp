// The interval inverts a test of each date: it keeps those whose excess over the least SSR would be
// unremarkable if the date were the true one. Estimates are pulled towards the middle of the
// sample, so the thresholds are simulated at several dates and not at the estimate alone.
#include <algorithm>
#include <cmath>
#include <set>

#include "fitting/trend_scan.hpp"
#include "numeric/orthogonal_basis.hpp"
#include "numeric/parallel.hpp"
#include "numeric/products.hpp"
#include "panel/trend_intervals.hpp"
#include "panel/trend_noise.hpp"
#include "resampling/bootstrap.hpp"

namespace structbreak {
namespace {

constexpr Index kTrendReplications = 499;
constexpr const char* kTrendRemedy = R"(Use method = "asymptotic".)";

/// The size of the break, less what noise adds to its estimate.
double shrunk_break(const TrendFit& fit, const TrendNoise& noise, Index replications,
                    const Simulation& simulation) {
  const OrthogonalBasis design(trend_columns(fit.model, fit.periods, fit.break_index));
  const Vector row = triangular_inverse(design.factor).row(2).transpose();
  const Vector weights = product(design.basis, row) / static_cast<double>(fit.periods);
  Bootstrap squares;
  squares.remedy = kTrendRemedy;
  squares.make_statistic = [&] {
    return one_at_a_time([&, draw = TrendNoise::Draw()](RandomStream& stream) mutable {
      noise.start(stream, draw);
      double sum = 0;
      for (Index group = 0; group < noise.groups(); ++group) {
        sum += vectorized([&, y = noise.generate(group, draw)]() STRUCTBREAK_INLINE_LAMBDA {
          Lanes change = 0.0;
          for (Index t = 0; t < fit.periods; ++t) change += weights.data()[t] * y[t];
          return group == 0 ? change[0] * change[0] : lane_sum(change * change);
        });
      }
      return sum;
    });
  };
  const double inflation = bootstrap_draws(squares, replications, simulation).mean();
  return std::sqrt(std::max(fit.slope_changes().squaredNorm() - inflation, 0.0));
}

std::vector<Index> node_dates(const TrendFit& fit) {
  constexpr Index kStretches = 8;
  std::set<Index> nodes{fit.break_index};
  for (Index j = 0; j <= kStretches; ++j) {
    nodes.insert(fit.dates.first + j * (fit.dates.count() - 1) / kStretches);
  }
  return {nodes.begin(), nodes.end()};
}

/// SSR(node) - min SSR in drawn panels that break at the node, for one thread.
class ExcessSampler {
 public:
  ExcessSampler(const TrendFit& fit, const TrendNoise& noise, const std::vector<Index>& nodes,
                double size)
      : dates_(fit.dates),
        noise_(noise),
        nodes_(nodes),
        size_(size),
        scan_(fit.model, fit.periods, fit.dates),
        rest_(dates_.count()),
        ssr_(dates_.count()),
        broken_(fit.periods) {}

  void draw(RandomStream& stream, double* excess) {
    const auto nodes = static_cast<Index>(nodes_.size());
    noise_.start(stream, draw_);
    std::fill(ssr_.begin(), ssr_.end(), 0.0);
    for (Index group = 1; group < noise_.groups(); ++group) {
      scan_.add(noise_.generate(group, draw_), ssr_.data());
    }
    for (std::size_t i = 0; i < ssr_.size(); ++i) rest_[i] = lane_sum(ssr_[i]);
    // Only the leading series differs between nodes, which take a lane each.
    const Lanes* leading = noise_.generate(0, draw_);
    for (Index first = 0; first < nodes; first += kLanes) {
      const Index lanes = std::min(kLanes, nodes - first);
      Lanes at = 0.0;
      for (Index lane = 0; lane < lanes; ++lane)
        at.set(lane, static_cast<double>(nodes_[first + lane]));
      const Lanes least = scan_with_break(leading, at);
      for (Index lane = 0; lane < lanes; ++lane) {
        excess[first + lane] = ssr_[nodes_[first + lane] - dates_.first][lane] - least[lane];
      }
    }
  }

 private:
  Lanes scan_with_break(const Lanes* leading, const Lanes& at) {
    vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
      Lanes since = 1 - at;
      for (std::size_t t = 0; t < broken_.size(); ++t, since += 1) {
        broken_[t] = leading[t] + size_ * lane_max(since, 0.0);
      }
      for (std::size_t i = 0; i < ssr_.size(); ++i) ssr_[i] = rest_[i];
    });
    scan_.add(broken_.data(), ssr_.data());
    Lanes least = ssr_[0];
    vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
      Lanes running = least;
      for (const Lanes& ssr : ssr_) running = lane_min(ssr, running);
      least = running;
    });
    return least;
  }

  Candidates dates_;
  const TrendNoise& noise_;
  const std::vector<Index>& nodes_;
  double size_;
  TrendScan scan_;
  TrendNoise::Draw draw_;
  std::vector<double> rest_;
  std::vector<Lanes> ssr_;
  std::vector<Lanes> broken_;
};

Vector node_thresholds(Matrix excess, double confidence_level) {
  const Index replications = excess.rows();
  const auto wanted = static_cast<Index>(
      std::ceil(confidence_level * static_cast<double>(replications + 1) - 1e-9));
  const Index rank = std::clamp<Index>(wanted, 1, replications) - 1;
  for (Index node = 0; node < excess.cols(); ++node) {
    double* draws = excess.col(node).data();
    std::nth_element(draws, draws + rank, draws + replications);
  }
  return excess.row(rank).transpose();
}

}  // namespace

void bootstrap_interval(const TrendFit& fit, const Matrix& residuals,
                        const TrendIntervalOptions& options, TrendInterval& interval) {
  const Simulation& simulation = options.simulation;
  const Index replications = replications_or(simulation, kTrendReplications);
  const TrendNoise noise(fit, residuals, interval.errors == TrendErrors::kIntegrated);
  const double size = shrunk_break(fit, noise, replications, simulation);
  const std::vector<Index> nodes = node_dates(fit);
  Bootstrap excess;
  excess.statistics = static_cast<Index>(nodes.size());
  excess.remedy = kTrendRemedy;
  excess.make_statistic = [&]() -> BatchStatistic {
    return [sampler = ExcessSampler(fit, noise, nodes, size)](const DrawBatch& batch) mutable {
      for (Index i = 0; i < batch.count; ++i) sampler.draw(*batch.streams[i], batch.statistics[i]);
    };
  };
  const Vector thresholds = node_thresholds(
      bootstrap_draws(excess, replications, simulation).transpose(), options.confidence_level);

  Index low = fit.break_index;
  Index high = fit.break_index;
  const double least = fit.ssr[fit.break_index - fit.dates.first];
  for (Index j = 0; j + 1 < thresholds.size(); ++j) {
    const double rise =
        (thresholds[j + 1] - thresholds[j]) / static_cast<double>(nodes[j + 1] - nodes[j]);
    for (Index date = nodes[j]; date <= nodes[j + 1]; ++date) {
      const double threshold = thresholds[j] + rise * static_cast<double>(date - nodes[j]);
      if (fit.ssr[date - fit.dates.first] - least > threshold) continue;
      low = std::min(low, date);
      high = std::max(high, date);
    }
  }
  interval.lower = static_cast<double>(low);
  interval.upper = static_cast<double>(high);
  interval.clipped = low == fit.dates.first || high == fit.dates.last;
  interval.settings.emplace_back("replications", replications);
  interval.settings.emplace_back("seed", static_cast<Index>(simulation.seed));
}

}  // namespace structbreak
