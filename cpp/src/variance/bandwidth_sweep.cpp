// The sums are linear in the weights k(j / M), j < T. For QS and Daniell put a = frequency / M
// (`angle`): weight j is then an average of cos(j a x) over x in [0, 1], so a sum has no frequency
// in a above T. On an interval of half-width r (`radius`), interpolation converges quickly once the
// nodes outnumber w = T r (`waves`). `nodes_for` takes w + 7 w^(1/3) + 12, rounded up, and the
// barycentric weights are those of first-kind Chebyshev points (Berrut and Trefethen 2004).
// A `Cluster` of dates is interpolated if its nodes cost less than its dates. If not, it is halved
// or, once small, done date by date. Other kernels share work only if all bandwidths are equal.
#include "variance/bandwidth_sweep.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"
#include "variance/kernels.hpp"

namespace structbreak {

BandwidthSweep::BandwidthSweep(Kernel kernel, Index nobs, const Vector& bandwidths,
                               std::vector<Index> dates)
    : kernel_(kernel), nobs_(nobs), bandwidths_(bandwidths), dates_(std::move(dates)) {
  std::stable_sort(dates_.begin(), dates_.end(),
                   [&](Index a, Index b) { return bandwidths[a] > bandwidths[b]; });
}

Index BandwidthSweep::longest_weights() const {
  if (kernel_frequency(kernel_) > 0) return nobs_;
  const double lags = std::ceil(bandwidths_[dates_.front()]);
  return static_cast<Index>(std::clamp(lags, 1.0, static_cast<double>(nobs_)));
}

double BandwidthSweep::angle(Index place) const {
  return kernel_frequency(kernel_) / bandwidths_[dates_[place]];
}

double BandwidthSweep::nodes_for(const Cluster& cluster) const {
  if (bandwidths_[dates_[cluster.begin]] == bandwidths_[dates_[cluster.end - 1]]) return 1;
  if (kernel_frequency(kernel_) == 0) return kInfinity;
  const double waves =
      static_cast<double>(nobs_) * (angle(cluster.end - 1) - angle(cluster.begin)) / 2;
  return std::ceil(waves + 7 * std::cbrt(waves)) + 12;
}

void BandwidthSweep::interpolate(const Cluster& cluster, const All& all,
                                 const Simulation& simulation, Vector& sums) const {
  const auto nodes = static_cast<Index>(nodes_for(cluster));
  const Index count = cluster.end - cluster.begin;
  const Index* dates = dates_.data() + cluster.begin;
  if (nodes == 1) {
    const ByDate sum = all(kernel_weights(kernel_, bandwidths_[dates[0]], nobs_));
    for (Index i = 0; i < count; ++i) sums[dates[i]] = sum(dates[i]);
    return;
  }
  const double radius = (angle(cluster.end - 1) - angle(cluster.begin)) / 2;
  const double centre = angle(cluster.begin) + radius;
  Vector places(count);
  for (Index i = 0; i < count; ++i) places[i] = (angle(cluster.begin + i) - centre) / radius;
  Vector numerators = Vector::Zero(count);
  Vector denominators = Vector::Zero(count);
  Simulation in_order = simulation;  // The nodes add to shared sums.
  in_order.threads = 1;
  const Task add_node = [&](Index node) {
    const double turn = kPi * (static_cast<double>(node) + 0.5) / static_cast<double>(nodes);
    const double place = std::cos(turn);
    const double weight = node % 2 == 0 ? std::sin(turn) : -std::sin(turn);
    const double bandwidth = kernel_frequency(kernel_) / (centre + radius * place);
    const ByDate sum = all(kernel_weights(kernel_, bandwidth, nobs_));
    for (Index i = 0; i < count; ++i) {
      // The barycentric formula; a date that sits on a node takes that node's value.
      const double term = weight / (places[i] == place ? 1e-100 : places[i] - place);
      numerators[i] += term * sum(dates[i]);
      denominators[i] += term;
    }
  };
  parallel_for(nodes, in_order, [&] { return Task(add_node); });
  for (Index i = 0; i < count; ++i) sums[dates[i]] = numerators[i] / denominators[i];
}

void BandwidthSweep::run(const One& one, const All& all, double cost_of_all,
                         const Simulation& simulation, Vector& sums) const {
  std::vector<Index> alone;
  std::vector<Cluster> open{{0, static_cast<Index>(dates_.size())}};
  while (!open.empty()) {
    const Cluster cluster = open.back();
    open.pop_back();
    const auto count = static_cast<double>(cluster.end - cluster.begin);
    const Index middle = (cluster.begin + cluster.end) / 2;
    if (nodes_for(cluster) * cost_of_all < count) {
      interpolate(cluster, all, simulation, sums);
    } else if (count > 24 * cost_of_all && kernel_frequency(kernel_) > 0) {
      open.push_back({cluster.begin, middle});
      open.push_back({middle, cluster.end});
    } else {
      alone.insert(alone.end(), dates_.begin() + cluster.begin, dates_.begin() + cluster.end);
    }
  }
  parallel_for(static_cast<Index>(alone.size()), simulation, [&]() -> Task {
    return [&](Index item) {
      const Index date = alone[item];
      sums[date] = one(date, kernel_weights(kernel_, bandwidths_[date], nobs_));
    };
  });
}

}  // namespace structbreak
