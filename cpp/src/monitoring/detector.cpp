#include "monitoring/detector.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numeric/constants.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/scaling.hpp"

namespace structbreak {
namespace {

/// Beyond this, the squares of sums could overflow.
constexpr double kLargestStep = 1e100;

double share_of(Index count, Index history) {
  return static_cast<double>(count) / static_cast<double>(history);
}

/// `side` is 1 for the lower hull and -1 for the upper.
void extend_hull(std::vector<double>& hull, double count, double sum, double side) {
  while (hull.size() >= 4) {
    const double* corner = &hull[hull.size() - 4];
    const double turn =
        (corner[2] - corner[0]) * (sum - corner[1]) - (corner[3] - corner[1]) * (count - corner[0]);
    if (side * turn > 0) break;
    hull.resize(hull.size() - 2);
  }
  hull.insert(hull.end(), {count, sum});
}

/// The count after which the errors' mean is most clearly not zero. The criterion is convex in the
/// count and its sum, so it is largest at a corner.
Index likeliest_start(const MonitorSums& sums) {
  double best = -1;
  double start = 0;
  for (const std::vector<double>* hull : {&sums.lower_hull, &sums.upper_hull}) {
    for (std::size_t i = 0; i + 1 < hull->size(); i += 2) {
      const double count = (*hull)[i];
      const double gain =
          square(sums.sum - (*hull)[i + 1]) / (static_cast<double>(sums.count) - count);
      if (gain < best || (gain == best && count >= start)) continue;
      best = gain;
      start = count;
    }
  }
  return static_cast<Index>(std::clamp(start, 0.0, static_cast<double>(sums.count - 1)));
}

double boundary_at(const MonitorRule& rule, const MonitorSums& sums) {
  if (rule.process == MonitorProcess::kOlsMosum)
    return rule.critical_value * mosum_weight(sums.count, rule.history);
  const double t = share_of(sums.count, rule.history);
  if (rule.process == MonitorProcess::kOlsCusum)
    return std::sqrt((1 + t) * t * (square(rule.critical_value) + std::log((1 + t) / t)));
  // The error in the slopes counts where new regressors leave the history's range.
  const double of_mean = static_cast<double>(sums.count) * (1 + t);
  const double of_slopes = sums.regressors.squaredNorm() / static_cast<double>(rule.history);
  return rule.critical_value * page_weight(sums.count, rule.history) *
         std::sqrt(1 + of_slopes / of_mean);
}

double path_at(const MonitorRule& rule, MonitorSums& sums) {
  if (rule.process == MonitorProcess::kOlsCusum) return sums.sum;
  if (rule.process == MonitorProcess::kOlsMosum)
    return sums.sum - std::exchange(sums.window[(sums.count - 1) % rule.window], sums.sum);
  sums.least = std::min(sums.least, sums.sum);
  sums.greatest = std::max(sums.greatest, sums.sum);
  return std::max(sums.sum - sums.least, sums.greatest - sums.sum);
}

void check_state(const MonitorRule& rule, const MonitorSums& sums) {
  const Index width = rule.slopes.size();
  const bool is_moving = rule.process == MonitorProcess::kOlsMosum;
  require(rule.history > 0 && sums.count >= 0 && rule.horizon >= sums.count &&
              rule.horizon <= kMostObservations && rule.history <= kMostObservations &&
              rule.centres.size() == width && sums.regressors.size() == width &&
              rule.whitening.rows() == width && rule.whitening.cols() == width &&
              (!is_moving || (rule.window > 0 && rule.window == Index(sums.window.size()))),
          "The monitor's state is damaged. Start a new monitor.");
}

void check_new_rows(const MonitorRule& rule, const MonitorSums& sums, const VectorView& y,
                    const Matrix& x) {
  const Index width = rule.slopes.size();
  require(x.cols() == width || y.size() == 0, "The history has ", counted(width, "regressor"),
          ", but the new observations have ", x.cols(), ". Give the same ones.");
  require(width == 0 || x.rows() == y.size(), "The new y has ", counted(y.size(), "observation"),
          ", but the new x has ", counted(x.rows(), "row"), ". Give both a row for each date.");
  const Index remaining = rule.horizon - sums.count;
  require(y.size() <= remaining, "The monitor has ", remaining, " of its ", rule.horizon,
          " observations left to watch, but ", y.size(), y.size() == 1 ? " was" : " were",
          " given. Its level holds only over that horizon: start a new monitor, with a longer "
          "history or horizon.");
  for (Index t = 0; t < y.size(); ++t) {
    for (Index j = -1; j < width; ++j) {
      const double value = j < 0 ? y[t] : x(t, j);
      if (std::isfinite(value)) continue;
      fail(j < 0 ? "y" : text(Regressor{j}), std::isnan(value) ? " is missing" : " is infinite",
           " at ", Observation{rule.history + sums.count + t},
           ". Leave that observation out, or give it when it is known.");
    }
  }
}

/// One observation at a time, so that a batch has the bits of single updates.
double step_of(const MonitorRule& rule, double y, const Vector& centred) {
  double error = y - rule.mean;
  for (Index j = 0; j < centred.size(); ++j) error -= centred[j] * rule.slopes[j];
  return error / rule.scale / std::sqrt(static_cast<double>(rule.history));
}

Vector centred_row(const MonitorRule& rule, const Matrix& x, Index row) {
  return x.cols() == 0 ? Vector() : Vector(x.row(row).transpose() - rule.centres);
}

}  // namespace

double page_weight(Index count, Index history) {
  const double t = share_of(count, history);
  return (1 + t) * std::sqrt(std::sqrt(t / (1 + t)));
}

double mosum_weight(Index count, Index history) {
  return std::sqrt(2 * std::max(1.0, std::log1p(share_of(count, history))));
}

MonitorSums fit_history(const VectorView& y, const Matrix& x, const Design& design,
                        MonitorRule& rule) {
  const Index width = design.size() - 1;
  rule.history = y.size();
  rule.mean = careful_mean(y);
  rule.slopes = design.coefficients(Vector::Zero(design.size())).tail(width);
  rule.whitening = design.to_columns().bottomRightCorner(width, width).transpose();
  rule.centres.resize(width);
  for (Index j = 0; j < width; ++j) {
    rule.centres[j] = careful_mean(x.col(j));
    rule.whitening.col(j) /= design.column_scale(j + 1);
  }
  MonitorSums sums;
  sums.regressors.setZero(width);
  sums.lower_hull = sums.upper_hull = {0, 0};
  // The sums before the first new observation run backwards from 0.
  const double unit =
      design.residual_scale() / rule.scale / std::sqrt(static_cast<double>(rule.history));
  sums.window.assign(rule.window, 0);
  for (Index back = 1; back < rule.window; ++back) {
    sums.window[rule.window - 1 - back] =
        sums.window[rule.window - back] - unit * design.residuals()[rule.history - back];
  }
  return sums;
}

MonitorSteps advance(const MonitorRule& rule, MonitorSums& sums, const VectorView& y,
                     const Matrix& x) {
  check_state(rule, sums);
  check_new_rows(rule, sums, y, x);
  MonitorSteps steps{Vector(y.size()), Vector(y.size())};
  for (Index t = 0; t < y.size(); ++t) {
    const Vector centred = centred_row(rule, x, t);
    steps.path[t] = step_of(rule, y[t], centred);
    require(
        std::abs(steps.path[t]) < kLargestStep && (rule.whitening * centred).norm() < kLargestStep,
        "The data at ", Observation{rule.history + sums.count + t},
        " are too far from the history to compute with. Check their units.");
  }
  for (Index t = 0; t < y.size(); ++t) {
    ++sums.count;
    sums.sum += steps.path[t];
    sums.regressors += rule.whitening * centred_row(rule, x, t);
    steps.path[t] = path_at(rule, sums);
    steps.boundary[t] = boundary_at(rule, sums);
    if (sums.alarm_index) continue;
    if (std::abs(steps.path[t]) > steps.boundary[t]) {
      sums.alarm_index = rule.history + sums.count;
      sums.break_index = rule.history + likeliest_start(sums);
      sums.lower_hull = sums.upper_hull = {};
    } else {
      extend_hull(sums.lower_hull, static_cast<double>(sums.count), sums.sum, 1);
      extend_hull(sums.upper_hull, static_cast<double>(sums.count), sums.sum, -1);
    }
  }
  return steps;
}

}  // namespace structbreak
