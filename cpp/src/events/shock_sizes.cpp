#include "events/shock_sizes.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "numeric/student.hpp"

namespace structbreak {
namespace {

constexpr double kSizeVariance = kPi / 2 - 1;  // Of |Z| over its mean.
constexpr double kUnevenRatio = 8;
// A size whose variance is at least this share of one shock's rests on one or two shocks.
constexpr double kSharp = 0.6;
constexpr Index kFewSharp = 4;

/// Means of the sizes near each date, leaving out its own.
struct LocalMeans {
  Vector around;
  Vector louder_side;
};

LocalMeans local_means(const Vector& sums, Index reach) {
  const Index nobs = sums.size() - 1;
  LocalMeans means{Vector(nobs), Vector(nobs)};
  const auto mean = [&](Index first, Index end) {
    first = std::clamp<Index>(first, 0, nobs - reach);
    end = std::clamp(end, reach, nobs);
    return (sums[end] - sums[first]) / static_cast<double>(end - first);
  };
  for (Index t = 0; t < nobs; ++t) {
    const Index first = std::clamp<Index>(t - reach, 0, nobs - 2 * reach - 1);
    means.around[t] = (sums[first + 2 * reach + 1] - sums[first] - sums[t + 1] + sums[t]) /
                      static_cast<double>(2 * reach);
    means.louder_side[t] = std::max(mean(t - reach, t), mean(t + 1, t + 1 + reach));
  }
  return means;
}

/// The law of the shocks: Student's t, averaged over degrees of freedom by their likelihoods.
class ShockTail {
 public:
  ShockTail(const Eigen::ArrayXd& shocks, double least_scale)
      : count_(static_cast<double>(shocks.size())) {
    const Eigen::ArrayXd squares = shocks.square();
    for (std::size_t i = 0; i < kFreedoms.size(); ++i) {
      const double df = kFreedoms[i];
      double variance = squares.mean();
      for (int step = 0; step < 8; ++step) {
        const Eigen::ArrayXd mass =
            (df + 1) / (df + squares / std::max(variance, square(least_scale)));
        variance = (mass * squares).sum() / mass.sum();
      }
      scales_[i] = std::max(std::sqrt(variance), least_scale);
      likelihoods_[i] = count_ * (student_log_peak(df) - std::log(scales_[i])) -
                        (df + 1) / 2 * (squares / (df * square(scales_[i]))).log1p().sum();
    }
  }

  void observe(double size) {
    for (std::size_t i = 0; i < kFreedoms.size(); ++i) {
      const double df = kFreedoms[i];
      likelihoods_[i] += student_log_peak(df) - std::log(scales_[i]) -
                         (df + 1) / 2 * std::log1p(square(size / scales_[i]) / df);
    }
  }

  /// How many of the shocks would be expected beyond `size`.
  [[nodiscard]] double expected_beyond(double size) const {
    const double top = *std::max_element(likelihoods_.begin(), likelihoods_.end());
    double tails = 0;
    double total = 0;
    for (std::size_t i = 0; i < kFreedoms.size(); ++i) {
      const double weight = std::exp(likelihoods_[i] - top);
      tails += weight * student_tails(size / scales_[i], 1 / (1 / kFreedoms[i] + 1 / count_));
      total += weight;
    }
    return count_ * tails / total;
  }

