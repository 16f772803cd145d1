// A regime has the rows between its two cells, with the fit b and the moments M, and some rows of
// each cell. Within a cell, take the residuals w of the guide's coefficients g. Under other
// coefficients c, the part of the cell at one end has at least its sum of w^2, less 2 r z - z^2 up
// to z = r. Here z = |c - g| in the cell's moments, and r^2 (`reach`) is the most that any such
// part gains from a fit of its own. Moving c from b costs |c - b|^2 in M, and raises z by at most
// the root of the cell's `leverage` times |c - b|. Every break splits its cell's sum of w^2 between
// two regimes, so that sum is charged whole, to the regime that ends there.
#include "numeric/cell_bounds.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/lane_solve.hpp"
#include "numeric/progress_meter.hpp"
#include "numeric/recursive_fit.hpp"

namespace structbreak {
namespace {

constexpr Index triangle_of(Index size) { return size * (size + 1) / 2; }

/// Solves the normal equations whose packed moments `moment(i)` gives. Returns the SSR, or NaN.
template <class V, class Moment>
STRUCTBREAK_INLINE V solve_moments(Index size, const Moment& moment, double length, V* system,
                                   V* reciprocals, V* coefficients) {
  // Running sums are only as precise as those of the whole sample, which has `length` rows.
  const double smallest = 1e-6 * length;
  for (Index i = 0, at = 0; i < size; ++i) {
    for (Index j = 0; j <= i; ++j) system[i * size + j] = moment(at++);
    coefficients[i] = moment(triangle_of(size) + i);
  }
  factor_in_lanes(system, size, reciprocals);
  solve_in_lanes(system, reciprocals, size, coefficients);
  V ssr = moment(triangle_of(size) + size);
  for (Index i = 0; i < size; ++i) {
    ssr = ssr - coefficients[i] * moment(triangle_of(size) + i);
    ssr = select(system[i * size + i] > smallest, ssr, V(kNotANumber));
  }
  return ssr;
}

/// The columns of a table with a row for each cell.
struct CellColumns {
  enum Single : Index { kFirst, kLast, kSquares, kReach, kLeverage, kSingles };

  explicit CellColumns(Index size)
      : own(guide + size), sums(own + triangle_of(size)), count(sums + triangle_of(size + 1)) {}

