#pragma once
#include <optional>
#include <string>
#include <vector>

#include "numeric/orthogonal_basis.hpp"
#include "structbreak/regressors.hpp"

namespace structbreak {

/// The square roots of `weights`. @throws InputError unless there are `nobs`, all positive.
Vector weight_roots(const Vector& weights, Index nobs);

/// A checked regression with its whole-sample fit. Terms are the breaking ones, then the fixed.
///
/// No statistic changes when the regressors are replaced by `basis()` and y by `residuals`, and the
/// methods work on those: they are of order 1 whatever the data's levels and units.
class Design {
 public:
  /// @throws InputError for values that are not finite, unequal lengths, no breaking term, too few
  /// observations, collinear regressors, a constant y or an exact fit (unless `exact_allowed`).
  Design(const VectorView& y, const Regressors& x, bool exact_allowed = false);

  /// For a bootstrap's draw, which is not weighted again. @throws InputError as the constructor
  /// does.
  void replace_y(const VectorView& y) { fit(y, false); }

  [[nodiscard]] Index nobs() const { return residuals_.size(); }
  [[nodiscard]] Index size() const { return static_cast<Index>(column_scales_.size()); }
  [[nodiscard]] Index breaking() const { return breaking_; }
  [[nodiscard]] Index fixed() const { return size() - breaking_; }

  /// The term that is constant, whether it was added or given.
  [[nodiscard]] std::optional<Index> constant() const { return constant_; }

  [[nodiscard]] bool is_weighted() const { return roots_.size() > 0; }

  /// Whether a constant is the only term.
  [[nodiscard]] bool is_mean() const { return size() == 1 && constant_; }

  /// The regressors as given, each divided by `column_scale`, a power of two.
  [[nodiscard]] const Matrix& columns() const { return is_plain_mean_ ? basis() : columns_; }
  [[nodiscard]] double column_scale(Index term) const { return column_scales_[term]; }

  /// Orthogonal columns with mean square 1. The first j span the first j terms.
  [[nodiscard]] const Matrix& basis() const { return orthogonal_.basis; }

  /// The whole-sample residuals, divided by `residual_scale`, a power of two near their size.
  [[nodiscard]] const Vector& residuals() const { return residuals_; }
  [[nodiscard]] double ssr() const { return ssr_; }  ///< Their sum of squares.
  [[nodiscard]] double residual_scale() const { return residual_scale_; }

  /// Replaces any series by its whole-sample residuals.
  void remove_fit(Vector& y) const { orthogonal_.remove_from(y); }

  /// Writes row t of (basis, residuals) to `row`, as `RecursiveFit` takes it.
  void load_row(Index t, double* row) const {
    for (Index j = 0; j < size(); ++j) row[j] = basis()(t, j);
    row[size()] = residuals_[t];
  }

  /// Whether a sum of squares in the units of `residuals` is only rounding error.
  [[nodiscard]] bool is_exact(double ssr) const { return ssr <= exact_ssr_; }

  /// Upper triangular: it turns coefficients on `basis` into coefficients on `columns`.
  [[nodiscard]] const Matrix& to_columns() const { return to_columns_; }

  /// Turns a coefficient of `residuals` on `columns`, or its standard error, into the user's units.
  [[nodiscard]] double unit(Index term) const { return residual_scale_ / column_scales_[term]; }

  /// The user's coefficients for a fit of `residuals` on `basis`; zeros give the whole-sample fit.
  [[nodiscard]] Vector coefficients(const VectorView& on_basis) const;

  [[nodiscard]] Terms terms() const;

  /// "the constant" or the regressor's mark, for messages.
  [[nodiscard]] std::string name(Index term) const;

  /// The user's column behind a term; nothing for the added constant.
  [[nodiscard]] std::optional<Index> regressor(Index term) const;

  /// Throws the error for a term that depends on earlier ones within the rows [start, end).
  [[noreturn]] void fail_collinear_within(Index term, Index start, Index end) const;

  /// Notes any regressor that trends, since the null laws assume that none does.
  void note_trends(std::vector<std::string>& notes) const;

 private:
  Matrix scaled_columns(const Regressors& x, Index nobs);
  void fit(const VectorView& y, bool exact_allowed);

  Index breaking_;
  Vector roots_;  // Of the weights.
  std::optional<Index> added_constant_;
  std::optional<Index> constant_;
  std::vector<double> column_scales_;
  bool is_plain_mean_;  // Then the basis is the one column, which is not kept twice.
  Matrix columns_;
  OrthogonalBasis orthogonal_;
  Matrix to_columns_;
  Vector residuals_;
  Vector whole_sample_;
  double residual_scale_ = 1;
  double ssr_ = 0;
  double exact_ssr_ = 0;
};

}  // namespace structbreak
