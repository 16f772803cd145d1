#include "panel/segment_table.hpp"

#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

namespace structbreak {
namespace {

/// Rotates `row` into the first `pivots` rows of a triangle of `width` columns. What a pivot that
/// is still empty would take from rounding error alone is left out.
void rotate_into(double* triangle, Index pivots, Index width, double* row) {
  constexpr double kRounding = 1e-12;
  for (Index i = 0; i < pivots; ++i) {
    double* held = triangle + i * width;
    if (row[i] == 0 || (held[i] == 0 && std::abs(row[i]) < kRounding)) continue;
    const double length = std::sqrt(square(held[i]) + square(row[i]));
    const double cosine = held[i] / length;
    const double sine = row[i] / length;
    held[i] = length;
    for (Index j = i + 1; j < width; ++j) {
      const double above = held[j];
      held[j] = cosine * above + sine * row[j];
      row[j] = cosine * row[j] - sine * above;
    }
  }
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
  const Matrix terms = panel.unit_terms().transpose();
  const Index own = terms.rows();
  const Index width = own + panel.breaking + 1;
  std::vector<Matrix> variables;
  for (const Matrix& regressor : panel.x) variables.push_back(panel.centred(regressor));
  variables.push_back(panel.centred(panel.y));
  SegmentTable table(shape);
  parallel_for(shape.nobs - shape.min_size + 1, simulation, [&]() -> Task {
    return [&](Index start) {
      if (start > 0 && start < shape.min_size) return;
      Matrix units = Matrix::Zero(own * width, panel.units());
      Vector pooled = Vector::Zero(panel.breaking * (panel.breaking + 1));
      Vector row(width);
      double ssr = 0;
      for (Index t = start; t < shape.nobs; ++t) {
        for (Index unit = 0; unit < panel.units(); ++unit) {
          if (panel.seen(t, unit) == 0) continue;
          row.head(own) = terms.col(t);
          for (Index j = own; j < width; ++j) row[j] = variables[j - own](t, unit);
          rotate_into(units.col(unit).data(), own, width, row.data());
          rotate_into(pooled.data(), panel.breaking, panel.breaking + 1, &row[own]);
          ssr += square(row[width - 1]);
        }
        if (shape.breaks >= 2 || start == 0 || t + 1 == shape.nobs) table.gain(start, t + 1) = -ssr;
      }
    };
  });
  table.solve();
  return table;
}

}  // namespace structbreak
