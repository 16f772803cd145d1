#include "panel/segment_table.hpp"

#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/lanes.hpp"
#include "numeric/parallel.hpp"

namespace structbreak {
namespace {

/// Rotates `row` into the first `pivots` rows of a triangle of `width` columns. What a pivot that
/// is still empty would take from rounding error alone is left out.
STRUCTBREAK_INLINE void rotate_into(Lanes* triangle, Index pivots, Index width, Lanes* row) {
  constexpr double kRounding = 1e-12;
  for (Index i = 0; i < pivots; ++i) {
    Lanes* held = triangle + i * width;
    const Mask is_idle = (held[i] == 0.0) & (lane_max(row[i], -row[i]) < kRounding);
    const Lanes length = select(is_idle, 1.0, lane_sqrt(held[i] * held[i] + row[i] * row[i]));
    const Lanes inverse = 1.0 / length;
    const Lanes cosine = select(is_idle, 1.0, held[i] * inverse);
    const Lanes sine = select(is_idle, 0.0, row[i] * inverse);
    held[i] = select(is_idle, 0.0, length);
    for (Index j = i + 1; j < width; ++j) {
      const Lanes above = held[j];
      held[j] = cosine * above + sine * row[j];
      row[j] = cosine * row[j] - sine * above;
    }
  }
}

/// Least squares on the segments from four starts, one in each lane, as they grow by periods.
class GrowingSegments {
 public:
  GrowingSegments(const PooledPanel& panel, const Lanes& starts)
      : starts_(starts),
        own_(static_cast<Index>(panel.averaged.size()) + 1),
        slopes_(panel.breaking),
        units_(own_ * (own_ + slopes_ + 1) * panel.units(), 0.0),
        pooled_(slopes_ * (slopes_ + 1), 0.0),
        row_(own_ + slopes_ + 1, 0.0) {}

  /// `cells` has a column for each unit: its own terms, x and y, or zeros if it is not seen.
  void add(Index period, const Matrix& cells) {
    const Index width = cells.rows();
    const Index units = cells.cols();
    const double* cell = cells.data();
    vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
      const Mask has_begun = starts_ <= static_cast<double>(period);
      Lanes* row = row_.data();
      for (Index unit = 0; unit < units; ++unit) {
        for (Index j = 0; j < width; ++j) row[j] = select(has_begun, cell[unit * width + j], 0.0);
        rotate_into(&units_[unit * own_ * width], own_, width, row);
        rotate_into(pooled_.data(), slopes_, slopes_ + 1, row + own_);
        ssr_ += row[width - 1] * row[width - 1];
      }
    });
  }

  [[nodiscard]] double ssr(Index lane) const { return ssr_[lane]; }

 private:
  Lanes starts_;
  Lanes ssr_ = 0.0;
  Index own_;
  Index slopes_;
  std::vector<Lanes> units_;
  std::vector<Lanes> pooled_;
  std::vector<Lanes> row_;
};

std::vector<Matrix> cells_by_period(const PooledPanel& panel) {
  const Matrix terms = panel.unit_terms();
  const Index own = terms.cols();
  std::vector<Matrix> cells(panel.periods(), Matrix(own + panel.breaking + 1, panel.units()));
  for (Index j = 0; j <= panel.breaking; ++j) {
    const Matrix values = panel.centred(j < panel.breaking ? panel.x[j] : panel.y);
    for (Index t = 0; t < panel.periods(); ++t)
      cells[t].row(own + j) = values.row(t).cwiseProduct(panel.seen.row(t));
  }
  for (Index t = 0; t < panel.periods(); ++t)
    cells[t].topRows(own) = terms.row(t).transpose() * panel.seen.row(t);
  return cells;
}

}  // namespace

SegmentTable::SegmentTable(const PartitionShape& shape)
    : shape_(shape),
      gains_(Vector::Zero((shape.nobs + 1) * (shape.breaks >= 2 ? shape.nobs + 1 : 2))),
      best_(Matrix::Zero(shape.nobs + 1, shape.breaks + 1)),
      totals_(Vector::Zero(shape.breaks + 1)) {}

void SegmentTable::solve() {
  const Index size = shape_.min_size;
  const Index last = shape_.nobs - size;
  const auto best_to = [&](Index end, Index breaks) {
    const Index count = end - size - breaks * size + 1;
    return (best_.col(breaks - 1).segment(breaks * size, count) +
            gains_.segment(slot(breaks * size, end), count))
        .maxCoeff();
  };
  for (Index end = size; end <= last; ++end) best_(end, 0) = gain(0, end);
  for (Index breaks = 1; breaks <= shape_.breaks; ++breaks) {
    totals_[breaks] = best_to(shape_.nobs, breaks);
    if (breaks == shape_.breaks) break;
    for (Index end = (breaks + 1) * size; end <= last; ++end)
      best_(end, breaks) = best_to(end, breaks);
  }
}

std::vector<Index> SegmentTable::dates(Index breaks) const {
  std::vector<Index> found(breaks);
  double target = totals_[breaks];
  for (Index end = shape_.nobs; breaks > 0; --breaks) {
    Index start = breaks * shape_.min_size;
    const double enough = target - 1e-12 * std::abs(target);
    while (start < end - shape_.min_size && best_(start, breaks - 1) + gain(start, end) < enough) {
      ++start;
    }
    end = found[breaks - 1] = start;
    target = best_(start, breaks - 1);
  }
  return found;
}

SegmentTable separate_regimes(const PooledPanel& panel, const PartitionShape& shape,
                              const Simulation& simulation) {
  const std::vector<Matrix> cells = cells_by_period(panel);
  std::vector<Index> starts{0};
  for (Index t = shape.min_size; t <= shape.nobs - shape.min_size; ++t) starts.push_back(t);
  starts.resize(padded(static_cast<Index>(starts.size())), starts.back());
  SegmentTable table(shape);
  parallel_for(static_cast<Index>(starts.size()) / kLanes, simulation, [&]() -> Task {
    return [&](Index group) {
      const Index* start = &starts[group * kLanes];
      Lanes first = 0.0;
      for (Index lane = 0; lane < kLanes; ++lane) first.set(lane, static_cast<double>(start[lane]));
      GrowingSegments segments(panel, first);
      for (Index t = start[0]; t < shape.nobs; ++t) {
        segments.add(t, cells[t]);
        for (Index lane = 0; lane < kLanes && start[lane] <= t; ++lane) {
          if (shape.breaks >= 2 || start[lane] == 0 || t + 1 == shape.nobs)
            table.gain(start[lane], t + 1) = -segments.ssr(lane);
        }
      }
    };
  });
  table.solve();
  return table;
}

}  // namespace structbreak
