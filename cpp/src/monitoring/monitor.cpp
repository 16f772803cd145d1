// Starting a monitor: the checks of its history, its scale and its critical value.
#include "structbreak/monitor.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/significance.hpp"
#include "distributions/simulated_law.hpp"
#include "fitting/rival.hpp"
#include "inputs/date_text.hpp"
#include "monitoring/detector.hpp"
#include "numeric/constants.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "numeric/roots.hpp"
#include "numeric/special_functions.hpp"
#include "resampling/bootstrap.hpp"
#include "resampling/sieve.hpp"
#include "variance/autoregression.hpp"
#include "variance/estimators.hpp"

namespace structbreak {
namespace {

constexpr Index kShortestHistory = 20;
constexpr Index kSpareObservations = 12;
constexpr double kSecondsAStep = 1e-8;

/// The long-run standard deviation. NaN if the residuals follow an exact recursion.
double long_run_scale(const Vector& residuals) {
  constexpr double kSmallestGap = 0.02;
  const auto model = fit_autoregression(residuals, {1, 5, false}, 0);
  if (!model) return std::nan("");
  return std::sqrt(model->errors.array().square().mean()) /
         std::max(1 - model->coefficients.sum(), kSmallestGap);
}

/// For each new observation, one over the boundary's shape and the root of the history's length.
Vector inverse_weights(const MonitorRule& rule, double (*weight)(Index, Index)) {
  return Vector::NullaryExpr(rule.horizon, [&](Index k) {
    return 1 / (weight(k + 1, rule.history) * std::sqrt(static_cast<double>(rule.history)));
  });
}

double simulated_critical_value(const Bootstrap& draws, Index usual, const MonitorOptions& options,
                                Monitor& state) {
  const MonitorRule& rule = state.rule;
  const double seconds =
      kSecondsAStep *
      static_cast<double>(rule.history * (state.rule.slopes.size() + 3) + rule.horizon);
  const Index count = bootstrap_replications(options.simulation, options.level, seconds, usual);
  check_time(seconds * static_cast<double>(count), "Simulating the boundary",
             "Use a shorter horizon, or fewer replications.");
  critical_rank(options.level, count);
  state.settings.emplace_back("replications", count);
  state.settings.emplace_back("seed", static_cast<Index>(options.simulation.seed));
  return bootstrap_law(draws, count, options.simulation)->critical_value(options.level);
}

void calibrate_page(const Design& design, const MonitorOptions& options, Monitor& state) {
  constexpr Index kDraws = 1999;
  constexpr double kNearUnitRoot = 0.9;
  MonitorRule& rule = state.rule;
  // The correction for two breaks also covers the error in the scale.
  const Sieve sieve(design.residuals(), {1, 2}, rule.history + rule.horizon);
  if (sieve.coefficients().sum() >= kNearUnitRoot) {
    state.notes.emplace_back(
        "The history's errors are very persistent. If the series trends or wanders, false alarms "
        "are likelier than the level says: monitor its changes, or add a trend as a regressor.");
  }
  const Vector weights = inverse_weights(rule, page_weight);
  Bootstrap draws;
  draws.remedy = "Or use process = \"ols-cusum\".";
  draws.make_statistic = [&] {
    return one_at_a_time([&, scratch = Vector(), past = Vector()](RandomStream& stream) mutable {
      const VectorView noise = sieve.draw(stream, scratch);
      past = noise.head(rule.history);
      const double mean = past.mean();
      design.remove_fit(past);
      double sum = 0;
      double least = 0;
      double greatest = 0;
      double largest = 0;
      for (Index k = 0; k < rule.horizon; ++k) {
        sum += noise[rule.history + k] - mean;
        least = std::min(least, sum);
        greatest = std::max(greatest, sum);
        largest = std::max(largest, std::max(sum - least, greatest - sum) * weights[k]);
      }
      return largest / long_run_scale(past);
    });
  };
  state.settings.emplace_back("bootstrap_lags", sieve.order());
  rule.critical_value = simulated_critical_value(draws, kDraws, options, state);
}

void calibrate_mosum(const MonitorOptions& options, Monitor& state) {
  constexpr Index kDraws = 19'999;
  MonitorRule& rule = state.rule;
  const Vector weights = inverse_weights(rule, mosum_weight);
  Bootstrap draws;
  draws.make_statistic = [&] {
    return one_at_a_time(
        [&, noise = Vector(rule.history + rule.horizon)](RandomStream& stream) mutable {
          stream.fill_normal(noise.data(), noise.size());
          noise.array() -= noise.head(rule.history).mean();
          double sum = noise.segment(rule.history - rule.window, rule.window).sum();
          double largest = 0;
          for (Index k = 0; k < rule.horizon; ++k) {
            sum += noise[rule.history + k] - noise[rule.history + k - rule.window];
            largest = std::max(largest, std::abs(sum) * weights[k]);
          }
          return largest * std::sqrt(static_cast<double>(rule.history - 1)) /
                 noise.head(rule.history).norm();
        });
  };
  rule.critical_value = simulated_critical_value(draws, kDraws, options, state);
}

double cusum_critical_value(double level) {
  const auto tail = [](double c) { return 2 * (normal_cdf(-c) + c * normal_density(c)); };
  return invert_tail(tail, level, 2.8, 0.5);
}

MonitorRule checked_rule(Index history, Index regressors, const MonitorOptions& options) {
  check_level(options.level);
  check_simulation(options.simulation);
  const Index fewest = std::max(kShortestHistory, regressors + 1 + kSpareObservations);
  require(history >= fewest, "The history is too short: it has ", history,
          " observations, and a monitor needs at least ", fewest, ".");
  MonitorRule rule;
  rule.process = options.process;
  rule.horizon = options.horizon.value_or(history);
  require(rule.horizon >= 1 && rule.horizon <= kMostObservations, "horizon = ", rule.horizon,
          " must be from 1 to ", kMostObservations, ".");
  const bool is_moving = options.process == MonitorProcess::kOlsMosum;
  reject_ignored(options.window && !is_moving, "window", text("process = ", options.process));
  if (is_moving) rule.window = window_size(options.window.value_or(kMonitorWindow), history);
  return rule;
}

void note_doubtful_history(const Design& design, Monitor& state) {
  const Index nobs = design.nobs();
  if (const auto breaks = evident_breaks(design); !breaks.empty()) {
    state.notes.push_back(text(
        "The history is not stable: it seems to have changed after ", dates_in_words(breaks),
        ". That can hide a later change, or raise a false alarm. Start the history at ",
        Observation{breaks.back()},
        nobs - breaks.back() < kShortestHistory ? ", once 20 observations have come in." : "."));
  }
  const Vector& u = design.residuals();
  const double correlation = u.head(nobs - 1).dot(u.tail(nobs - 1)) / u.squaredNorm();
  if (state.rule.process == MonitorProcess::kPageCusum ||
      correlation <= 2 / std::sqrt(static_cast<double>(nobs)))
    return;
  state.notes.push_back(text("The history's errors are autocorrelated (", rounded(correlation, 2),
                             "), so this process raises far more false alarms than its level. "
                             "process = \"page-cusum\" allows for that."));
}

void check_later_dates(const std::string& last, const std::vector<std::string>& dates) {
  const std::string* earlier = &last;
  for (const std::string& date : dates) {
    const auto one = read_date(*earlier);
    const auto other = read_date(date);
    require(!one || (other && one->form == other->form &&
                     std::pair(one->time, one->tie) < std::pair(other->time, other->tie)),
            "The date ", literal(date), " does not come after ", literal(*earlier),
            ". Give only new observations, in order.");
    earlier = &date;
  }
}

}  // namespace

Index window_size(double window, Index history) {
  const double size = std::floor(window * static_cast<double>(history) + 1e-9);
  require(size >= 1 && window <= 1, "window = ", window, " must be a share of the history, from ",
          rounded(1.01 / static_cast<double>(history), 3), " to 1.");
  return static_cast<Index>(size);
}

void append_rows(const VectorView& y, const Matrix& x, Monitor& state) {
  state.y.insert(state.y.end(), y.data(), y.data() + y.size());
  for (Index t = 0; t < x.rows(); ++t) {
    for (Index j = 0; j < x.cols(); ++j) state.x.push_back(x(t, j));
  }
  state.nobs += y.size();
}

Monitor monitor(const VectorView& y, const Matrix& x, const MonitorOptions& options) {
  Monitor state;
  MonitorRule& rule = state.rule = checked_rule(y.size(), x.cols(), options);
  const Design design(y, {x, {}});
  const bool is_page = rule.process == MonitorProcess::kPageCusum;
  const auto freedom = static_cast<double>(design.nobs() - design.size());
  rule.scale = design.residual_scale() * (is_page ? long_run_scale(design.residuals())
                                                  : design.residuals().norm() / std::sqrt(freedom));
  require(rule.scale > 0 && rule.scale < kInfinity,
          "The history has no noise to measure new errors against: it follows an exact recursion, "
          "as a straight line or a pure cycle does.");
  state.sums = fit_history(y, x, design, rule);
  state.method = monitor_title(rule.process);
  state.settings = {
      {"process", name_of(rule.process)}, {"horizon", rule.horizon}, {"level", options.level}};
  note_doubtful_history(design, state);
  if (is_page) {
    calibrate_page(design, options, state);
  } else if (rule.process == MonitorProcess::kOlsMosum) {
    state.settings.emplace_back("window", options.window.value_or(kMonitorWindow));
    calibrate_mosum(options, state);
  } else {
    rule.critical_value = cusum_critical_value(options.level);
  }
  state.settings.emplace_back("scale", rule.scale);
  append_rows(y, x, state);
  return state;
}

void Monitor::update(const VectorView& new_y, const Matrix& new_x,
                     const std::vector<std::string>& dates) {
  const bool dated = !labels.dates.empty();
  require(static_cast<Index>(dates.size()) == (dated ? new_y.size() : 0),
          dated ? "The monitor has dates. Give one for each new observation."
                : "The monitor has no dates, so the new observations can have none.");
  if (dated) check_later_dates(labels.dates.back(), dates);
  const MonitorSteps steps = advance(rule, sums, new_y, new_x);
  append_rows(new_y, new_x, *this);
  path.insert(path.end(), steps.path.data(), steps.path.data() + new_y.size());
  boundary.insert(boundary.end(), steps.boundary.data(), steps.boundary.data() + new_y.size());
  labels.dates.insert(labels.dates.end(), dates.begin(), dates.end());
}

std::string monitor_title(MonitorProcess process) {
  constexpr std::array kNames{"Page's CUSUM", "the OLS CUSUM", "the OLS MOSUM"};
  return text("Monitoring by ", kNames.at(static_cast<std::size_t>(process)));
}

}  // namespace structbreak
