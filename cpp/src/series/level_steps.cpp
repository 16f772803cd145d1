// A step in y is one outlier in its differences, and a spike is two opposite ones. After an
// autoregressive filter with coefficients g, either has the size A / D and the statistic
// |A| / (sigma sqrt(D)), where A = sum g_j e_(k+j) and D = sum g_j^2. Under a unit root a step is
// only a large shock, so its p-value averages over Student laws for the shocks, each weighted by
// its likelihood.
#include "series/level_steps.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "fitting/slope_statistic.hpp"
#include "numeric/constants.hpp"
#include "numeric/roots.hpp"
#include "numeric/scaling.hpp"
#include "numeric/student.hpp"
#include "variance/yule_walker.hpp"

namespace structbreak {
namespace {

/// The largest in size of `count` shocks, under a mixture of scaled Student laws.
class LargestShock final : public NullLaw {
 public:
  struct Part {
    double df;
    double scale;
    double weight;
  };

  LargestShock(std::vector<Part> parts, double count) : parts_(std::move(parts)), count_(count) {}

  [[nodiscard]] double pvalue(double statistic) const override {
    double sum = 0;
    double weights = 0;
    for (const auto& [df, scale, weight] : parts_) {
      sum -= weight * std::expm1(count_ * std::log1p(-student_tails(statistic / scale, df)));
      weights += weight;
    }
    return sum / weights;
  }

  [[nodiscard]] double critical_value(double level) const override {
    return invert_tail([this](double x) { return pvalue(x); }, level, 4, 0.5);
  }