 private:
  static constexpr std::array<double, 6> kFreedoms{3, 4, 6, 10, 30, 200};
  double count_;
  std::array<double, kFreedoms.size()> scales_{};
  std::array<double, kFreedoms.size()> likelihoods_{};
};

Eigen::ArrayXd lively(const Vector& shocks, const std::vector<bool>& flat) {
  Eigen::ArrayXd kept(shocks.size());
  Index count = 0;
  for (Index t = 0; t < shocks.size(); ++t) {
    if (!flat[t]) kept[count++] = shocks[t];
  }
  return kept.head(count);
}

}  // namespace

Vector shocks_with_clusters(const EventRegression& fit) {
  constexpr Index kReach = 8;
  Vector shocks = fit.shocks();
  const Onsets& onsets = fit.onsets();
  if (onsets.size() < 3) return shocks;
  const Vector variances = fit.event_variances();
  const Vector sizes = fit.coefficients().tail(variances.size());
  const double largest = 10 * std::sqrt(fit.variance());
  for (Index i = 0; i < sizes.size(); ++i) {
    const auto is_near = [&](Onset other) {
      return std::abs(other.start - onsets[i].start) <= kReach;
    };
    if (std::count_if(onsets.begin(), onsets.end(), is_near) < 3) continue;
    shocks[onsets[i].start] = std::min(std::abs(sizes[i]) / std::sqrt(variances[i]), largest);
  }
  return shocks;
}

std::optional<Vector> local_weights(const Vector& shocks, const std::vector<bool>& flat) {
  const Index nobs = shocks.size();
  const double usual = lively(shocks, flat).abs().mean();
  if (!(usual > 0)) return {};
  Vector sizes(nobs);
  Vector sums = Vector::Zero(nobs + 1);
  for (Index t = 0; t < nobs; ++t) {
    sizes[t] = flat[t] ? 1 : std::abs(shocks[t]) / usual + 0.01;
    sums[t + 1] = sums[t] + sizes[t];
  }
  const auto misfit = [&](const Vector& means) {
    return 2 * (means.array().log() + sizes.array() / means.array()).sum() / kSizeVariance;
  };
  double least = misfit(Vector::Constant(nobs, sizes.mean())) - kUnevenRatio;
  std::optional<Vector> weights;
  for (Index reach = 5; 3 * reach <= nobs; reach = reach < 12 ? 12 : 3 * reach) {
    const LocalMeans means = local_means(sums, reach);
    // So short a window gives noisy weights, and is for a plain burst only.
    const double criterion = misfit(means.around) + (reach < 12 ? kUnevenRatio : 0);
    if (!(criterion < least)) continue;
    least = criterion;
    // Next to a rise in spread, the average over both sides is too low.
    weights = means.around.cwiseMax(0.9 * means.louder_side).cwiseInverse();
  }
  return weights;
}

std::vector<bool> ordinary_shocks(const EventRegression& fit, const std::vector<bool>& flat,
                                  double level) {
  const Onsets& onsets = fit.onsets();
  std::vector<bool> ordinary(onsets.size(), false);
  if (onsets.empty() || fit.is_exact()) return ordinary;
  const Vector variances = fit.event_variances();
  const Vector sizes = fit.coefficients().tail(variances.size());
  std::vector<std::pair<double, std::size_t>> sharp;
  for (Index i = 0; i < sizes.size(); ++i) {
    if (onsets[i].is_break() && variances[i] * square(fit.weight(onsets[i].start)) < kSharp)
      continue;
    sharp.emplace_back(std::abs(sizes[i]) / std::sqrt(variances[i]), i);
  }
  if (sharp.empty()) return ordinary;
  std::sort(sharp.begin(), sharp.end());
  ShockTail tail(lively(fit.shocks(), flat), 0.4 * std::sqrt(fit.variance()));
  // A few steps are judged against smaller shocks only, so that they do not hide each other.
  // Many are a tail themselves.
  const bool many = std::count_if(sharp.begin(), sharp.end(), [&](const auto& one) {
                      return onsets[one.second].is_break();
                    }) > kFewSharp;
  for (std::size_t i = 0; many && i + 1 < sharp.size(); ++i) tail.observe(sharp[i].first);
  for (const auto& [size, event] : sharp) {
    if (onsets[event].is_break()) {
      if (tail.expected_beyond(size) <= level) break;
      ordinary[event] = true;
    }
    if (!many) tail.observe(size);
  }
  return ordinary;
}

}  // namespace structbreak
