#pragma once
#include "structbreak/types.hpp"

namespace structbreak {

/// One variable of a balanced panel, a row for each period and a column for each unit. It borrows
/// the caller's memory, in any layout.
struct PanelView {
  PanelView(const double* values, Index period_count, Index unit_count, Index period_step,
            Index unit_step)
      : data(values),
        periods(period_count),
        units(unit_count),
        period_stride(period_step),
        unit_stride(unit_step) {}

  /// From a matrix, map or block, row-major or column-major.
  template <class Derived>
  // NOLINTNEXTLINE(google-explicit-constructor): a matrix is a panel.
  PanelView(const Eigen::DenseBase<Derived>& matrix)
      : PanelView(matrix.derived().data(), matrix.rows(), matrix.cols(),
                  matrix.derived().rowStride(), matrix.derived().colStride()) {}

  [[nodiscard]] double operator()(Index period, Index unit) const {
    return data[period * period_stride + unit * unit_stride];
  }

  const double* data;
  Index periods;
  Index units;
  Index period_stride;
  Index unit_stride;
};

}  // namespace structbreak
