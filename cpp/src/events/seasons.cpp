#include "events/seasons.hpp"

#include <algorithm>
#include <cmath>

#include "events/event_regression.hpp"
#include "events/event_search.hpp"
#include "numeric/messages.hpp"

namespace structbreak {
namespace {

/// The cosine and the sine of each harmonic in turn, by the addition formulas.
class Waves {
 public:
  explicit Waves(const Cycle& cycle)
      : first_cosine_((2 * kPi * cycle.phases.array()).cos()),
        first_sine_((2 * kPi * cycle.phases.array()).sin()),
        cosine_(cycle.mask.size() > 0 ? cycle.mask : Vector::Ones(cycle.phases.size())),
        sine_(Eigen::ArrayXd::Zero(cycle.phases.size())) {}

  /// A wave that vanishes at every observation is left out.
  std::vector<Vector> next() {
    const Eigen::ArrayXd cosine = cosine_ * first_cosine_ - sine_ * first_sine_;
    sine_ = sine_ * first_cosine_ + cosine_ * first_sine_;
    cosine_ = cosine;
    std::vector<Vector> waves;
    for (const Eigen::ArrayXd* wave : {&cosine_, &sine_}) {
      if (wave->abs().maxCoeff() > 1e-6) waves.emplace_back(*wave);
    }
    return waves;
  }

