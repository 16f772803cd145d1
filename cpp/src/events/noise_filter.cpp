#include "events/noise_filter.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"

namespace structbreak {
namespace {

constexpr Index kLongestOrder = 3;
constexpr double kLargestPartial = 0.999;
// A level that wanders more slowly than this cannot be told from one that shifts now and then.
constexpr std::array kSmoothings{0.25, 0.4, 0.5, 0.6, 0.7};

/// Row t predicts from t earlier values, and the last row serves all later dates.
std::vector<std::vector<double>> prediction_rows(const std::vector<double>& partials) {
  std::vector<std::vector<double>> rows{{1.0}};
  for (const double partial : partials) {
    std::vector<double> before = rows.back();
    before.push_back(0);
    std::vector<double> row = before;
    for (std::size_t j = 1; j < row.size(); ++j) row[j] -= partial * before[row.size() - 1 - j];
    rows.push_back(row);
  }
  double scale = 1;
  for (std::size_t t = partials.size(); t-- > 0;) {
    scale *= std::sqrt(1 - square(partials[t]));
    for (double& coefficient : rows[t]) coefficient *= scale;
  }
  return rows;
}

/// Subnormal numbers would slow every later product.
double flushed(double value) { return std::abs(value) < 1e-100 ? 0 : value; }

/// Burg's recursion, with weighted sums.
std::vector<double> weighted_partials(const Vector& values, const Vector& weights, Index order) {
  std::vector<double> partials;
  Eigen::ArrayXd forward = values;
  Eigen::ArrayXd backward = values;
  for (Index lag = 1; lag <= order; ++lag) {
    const Index count = values.size() - lag;
    const Eigen::ArrayXd now = forward.tail(count);
    const Eigen::ArrayXd before = backward.head(count);
    const auto mass = weights.tail(count).array().square();
    const double total = (mass * (now.square() + before.square())).sum();
    if (!(total > 0)) break;
    const double partial =
        std::clamp(2 * (mass * now * before).sum() / total, -kLargestPartial, kLargestPartial);
    partials.push_back(partial);
    forward = now - partial * before;
    backward = before - partial * now;
  }
  return partials;
}

/// The best filter of those offered.
class FilterChoice {
 public:
  FilterChoice(const Vector& noise, const Vector& weights) : noise_(noise), weights_(weights) {}

  void offer(const NoiseFilter& filter) {
    Vector shocks = noise_;
    Vector ones = Vector::Ones(noise_.size());
    for (Vector* column : {&shocks, &ones}) {
      filter.apply(*column);
      column->array() *= weights_.array();
    }
    shocks -= ones * (ones.dot(shocks) / ones.squaredNorm());
    const auto count = static_cast<double>(noise_.size());
    const double criterion = (count - 1) * std::log(shocks.squaredNorm() + 1e-300) +
                             filter.log_determinant() + std::log(ones.squaredNorm()) +
                             static_cast<double>(filter.parameters()) * std::log(count);
    if (!(criterion < least_)) return;
    least_ = criterion;
    best = filter;
    best_shocks = std::move(shocks);
  }

  /// Offers each order of autoregression after `base`.
  void offer_orders(NoiseFilter base, Index longest = kLongestOrder) {
    base.partials.clear();
    if (base.smoothing == 0) offer(base);
    Vector values = noise_.array() - (base.unit_root ? noise_[0] : noise_.mean());
    base.apply(values);
    const Index count = values.size() - (base.unit_root ? 1 : 0);
    const Index order = std::min(longest, count / 8);
    for (const double partial :
         weighted_partials(values.tail(count), weights_.tail(count), order)) {
      base.partials.push_back(partial);
      offer(base);
    }
  }

  NoiseFilter best;
  Vector best_shocks;