  Index guide = kSingles;
  Index own;   ///< The cell's moments, doubled off the diagonal.
  Index sums;  ///< The running ones, at the cell's inner edge.
  Index count;
};

/// The trace of M^-1 times the cell's moments, for the moments M of the rows [start, end).
double leverage_of(const RunningMoments& moments, const Candidates& cell, Index start, Index end) {
  const Index size = moments.size();
  std::vector<double> work(size * (size + 2));
  double* reciprocals = &work[size * size];
  double* column = reciprocals + size;
  const auto moment = [&](Index i) { return moments.at(end)[i] - moments.at(start)[i]; };
  if (std::isnan(solve_moments(size, moment, static_cast<double>(moments.rows().cols()),
                               work.data(), reciprocals, column)))
    return kNotANumber;
  double trace = 0;
  for (Index j = 0; j < size; ++j) {
    for (Index i = 0; i < size; ++i) {
      const Index at = triangle_of(std::max(i, j)) + std::min(i, j);
      column[i] = moments.at(cell.last)[at] - moments.at(cell.first)[at];
    }
    solve_in_lanes(work.data(), reciprocals, size, column);
    trace += column[j];
  }
  return std::max(trace, 0.0);
}

/// For regimes that start in the cells, or that end in them. `inner` rows are sure to lie between.
Matrix cell_table(const RunningMoments& moments, const std::vector<Candidates>& cells,
                  const std::vector<Index>& guide, bool starts, Index inner) {
  const Index size = moments.size();
  const Index nobs = moments.rows().cols();
  const CellColumns columns(size);
  Matrix coefficients = Matrix::Zero(size, static_cast<Index>(guide.size()) + 1);
  for (std::size_t i = 0; i <= guide.size(); ++i) {
    auto own = coefficients.col(static_cast<Index>(i));
    if (std::isnan(
            moments.fit(i == 0 ? 0 : guide[i - 1], i < guide.size() ? guide[i] : nobs, own.data())))
      own.setZero();
  }
  Matrix table = Matrix::Zero(static_cast<Index>(cells.size()) + kLanes, columns.count);
  RecursiveFit fit(size);
  Vector values(size + 1);
  for (Index c = 0; c < static_cast<Index>(cells.size()); ++c) {
    const Candidates& cell = cells[c];
    const auto own =
        coefficients.col(std::upper_bound(guide.begin(), guide.end(), cell.first) - guide.begin());
    auto row = table.row(c);
    double squares = 0;
    double gain = 0;
    fit.reset();
    for (Index i = 0; i < cell.last - cell.first; ++i) {
      values = moments.rows().col(starts ? cell.last - 1 - i : cell.first + i);
      values[size] -= values.head(size).dot(own);
      squares += square(values[size]);
      fit.add(values.data());
      gain = std::max(gain, squares - fit.ssr());
    }
    const Index edge = starts ? cell.last : cell.first;
    const Index other = std::clamp<Index>(starts ? edge + inner : edge - inner, 0, nobs);
    const double leverage = cell.count() == 1 ? 0
                                              : leverage_of(moments, cell, std::min(edge, other),
                                                            std::max(edge, other));
    row.head(CellColumns::kSingles) << static_cast<double>(cell.first),
        static_cast<double>(cell.last), squares, std::sqrt(gain), std::sqrt(leverage);
    row.segment(columns.guide, size) = own;
    for (Index i = 0, at = 0; i <= size; ++i) {
      for (Index j = 0; j <= i; ++j, ++at) {
        row[columns.sums + at] = moments.at(edge)[at];
        if (i == size) continue;
        row[columns.own + at] =
            (i == j ? 1 : 2) * (moments.at(cell.last)[at] - moments.at(cell.first)[at]);
      }
    }
  }
  return table;
}

/// The most that a cell's part can gain under `coefficients`. `cell(column)` reads its table.
template <class Cell>
STRUCTBREAK_INLINE Lanes cell_gain(Index size, const CellColumns& columns, const Cell& cell,
                                   const Lanes* coefficients, Lanes* gaps) {
  Lanes distance = 0.0;
  for (Index i = 0, at = columns.own; i < size; ++i) {
    gaps[i] = coefficients[i] - cell(columns.guide + i);
    Lanes sum = 0.0;
    for (Index j = 0; j <= i; ++j) sum += cell(at++) * gaps[j];
    distance += sum * gaps[i];
  }
  const Lanes reach = cell(CellColumns::kReach);
  distance = lane_min(lane_sqrt(lane_max(distance, 0.0)), reach);
  return distance * (2 * reach - distance);
}

}  // namespace

RunningMoments::RunningMoments(const Matrix& rows)
    : rows_(rows), sums_(triangle_of(rows.rows()), rows.cols() + 1) {
  sums_.col(0).setZero();
  for (Index t = 0; t < rows.cols(); ++t) {
    for (Index i = 0, at = 0; i < rows.rows(); ++i) {
      for (Index j = 0; j <= i; ++j, ++at)
        sums_(at, t + 1) = sums_(at, t) + rows(i, t) * rows(j, t);
    }
  }
}

double RunningMoments::fit(Index start, Index end, double* coefficients) const {
  std::array<double, kMostBoundedTerms*(kMostBoundedTerms + 2)> work;
  double* reciprocals = &work[size() * size()];
  return solve_moments(
      size(), [&](Index i) { return at(end)[i] - at(start)[i]; }, static_cast<double>(rows_.cols()),
      work.data(), reciprocals, coefficients != nullptr ? coefficients : reciprocals + size());
}

Matrix regime_bounds(const RunningMoments& moments, const std::vector<Candidates>& cells,
                     const std::vector<Index>& guide, Index min_size,
                     const Simulation& simulation) {
  const Index size = moments.size();
  const auto count = static_cast<Index>(cells.size());
  Index widest = 0;
  for (const Candidates& cell : cells) widest = std::max(widest, cell.count());
  const Matrix starts = cell_table(moments, cells, guide, true, min_size - 2 * widest);
  const Matrix ends = cell_table(moments, cells, guide, false, min_size - 2 * widest);
  const CellColumns columns(size);
  Matrix bounds = Matrix::Constant(count + kLanes, count, kInfinity);
  std::vector<Lanes> work(size * (size + 2));
  ProgressMeter meter(simulation, count);
  for (Index a = 0, first = 0; a < count; ++a, meter.advance(1)) {
    while (first < count && cells[first].last - cells[a].first < min_size) ++first;
    vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
      Lanes* reciprocals = &work[size * size];
      Lanes* coefficients = reciprocals + size;
      const auto start = [&](Index column)
                             STRUCTBREAK_INLINE_LAMBDA { return Lanes(starts(a, column)); };
      for (Index b = first; b < count; b += kLanes) {
        const auto end = [&](Index column)
                             STRUCTBREAK_INLINE_LAMBDA { return Lanes::load(&ends(b, column)); };
        const auto moment = [&](Index i) STRUCTBREAK_INLINE_LAMBDA {
          return end(columns.sums + i) - start(columns.sums + i);
        };
        const Lanes ssr = solve_moments(size, moment, static_cast<double>(moments.rows().cols()),
                                        work.data(), reciprocals, coefficients);
        const Lanes early = start(CellColumns::kReach);
        const Lanes late = end(CellColumns::kReach);
        const Lanes pull =
            early * start(CellColumns::kLeverage) + late * end(CellColumns::kLeverage);
        const Lanes gains = cell_gain(size, columns, start, coefficients, reciprocals) +
                            cell_gain(size, columns, end, coefficients, reciprocals) + pull * pull;
        // Both fall back on their second argument where the first is NaN.
        const Lanes loss = lane_min(gains + 0.0 * ssr, early * early + late * late);
        (lane_max(ssr, 0.0) + end(CellColumns::kSquares) - loss).store(&bounds(b, a));
      }
    });
  }
  return bounds;
}

}  // namespace structbreak
