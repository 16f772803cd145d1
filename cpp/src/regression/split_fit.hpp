#pragma once
#include <vector>

#include "numeric/candidates.hpp"
#include "numeric/recursive_fit.hpp"
#include "regression/design.hpp"
#include "structbreak/simulation.hpp"

namespace structbreak {

/// The fit of all terms on the rows of one regime.
class RegimeFit {
 public:
  explicit RegimeFit(const Design& design)
      : design_(&design), fit_(design.size()), row_(design.size() + 1) {}

  void add(Index row) {
    design_->load_row(row, row_.data());
    fit_.add(row_.data());
  }

  [[nodiscard]] const RecursiveFit& fit() const { return fit_; }

 private:
  const Design* design_;
  RecursiveFit fit_;
  std::vector<double> row_;
};

/// The regression with a break at one date, on the design's basis. Its parameters are the breaking
/// terms before the date, the same after it, and the fixed terms; W is its regressor matrix.
class SplitFit {
 public:
  explicit SplitFit(const Design& design);

  /// Joins the regimes' triangles. @throws InputError if W is rank-deficient.
  void solve(Index break_index, const RecursiveFit& early, const RecursiveFit& late);

  /// The same, from the rows.
  void solve(Index break_index);

  [[nodiscard]] Index break_index() const { return break_index_; }
  [[nodiscard]] double ssr() const { return ssr_; }
  [[nodiscard]] const Vector& parameters() const { return parameters_; }

  /// The place among the parameters of a term's coefficient in regime 0 or 1.
  [[nodiscard]] Index place(Index term, Index regime) const {
    return regime == 0 && term < design_.breaking() ? term : term + design_.breaking();
  }

  /// Of a matrix with a row for each parameter, the rows that apply in a regime.
  [[nodiscard]] Matrix rows_of(const MatrixView& by_parameter, Index regime) const;

  /// Replaces each column by (W'W)^-1 times it.
  void apply_inverse(Matrix& columns) const;

  [[nodiscard]] Vector residuals() const;

  /// W times `directions`, each row multiplied by its residual.
  [[nodiscard]] Matrix scores(const Matrix& directions, const Vector& residuals) const;

 private:
  [[nodiscard]] Matrix fitted(const MatrixView& by_parameter) const;
  void check_rank() const;

  const Design& design_;
  Index break_index_ = 0;
  RecursiveFit shared_;  // The fixed terms, once the breaking ones are taken out.
  std::vector<double> row_;
  Matrix lower_;  // L L' = W'W.
  Vector parameters_;
  double ssr_ = 0;
};

/// The residual sum of squares with a break at each date, in O(T) time.
Vector split_ssr(const Design& design, const Candidates& dates, const Simulation& simulation);

}  // namespace structbreak
