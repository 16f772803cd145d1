#include "events/event_regression.hpp"

#include <Eigen/Jacobi>
#include <algorithm>
#include <cmath>

#include "events/candidate_lengths.hpp"
#include "events/event_prices.hpp"
#include "numeric/orthogonal_basis.hpp"

namespace structbreak {
namespace {

constexpr std::array kKinds{EventKind::kOutlier, EventKind::kLevel, EventKind::kSlope};

/// The observations that an event needs before it, from it on, and between it and another.
struct Room {
  Index before;
  Index after;
  Index between;
};
constexpr std::array<Room, 3> kRoom{{{0, 1, 1}, {3, 2, 3}, {5, 5, 4}}};

Vector time_column(Index nobs) { return Vector::LinSpaced(nobs, 1, static_cast<double>(nobs)); }

}  // namespace

EventRegression::EventRegression(const EventProblem& problem, const EventModel& model)
    : problem_(problem),
      trend_(model.trend),
      filter_(model.filter),
      filter_gain_(filter_.gain()),
      shocks_(problem.values) {
  const Index nobs = problem.nobs();
  const Index room =
      6 + problem.x.cols() + problem.season.cols() + static_cast<Index>(model.onsets.size());
  basis_.resize(nobs, room);
  factor_.setZero(room, room);
  effects_.setZero(room);
  filter_.apply(shocks_);
  shocks_.array() *= problem.weights.array();
  add_column(Vector::Ones(nobs));
  for (Index j = 0; j < problem.x.cols(); ++j) {
    if (add_column(problem.x.col(j))) x_kept_.push_back(j);
  }
  if (trend_ && add_column(time_column(nobs))) trend_column_ = size_ - 1;
  for (Index j = 0; j < problem.season.cols(); ++j) {
    if (add_column(problem.season.col(j))) season_kept_.push_back(j);
  }
  for (const Onset onset : model.onsets) add(onset);
}

bool EventRegression::add_column(Vector column) {
  filter_.apply(column);
  column.array() *= problem_.weights.array();
  const double length = column.norm();
  const auto basis = basis_.leftCols(size_);
  Vector loadings = basis.transpose() * column;
  column.noalias() -= basis * loadings;
  if (column.norm() <
      0.1 * length) {  // Cancellation has cost digits, which a second pass restores.
    const Vector again = basis.transpose() * column;
    column.noalias() -= basis * again;
    loadings += again;
  }
  const double left = column.norm();
  if (!(left > 1e-8 * length)) return false;
  if (size_ == basis_.cols()) {
    const Index room = size_ + size_ / 2;
    basis_.conservativeResize(Eigen::NoChange, room);
    factor_.conservativeResizeLike(Matrix::Zero(room, room));
    effects_.conservativeResize(room);
  }
  basis_.col(size_) = column / left;
  factor_.col(size_).head(size_) = loadings;
  factor_.row(size_).setZero();
  factor_(size_, size_) = left;
  effects_[size_] = basis_.col(size_).dot(shocks_);
  shocks_ -= effects_[size_] * basis_.col(size_);
  if (remaining_.size() > 0) remaining_.array() -= products(basis_.col(size_)).array().square();
  ++size_;
  return true;
}

bool EventRegression::add(Onset onset) {
  if (!add_column(onset.column(problem_.nobs()))) return false;
  onsets_.push_back(onset);
  return true;
}

// Rotations leave the last column of the basis as the direction that the event alone gave.
void EventRegression::drop(std::size_t event) {
  const Index place = first_event() + static_cast<Index>(event);
  --size_;
  for (Index j = place; j < size_; ++j) factor_.col(j) = factor_.col(j + 1);
  for (Index j = place; j < size_; ++j) {
    Eigen::JacobiRotation<double> rotation;
    rotation.makeGivens(factor_(j, j), factor_(j + 1, j));
    factor_.middleCols(j, size_ - j).applyOnTheLeft(j, j + 1, rotation.adjoint());
    effects_.applyOnTheLeft(j, j + 1, rotation.adjoint());
    basis_.applyOnTheRight(j, j + 1, rotation);
  }
  shocks_ += effects_[size_] * basis_.col(size_);
  if (remaining_.size() > 0) remaining_.array() += products(basis_.col(size_)).array().square();
  onsets_.erase(onsets_.begin() + static_cast<Index>(event));
}

void EventRegression::assign(const Onsets& onsets) {
  const auto holds = [](const Onsets& list, Onset one) {
    return std::find(list.begin(), list.end(), one) != list.end();
  };
  for (std::size_t i = onsets_.size(); i-- > 0;) {
    if (!holds(onsets, onsets_[i])) drop(i);
  }
  for (const Onset onset : onsets) {
    if (!holds(onsets_, onset)) add(onset);
  }
}

Matrix EventRegression::products(const VectorView& filtered) const {
  Vector pulses = filtered.array() * problem_.weights.array();
  filter_.apply_transposed(pulses);
  Matrix sums(pulses.size(), 3);
  sums.col(0) = pulses;
  double step = 0;
  double ramp = 0;
  for (Index t = pulses.size() - 1; t >= 0; --t) {
    sums(t, 1) = step += pulses[t];
    sums(t, 2) = ramp += step;
  }
  return sums;
}

void EventRegression::prepare_candidates() {
  if (remaining_.size() > 0) return;
  lengths_.resize(problem_.nobs(), 3);
  for (const EventKind kind : kKinds) {
    lengths_.col(static_cast<Index>(kind)) = candidate_lengths(kind, filter_, problem_.weights);
  }
  remaining_ = lengths_;
  for (Index j = 0; j < size_; ++j) remaining_.array() -= products(basis_.col(j)).array().square();
}

void EventRegression::fill_gains(EventKind kind, const Matrix& overlap, Vector& gains) const {
  const auto place = static_cast<Index>(kind);
  const Index nobs = problem_.nobs();
  const auto left = remaining_.col(place).array();
  // What is left of a candidate that the model all but spans is rounding error.
  gains =
      overlap.col(place).array().square() / left.max(1e-10 * lengths_.col(place).array() + 1e-300);
  const Room room = kRoom[place];
  gains.head(room.before).setZero();
  gains.tail(room.after - 1).setZero();
  for (const Onset onset : onsets_) {
    if (onset.kind != kind) continue;
    const Index first = std::max<Index>(onset.start - room.between + 1, 0);
    gains.segment(first, std::min(onset.start + room.between, nobs) - first).setZero();
  }
}

Vector EventRegression::gains(EventKind kind) {
  prepare_candidates();
  Vector all;
  fill_gains(kind, products(shocks_), all);
  return all;
}

std::optional<Onset> EventRegression::best_candidate(std::optional<EventKind> only, bool outliers) {
  prepare_candidates();
  const Matrix overlap = products(shocks_);
  std::optional<Onset> best;
  double largest = 0;
  Vector all;
  for (const EventKind kind : kKinds) {
    if (only ? kind != *only : !problem_.allows(kind)) continue;
    if (kind == EventKind::kOutlier && !outliers) continue;
    if (kind == EventKind::kSlope && !trend_ && !problem_.flat_before_turns) continue;
    fill_gains(kind, overlap, all);
    // Candidates that span the same space tie. The first wins, whatever the rounding.
    const double gain = all.maxCoeff() * (1 - 1e-9);
    if (!(gain > largest)) continue;
    largest = gain * (1 + 2e-9);
    Index start = 0;
    while (all[start] < gain) ++start;
    best = Onset{kind, start};
  }
  return best;
}

double EventRegression::noise_floor() const { return problem_.grid_variance * filter_gain_; }

double EventRegression::variance() const {
  const double freedom = std::max(problem_.shocks + 1 - static_cast<double>(size_), 1.0);
  return std::max(shocks_.squaredNorm() / freedom + noise_floor(), square(problem_.resolution));
}

bool EventRegression::is_exact() const {
  return shocks_.squaredNorm() <= problem_.shocks * square(problem_.resolution);
}

// The constant is integrated out, so that models with and without a unit root have one likelihood.
// Of two exact fits, the one with no unit root is the plainer.
double EventRegression::criterion() const {
  const double count = problem_.shocks;
  const double spread =
      std::max(shocks_.squaredNorm() / count + noise_floor(), square(problem_.resolution));
  const double fit =
      is_exact() && problem_.grid_variance == 0
          ? count * std::log(spread) + (filter_.unit_root ? problem_.price : 0)
          : count * std::log(spread) + filter_.log_determinant() + std::log(square(factor_(0, 0)));
  return fit + model_price(problem_, trend_, filter_, onsets_, first_event() - 1);
}

EventModel EventRegression::model() const {
  EventModel model(trend_, filter_, onsets_);
  model.criterion = criterion();
  return model;
}

Vector EventRegression::coefficients() const {
  return factor_.topLeftCorner(size_, size_)
      .triangularView<Eigen::Upper>()
      .solve(effects_.head(size_));
}

Vector EventRegression::event_variances() const {
  const Index first = first_event();
  return triangular_inverse(factor_.block(first, first, size_ - first, size_ - first))
      .rowwise()
      .squaredNorm();
}

double EventRegression::standard_error(const Vector& combination, const Vector& spreads) const {
  const auto upper = factor_.topLeftCorner(size_, size_).triangularView<Eigen::Upper>();
  const Vector loadings = upper.transpose().solve(combination);
  return (basis_.leftCols(size_) * loadings).cwiseProduct(spreads).norm();
}

EventRegression::Parts EventRegression::parts() const {
  const Index nobs = problem_.nobs();
  const Vector sizes = coefficients();
  const Vector zero = Vector::Zero(nobs);
  Parts parts{Vector::Constant(nobs, sizes[0]), zero, zero, zero, zero};
  Index place = 1;
  for (const Index j : x_kept_) parts.regressors += sizes[place++] * problem_.x.col(j);
  if (trend_column_) parts.line += sizes[place++] * time_column(nobs);
  for (const Index j : season_kept_) parts.season += sizes[place++] * problem_.season.col(j);
  for (const Onset onset : onsets_) {
    (onset.is_break() ? parts.breaks : parts.outliers) += sizes[place++] * onset.column(nobs);
  }
  return parts;
}

Vector EventRegression::noise() const {
  const Parts fit = parts();
  return problem_.values - fit.outliers - fit.line - fit.regressors - fit.season - fit.breaks;
}

}  // namespace structbreak
