#pragma once
// The one-break fit of many series on the same regressors.
#include <vector>

#include "fitting/design.hpp"
#include "numeric/candidates.hpp"
#include "structbreak/simulation.hpp"

namespace structbreak {

/// At each date, the parameters of a `SplitFit` are a matrix times the breaking terms' scores
/// before that date, once y has lost its whole-sample fit. This holds those matrices.
class SplitMaps {
 public:
  /// `design` must outlive this object.
  SplitMaps(const Design& design, const Candidates& dates, const Simulation& simulation);

  [[nodiscard]] const Design& design() const { return design_; }
  [[nodiscard]] const Candidates& dates() const { return dates_; }
  [[nodiscard]] Index parameters() const { return design_.size() + design_.breaking(); }

  /// Parameters x breaking terms, by columns.
  [[nodiscard]] const double* at(Index date) const {
    return maps_.data() + (date - dates_.first) * maps_.rows();
  }

 private:
  const Design& design_;
  Candidates dates_;
  Matrix maps_;
};

/// Fits one series after another, for one thread.
class SplitDraw {
 public:
  explicit SplitDraw(const SplitMaps& maps);

  /// Takes the whole-sample fit out of y, fits every date, and returns the residuals at the best.
  const Vector& fit(Vector& y);

  [[nodiscard]] const double* parameters_at(Index date) const {
    return parameters_.data() + (date - maps_.dates().first) * parameters_.rows();
  }

 private:
  const SplitMaps& maps_;
  Matrix parameters_;
  Vector scores_;
  Vector residuals_;
};

}  // namespace structbreak