 private:
  const Vector& noise_;
  const Vector& weights_;
  double least_ = kInfinity;
};

}  // namespace

void NoiseFilter::apply(Vector& values) const {
  const Index size = values.size();
  const Index first = unit_root ? 1 : 0;
  if (unit_root) {
    for (Index t = size - 1; t > 0; --t) values[t] -= values[t - 1];
    for (Index t = 1; smoothing > 0 && t < size; ++t) {
      values[t] = flushed(values[t] + smoothing * values[t - 1]);
    }
  }
  if (season > 0) {
    for (Index t = size - 1; t >= first + season; --t) values[t] -= seasonal * values[t - season];
    values.segment(first, season) *= std::sqrt(1 - square(seasonal));
  }
  if (partials.empty()) return;
  const auto rows = prediction_rows(partials);
  const auto order = static_cast<Index>(partials.size());
  const Vector given = values;
  const Index count = size - first - order;
  for (Index j = 1; j <= order; ++j) {
    values.tail(count) += rows[order][j] * given.segment(first + order - j, count);
  }
  for (Index t = 0; t < order; ++t) {
    values[first + t] = 0;
    for (Index j = 0; j <= t; ++j) values[first + t] += rows[t][j] * given[first + t - j];
  }
}

void NoiseFilter::apply_transposed(Vector& values) const {
  const Index size = values.size();
  const Index first = unit_root ? 1 : 0;
  if (!partials.empty()) {
    const auto rows = prediction_rows(partials);
    const auto order = static_cast<Index>(partials.size());
    const Vector given = values;
    const Index count = size - first - order;
    values.segment(first, order).setZero();
    for (Index j = 1; j <= order; ++j) {
      values.segment(first + order - j, count) += rows[order][j] * given.tail(count);
    }
    for (Index t = 0; t < order; ++t) {
      for (Index j = 0; j <= t; ++j) values[first + t - j] += rows[t][j] * given[first + t];
    }
  }
  if (season > 0) {
    values.segment(first, season) *= std::sqrt(1 - square(seasonal));
    for (Index t = first; t + season < size; ++t) values[t] -= seasonal * values[t + season];
  }
  if (!unit_root) return;
  for (Index t = size - 2; smoothing > 0 && t >= 0; --t) {
    values[t] = flushed(values[t] + smoothing * values[t + 1]);
  }
  for (Index t = 0; t + 1 < size; ++t) values[t] -= values[t + 1];
}

double NoiseFilter::log_determinant() const {
  double sum = -static_cast<double>(season) * std::log1p(-square(seasonal));
  for (std::size_t j = 0; j < partials.size(); ++j) {
    sum -= static_cast<double>(j + 1) * std::log1p(-square(partials[j]));
  }
  return sum;
}

double NoiseFilter::gain() const {
  Vector pulse = Vector::Unit(2 * head() + 20, head());
  apply(pulse);
  return pulse.squaredNorm();
}

double NoiseFilter::persistence() const {
  double left = 1;
  for (const double partial : partials) left *= 1 - partial;
  return 1 - left;
}

NoiseFilter fit_filter(const Vector& noise, const Vector& weights, bool unit_root, Index season) {
  FilterChoice choice(noise, weights);
  choice.best = {unit_root};
  choice.offer_orders({unit_root});
  if (unit_root) {
    for (const double smoothing : kSmoothings) choice.offer({true, smoothing});
    // Growth that wanders itself, as in prices and populations.
    if (choice.best.persistence() > 0.3) {
      for (const double smoothing : {0.4, 0.7}) choice.offer_orders({true, smoothing}, 1);
    }
  }
  if (season == 0 || choice.best_shocks.size() == 0) return choice.best;
  const Vector& shocks = choice.best_shocks;
  const Index count = shocks.size() - season;
  const double seasonal =
      2 * shocks.head(count).dot(shocks.tail(count)) /
      (shocks.head(count).squaredNorm() + shocks.tail(count).squaredNorm() + 1e-300);
  if (seasonal < 0.1) return choice.best;
  NoiseFilter drifting = choice.best;
  drifting.season = season;
  drifting.seasonal = std::min(seasonal, 0.98);
  choice.offer(drifting);
  drifting.smoothing = 0;
  choice.offer_orders(drifting);
  return choice.best;
}

}  // namespace structbreak
