// Branch and bound over cells of dates. In each round, a dynamic programme over the cells gives a
// lower bound on the SSR of any partition with a break in a given cell. A cell goes if, for every
// count, that exceeds the SSR of the best partition known. The others are cut finer.
#include "numeric/break_bounds.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/cell_bounds.hpp"
#include "numeric/constants.hpp"

namespace structbreak {
namespace {

class BoundedSearch {
 public:
  BoundedSearch(const Matrix& rows, const PartitionShape& shape, const Simulation& simulation)
      : moments_(rows),
        shape_(shape),
        simulation_(simulation),
        margin_(1e-8 * rows.bottomRows(1).squaredNorm()),
        known_(shape.breaks + 1, {{}, kInfinity}) {}

  std::vector<Index> run() {
    constexpr Index kMostCells = 3000;
    constexpr Index kCuts = 4;
    const auto [nobs, most, min_size] = shape_;
    Index width = min_size / 16;
    std::vector<Candidates> cells;
    for (Index date = min_size; date <= nobs - min_size; date += width)
      cells.push_back({date, date});
    survivors(cells, width);
    cells = {{min_size, nobs - min_size}};
    for (double grading = 0.5; width > 0; width /= kCuts, grading /= 2) {
      choose_guide();
      std::vector<Candidates> finer;
      for (const Candidates& cell : cells) cut(cell, width, grading, finer);
      Index dates = 0;
      for (const Candidates& cell : cells) dates += cell.count();
      // A pair of cells costs about as much as a row in the sweeps of eight dates.
      const auto count = static_cast<Index>(finer.size());
      if (count > kMostCells || 8 * count * count + 60 * nobs > dates * nobs) break;
      cells = survivors(finer, width);
    }
    std::vector<Index> dates;
    for (const Candidates& cell : cells) {
      for (Index date = cell.first; date <= cell.last; ++date) dates.push_back(date);
    }
    return dates;
  }

 private:
  /// The known partition that BIC prefers.
  void choose_guide() {
    const auto nobs = static_cast<double>(shape_.nobs);
    const double price = static_cast<double>(moments_.size() + 1) * std::log(nobs) / nobs;
    double least = kInfinity;
    for (const Partition& partition : known_) {
      const double criterion =
          std::log(partition.ssr + margin_) + price * static_cast<double>(partition.breaks.size());
      if (!(criterion < least)) continue;
      least = criterion;
      guide_ = partition.breaks;
    }
  }

  /// Near a real break the bounds are loose, so cells there shrink with their distance from it.
  void cut(const Candidates& cell, Index width, double grading,
           std::vector<Candidates>& finer) const {
    auto widest = static_cast<double>(width);
    for (const Index date : guide_) {
      widest = std::min(
          widest, grading * static_cast<double>(std::max(cell.first - date, date - cell.last)));
    }
    if (static_cast<double>(cell.count()) <= std::max(widest, 1.0)) return finer.push_back(cell);
    const Index middle = cell.first + cell.count() / 2;
    cut({cell.first, middle - 1}, width, grading, finer);
    cut({middle, cell.last}, width, grading, finer);
  }

  /// Moves each date to its best place within `reach`, and keeps the partition if it is the best.
  void consider(std::vector<Index> edges, Index reach) {
    const auto count = static_cast<Index>(edges.size()) - 2;
    const Index gap = shape_.min_size;
    for (Index i = 1; i <= count; ++i) edges[i] = std::max(edges[i], edges[i - 1] + gap);
    for (Index i = count; i >= 1; --i) edges[i] = std::min(edges[i], edges[i + 1] - gap);
    for (Index i = 1; i <= count; ++i) {
      const Index last = std::min(edges[i] + reach, edges[i + 1] - gap);
      double least = kInfinity;
      for (Index date = std::max(edges[i] - reach, edges[i - 1] + gap); date <= last; ++date) {
        const double ssr = moments_.fit(edges[i - 1], date) + moments_.fit(date, edges[i + 1]);
        if (!(ssr < least)) continue;
        least = ssr;
        edges[i] = date;
      }
    }
    double ssr = 0;
    for (Index i = 0; i <= count; ++i) ssr += moments_.fit(edges[i], edges[i + 1]);
    if (ssr < known_[count].ssr) known_[count] = {{edges.begin() + 1, edges.end() - 1}, ssr};
  }

  std::vector<Candidates> survivors(std::vector<Candidates> cells, Index width) {
    const Index most = shape_.breaks;
    cells.insert(cells.begin(), {0, 0});
    cells.push_back({shape_.nobs, shape_.nobs});
    const auto count = static_cast<Index>(cells.size());
    const Matrix table = regime_bounds(moments_, cells, guide_, shape_.min_size, simulation_);
    const auto bounds = table.topRows(count);
    // Column k is for k further breaks before a cell, or after it.
    Matrix before = Matrix::Constant(count, most, kInfinity);
    Matrix after = before;
    before.col(0) = bounds.col(0);
    after.col(0) = bounds.row(count - 1);
    for (Index a = 1, b = count - 2; b >= 1; ++a, --b) {
      for (Index k = 1; k < most; ++k) {
        auto later = before.col(k).tail(count - a);
        later = later.array().min(bounds.col(a).tail(count - a).array() + before(a, k - 1));
        after(b, k) = (bounds.col(b) + after.col(k - 1)).tail(count - b).minCoeff();
      }
    }
    Vector excess = Vector::Constant(count, kInfinity);
    for (Index breaks = 0; breaks <= most; ++breaks) {
      std::vector<Index> edges{0};
      for (Index k = breaks - 1, cell = 0; k >= 0; --k) {
        (bounds.col(cell) + after.col(k)).minCoeff(&cell);
        edges.push_back(cells[cell].first);
      }
      edges.push_back(shape_.nobs);
      consider(std::move(edges), width);
      if (breaks < 2) continue;
      const double bar = std::min(known_[breaks].ssr + margin_, 1e300);
      for (Index k = 0; k < breaks; ++k)
        excess = excess.array().min((before.col(k) + after.col(breaks - 1 - k)).array() - bar);
    }
    std::vector<Candidates> kept;
    for (Index cell = 1; cell + 1 < count; ++cell) {
      if (excess[cell] <= 0) kept.push_back(cells[cell]);
    }
    return kept;
  }

  RunningMoments moments_;
  PartitionShape shape_;
  const Simulation& simulation_;
  double margin_;                 // For the rounding error of the moments.
  std::vector<Partition> known_;  // The best so far, by count.
  std::vector<Index> guide_;
};

}  // namespace

std::optional<std::vector<Index>> possible_dates(const Matrix& rows, const PartitionShape& shape,
                                                 const Simulation& simulation) {
  constexpr Index kShortestSample = 1500;
  constexpr Index kMostRegimes = 64;
  constexpr Index kMostSums = 100'000'000;
  if (shape.nobs < kShortestSample || shape.nobs > kMostRegimes * shape.min_size ||
      rows.rows() > kMostBoundedTerms + 1 || rows.size() * (rows.rows() + 1) / 2 > kMostSums)
    return std::nullopt;
  std::vector<Index> dates = BoundedSearch(rows, shape, simulation).run();
  // The full search has all the threads.
  if (2 * static_cast<Index>(dates.size()) > shape.nobs - 2 * shape.min_size) return std::nullopt;
  return dates;
}

}  // namespace structbreak