 private:
  std::vector<Part> parts_;
  double count_;
};

/// `shocks` are standardised.
std::vector<LargestShock::Part> student_parts(const Vector& shocks) {
  constexpr int kScaleSteps = 10;
  const Eigen::ArrayXd squares = shocks.array().square();
  const auto count = static_cast<double>(shocks.size());
  std::vector<LargestShock::Part> parts;
  double best = -kInfinity;
  for (const double df : {3, 4, 5, 6, 8, 12, 20, 50, 1000}) {
    double variance = 1;
    for (int step = 0; step < kScaleSteps; ++step) {
      variance = std::max(((df + 1) * squares / (df + squares / variance)).mean(), kEpsilon);
    }
    // The value that was left out is known to be larger than all of these.
    const double beyond = student_tails(std::sqrt(squares.maxCoeff() / variance), df);
    const double likelihood = count * (student_log_peak(df) - std::log(variance) / 2) -
                              (df + 1) / 2 * (squares / (df * variance)).log1p().sum() +
                              std::log(beyond);
    parts.push_back({df, std::sqrt(variance), likelihood});
    best = std::max(best, likelihood);
  }
  for (auto& part : parts) part.weight = std::exp(part.weight - best);
  return parts;
}

bool are_fat(const std::vector<LargestShock::Part>& parts) {
  constexpr double kFatDegrees = 4;
  double lead = 0;
  for (const auto& part : parts) lead += part.df <= kFatDegrees ? part.weight : -part.weight;
  return lead > 0;
}

/// Steps would hide each other by passing for fat tails. So up to four shocks are left out, if the
/// smallest of them lies far beyond the rest.
Vector without_other_events(const Vector& shocks) {
  constexpr Index kMostOthers = 4;
  constexpr double kFarBeyond = 0.025;
  constexpr double kFewestDeviations = 5;
  Vector sizes = shocks.cwiseAbs();
  std::sort(sizes.data(), sizes.data() + sizes.size());
  for (Index kept = sizes.size() - kMostOthers; kept < sizes.size(); ++kept) {
    const double deviation = std::sqrt(sizes.head(kept).cwiseAbs2().mean());
    if (!(deviation > 1e-13 && sizes[kept] > kFewestDeviations * deviation)) continue;
    const LargestShock law(student_parts(sizes.head(kept) / deviation), static_cast<double>(kept));
    if (law.pvalue(sizes[kept] / deviation) <= kFarBeyond) return sizes.head(kept);
  }
  return shocks;
}

Vector clipped_to_bulk(const Vector& values) {
  const double centre = median_of(values);
  const double reach = 3 * 1.4826 * median_of((values.array() - centre).abs());
  return reach > 1e-13 ? Vector(values.cwiseMax(centre - reach).cwiseMin(centre + reach)) : values;
}

void subtract_event(const LevelEvent& event, Vector& differences) {
  differences[event.date - 1] -= event.size;
  if (event.spike) differences[event.date] += event.size;
}

/// The statistics are not yet divided by sigma.
LevelEvent scan_events(const Vector& errors, const Vector& phi, const Dates& taken,
                       bool steps_only) {
  const Index count = errors.size();
  LevelEvent best;
  best.statistic = -1;
  best.path = {2, Vector::Zero(count - 2)};
  for (const bool spike : {false, true}) {
    if (spike && steps_only) break;
    Vector shape = Vector::Unit(phi.size() + 2, 0);
    if (spike) shape[1] = -1;
    shape = filtered(shape, phi);
    for (Index date = 2; date < count; ++date) {
      if (std::find(taken.begin(), taken.end(), date) != taken.end()) continue;
      const Index length = std::min(shape.size(), count - date + 1);
      const double sum = shape.head(length).dot(errors.segment(date - 1, length));
      const double squares = shape.head(length).squaredNorm();
      const double ratio = std::abs(sum) / std::sqrt(squares);
      if (!spike) best.path.values[date - 2] = ratio;
      if (!(ratio > best.statistic * (1 + 1e-12))) continue;
      best.date = date;
      best.spike = spike;
      best.size = sum / squares;
      best.statistic = ratio;
    }
  }
  return best;
}

}  // namespace

StepFinder::StepFinder(const Vector& y, ShockTails tails)
    : differences_(differences_of(y)), tails_(tails) {}

LevelEvent StepFinder::largest(bool steps_only) const {
  const Index count = differences_.size();
  Vector clean = clipped_to_bulk(differences_);
  Vector phi;
  LevelEvent event;
  for (int pass = 0; pass < 2; ++pass) {
    const double drift = clean.mean();
    phi = yule_walker(clean.array() - drift, short_lags(count + 1));
    event = scan_events(filtered(differences_.array() - drift, phi), phi, taken_, steps_only);
    clean = differences_;
    subtract_event(event, clean);
  }
  const Vector all = filtered(clean.array() - clean.mean(), phi);
  Vector shocks(count - 1);
  shocks << all.head(event.date - 1), all.tail(count - event.date);
  if (tails_ == ShockTails::kEstimated) shocks = without_other_events(shocks);
  const auto degrees = static_cast<double>(shocks.size() - 1 - phi.size());
  const double deviation = std::sqrt(shocks.squaredNorm() / degrees);
  event.order = phi.size();
  if (!(deviation > 1e-13)) {
    if (event.statistic < 1e-12) event.size = 0;
    return event;
  }
  event.statistic /= deviation;
  event.path.values /= deviation;
  const auto parts = tails_ == ShockTails::kNormal
                         ? std::vector<LargestShock::Part>{{degrees, 1, 1}}
                         : student_parts(shocks / deviation);
  event.fat_tails = are_fat(parts);
  event.law = std::make_shared<LargestShock>(parts, static_cast<double>(count - 2));
  return event;
}

LevelEvent StepFinder::next(double level, bool steps_only) {
  constexpr std::size_t kMostSpikes = 10;
  while (true) {
    LevelEvent event = largest(spikes_.size() == kMostSpikes);
    if (!event.spike) return event;
    if (event.pvalue() > level) return steps_only ? largest(true) : event;
    spikes_.push_back(event.date + 1);
    subtract_event(event, differences_);
  }
}

void StepFinder::remove(const LevelEvent& event) {
  subtract_event(event, differences_);
  taken_.push_back(event.date);
}

}  // namespace structbreak