 private:
  Eigen::ArrayXd first_cosine_;
  Eigen::ArrayXd first_sine_;
  Eigen::ArrayXd cosine_;
  Eigen::ArrayXd sine_;
};

void add_waves(const Cycle& cycle, Index harmonics, Index start, std::vector<Vector>& columns) {
  if (harmonics == 0) return;
  Waves waves(cycle);
  for (Index j = 0; j < harmonics; ++j) {
    for (Vector& wave : waves.next()) {
      wave.head(start).setZero();
      columns.push_back(std::move(wave));
    }
  }
}

double term_price(const EventProblem& problem) {
  return std::log(static_cast<double>(problem.nobs()));
}

/// The number of harmonics of one cycle, and by how much they lower the criterion.
std::pair<Index, double> best_harmonics(const EventProblem& problem, const EventModel& model,
                                        const Cycle& cycle, Index fewest) {
  EventRegression fit(problem, model);
  const double without = fit.criterion();
  std::pair<Index, double> best{0, fewest > 0 ? -kInfinity : problem.season_price};
  Waves waves(cycle);
  for (Index j = 1; j <= cycle.harmonics && !fit.is_exact(); ++j) {
    if (j > fewest && static_cast<double>(fit.size() + 2) > 0.6 * problem.shocks) break;
    for (Vector& wave : waves.next()) fit.add_column(std::move(wave));
    if (without - fit.criterion() > best.second + 1e-7) best = {j, without - fit.criterion()};
    // A spike is spread over all harmonics, but each of them then pays for itself.
    if (j > best.first + 7) break;
  }
  return {std::max(best.first, fewest), best.second};
}

/// Whether a pattern of changes is that of two long regimes in turn, which are no season.
bool is_square_wave(const Vector& pattern) {
  const double energy = pattern.squaredNorm();
  Index up = 0;
  Index down = 0;
  const double edges = square(pattern.maxCoeff(&up)) + square(pattern.minCoeff(&down));
  const Index gap = std::abs(up - down);
  return edges > 0.6 * energy && std::min(gap, pattern.size() - gap) >= 5;
}

}  // namespace

Matrix season_columns(const std::vector<Cycle>& cycles, const Seasons& seasons, Index nobs) {
  std::vector<Vector> columns;
  for (std::size_t i = 0; i < cycles.size(); ++i)
    add_waves(cycles[i], seasons.harmonics[i], 0, columns);
  for (const PatternChange& change : seasons.changes) {
    add_waves(cycles[change.cycle], change.harmonics, change.start, columns);
  }
  Matrix matrix(nobs, static_cast<Index>(columns.size()));
  for (Index j = 0; j < matrix.cols(); ++j) matrix.col(j) = columns[j];
  return matrix;
}

std::vector<SeasonalWaves> waves_of(const std::vector<Cycle>& cycles, const Seasons& seasons) {
  std::vector<SeasonalWaves> waves;
  const auto add = [&](std::size_t place, Index harmonics, Index start) {
    const Cycle& cycle = cycles[place];
    const Index variant = std::count_if(
        cycles.data(), &cycle, [&](const Cycle& other) { return other.name == cycle.name; });
    if (harmonics > 0) waves.push_back({cycle.name, variant, cycle.period, harmonics, start});
  };
  for (std::size_t i = 0; i < cycles.size(); ++i) add(i, seasons.harmonics[i], 0);
  for (const PatternChange& change : seasons.changes)
    add(change.cycle, change.harmonics, change.start);
  return waves;
}

Matrix wave_columns(const std::vector<SeasonalWaves>& waves, const Timeline& timeline, Index nobs) {
  const Rhythm rhythm = rhythm_of(timeline, nobs);
  std::vector<Cycle> cycles;
  Seasons seasons{std::vector<Index>(waves.size(), 0)};
  for (const SeasonalWaves& wave : waves) {
    require(wave.period >= 1 && wave.harmonics >= 0 &&
                static_cast<double>(wave.harmonics) <= wave.period && wave.start >= 0 &&
                wave.start < nobs,
            "A season does not fit the sample.");
    seasons.changes.push_back({cycles.size(), wave.harmonics, wave.start});
    cycles.push_back(counted_cycle(wave.period, nobs));
    Index variant = 0;
    for (const Cycle& cycle : rhythm.cycles) {
      if (!wave.cycle.empty() && cycle.name == wave.cycle && variant++ == wave.variant)
        cycles.back() = cycle;
    }
  }
  return season_columns(cycles, seasons, nobs);
}

Seasons choose_seasons(EventProblem problem, EventModel model, const std::vector<Cycle>& cycles,
                       Index fewest) {
  Seasons seasons{std::vector<Index>(cycles.size(), 0)};
  model.filter.season = 0;
  model.filter.seasonal = 0;
  // The strongest cycle goes in first, since it would hide the others.
  for (std::size_t round = 0; round < cycles.size(); ++round) {
    problem.season = season_columns(cycles, seasons, problem.nobs());
    std::size_t chosen = 0;
    std::pair<Index, double> best{0, -kInfinity};
    for (std::size_t i = 0; i < cycles.size(); ++i) {
      if (seasons.harmonics[i] > 0) continue;
      const auto offer = best_harmonics(problem, model, cycles[i], fewest);
      if (offer.first > 0 && offer.second >= best.second)
        std::tie(chosen, best) = std::pair(i, offer);
    }
    if (best.first == 0) break;
    seasons.harmonics[chosen] = best.first;
  }
  // The first was chosen amid the noise of the others, and may have more to it.
  const auto unused = std::count(seasons.harmonics.begin(), seasons.harmonics.end(), 0);
  for (std::size_t i = 0; i < cycles.size() && cycles.size() > static_cast<std::size_t>(unused) + 1;
       ++i) {
    if (std::exchange(seasons.harmonics[i], 0) == 0) continue;
    problem.season = season_columns(cycles, seasons, problem.nobs());
    seasons.harmonics[i] = best_harmonics(problem, model, cycles[i], fewest).first;
  }
  return seasons;
}

// The score statistic, with the waves taken to stay orthogonal within each part of the sample.
std::optional<Seasons> propose_pattern_change(EventProblem problem, EventModel model,
                                              const std::vector<Cycle>& cycles, Seasons seasons) {
  const Index nobs = problem.nobs();
  problem.season_lag = model.filter.season = 0;
  model.filter.seasonal = 0;
  const EventRegression fit(problem, model);
  const Vector shocks = fit.shocks() / std::sqrt(fit.variance());
  std::optional<PatternChange> best;
  double largest = 0;
  for (std::size_t i = 0; i < cycles.size(); ++i) {
    const auto margin = std::max(static_cast<Index>(2 * cycles[i].period), nobs / 10);
    if (2 * margin > nobs) continue;
    Waves waves(cycles[i]);
    Eigen::ArrayXd score = Eigen::ArrayXd::Zero(nobs - 2 * margin + 1);
    for (Index j = 1; j <= std::min<Index>(cycles[i].harmonics, 12); ++j) {
      for (Vector& wave : waves.next()) {
        model.filter.apply(wave);
        wave.array() *= problem.weights.array();
        wave.normalize();
        const double whole = wave.dot(shocks);
        double sum = wave.head(margin).dot(shocks.head(margin));
        double share = wave.head(margin).squaredNorm();
        for (Index k = 0; k < score.size(); ++k) {
          score[k] +=
              square(sum - share * whole) / (share * (1 - share) + 1e-9) - term_price(problem);
          sum += wave[margin + k] * shocks[margin + k];
          share += square(wave[margin + k]);
        }
      }
      Index peak = 0;
      if (!(score.maxCoeff(&peak) > largest)) continue;
      largest = score[peak];
      best = {i, j, margin + peak};
    }
  }
  if (!best) return {};
  seasons.harmonics[best->cycle] = std::max(seasons.harmonics[best->cycle], best->harmonics);
  seasons.changes.push_back(*best);
  return seasons;
}

std::optional<Index> hidden_period(const Vector& changes) {
  const Index count = changes.size();
  const Vector centred = changes.array() - changes.mean();
  const double total = centred.squaredNorm();
  std::optional<Index> best;
  double largest = 0;
  for (Index period = 2; period <= std::min<Index>(count / 3 + 1, 60) && total > 0; ++period) {
    Vector sums = Vector::Zero(period);
    const Index cycles = count / period;
    for (Index i = 0; i < cycles; ++i) sums += centred.segment(i * period, period);
    const double explained = sums.squaredNorm() / static_cast<double>(cycles);
    // Differences overstate a chance pattern, and many periods are tried.
    const double gain =
        -static_cast<double>(count) * std::log(std::max(1 - explained / total, 1e-12)) -
        2 * static_cast<double>(period) - 12;
    if (!(gain > largest)) continue;
    largest = gain;
    best = is_square_wave(sums) ? std::nullopt : std::optional(period);
  }
  return best;
}

}  // namespace structbreak
