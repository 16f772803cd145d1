#include "regression/split_fit.hpp"

#include <cmath>

#include "numeric/cholesky.hpp"
#include "numeric/messages.hpp"
#include "numeric/products.hpp"
#include "regression/splits.hpp"

namespace structbreak {

SplitFit::SplitFit(const Design& design)
    : design_(design),
      shared_(design.fixed()),
      row_(design.fixed() + 1),
      lower_(Matrix::Zero(design.size() + design.breaking(), design.size() + design.breaking())),
      parameters_(lower_.rows()) {}

void SplitFit::solve(Index break_index, const RecursiveFit& early, const RecursiveFit& late) {
  const Index breaking = design_.breaking();
  const Index size = design_.size();
  break_index_ = break_index;
  shared_.reset();
  for (Index regime = 0; regime < 2; ++regime) {
    const RecursiveFit& fit = regime == 0 ? early : late;
    for (Index i = 0; i < breaking; ++i) {
      for (Index j = i; j < size; ++j) lower_(place(j, regime), place(i, regime)) = fit.at(i, j);
      parameters_[place(i, regime)] = fit.at(i, size);
    }
    for (Index i = breaking; i < size; ++i) {
      for (Index j = breaking; j <= size; ++j) row_[j - breaking] = fit.at(i, j);
      shared_.add(row_.data());
    }
  }
  const Index offset = 2 * breaking;
  for (Index i = 0; i < design_.fixed(); ++i) {
    for (Index j = i; j < design_.fixed(); ++j) lower_(offset + j, offset + i) = shared_.at(i, j);
    parameters_[offset + i] = shared_.at(i, design_.fixed());
  }
  check_rank();
  solve_lower_transposed(lower_, parameters_.data());
  ssr_ = early.ssr() + late.ssr() + shared_.ssr();
}

void SplitFit::solve(Index break_index) {
  RegimeFit early(design_);
  RegimeFit late(design_);
  for (Index t = 0; t < design_.nobs(); ++t) (t < break_index ? early : late).add(t);
  solve(break_index, early.fit(), late.fit());
}

void SplitFit::check_rank() const {
  const Index breaking = design_.breaking();
  const double shortest = kCollinear * std::sqrt(static_cast<double>(design_.nobs()));
  for (Index i = 0; i < lower_.rows(); ++i) {
    if (lower_(i, i) > shortest) continue;
    if (i < breaking) design_.fail_collinear_within(i, 0, break_index_);
    if (i < 2 * breaking) design_.fail_collinear_within(i - breaking, break_index_, design_.nobs());
    fail("With a break after ", Observation{break_index_ - 1}, ", ", design_.name(i - breaking),
         " is a linear combination of the other terms, as a step dummy at that date is of a "
         "breaking constant. Leave it out, hold the constant fixed too, or trim that date away.");
  }
}

Matrix SplitFit::rows_of(const MatrixView& by_parameter, Index regime) const {
  Matrix rows(design_.size(), by_parameter.cols());
  for (Index term = 0; term < design_.size(); ++term) {
    rows.row(term) = by_parameter.row(place(term, regime));
  }
  return rows;
}

void SplitFit::apply_inverse(Matrix& columns) const {
  for (Index j = 0; j < columns.cols(); ++j) {
    solve_lower(lower_, columns.col(j).data());
    solve_lower_transposed(lower_, columns.col(j).data());
  }
}

Matrix SplitFit::fitted(const MatrixView& by_parameter) const {
  const Index later = design_.nobs() - break_index_;
  Matrix values(design_.nobs(), by_parameter.cols());
  values.topRows(break_index_) =
      product(design_.basis().topRows(break_index_), rows_of(by_parameter, 0));
  values.bottomRows(later) = product(design_.basis().bottomRows(later), rows_of(by_parameter, 1));
  return values;
}

Vector SplitFit::residuals() const { return design_.residuals() - fitted(parameters_); }

Matrix SplitFit::scores(const Matrix& directions, const Vector& residuals) const {
  Matrix values = fitted(directions);
  for (Index j = 0; j < values.cols(); ++j) values.col(j).array() *= residuals.array();
  return values;
}

Vector split_ssr(const Design& design, const Candidates& dates, const Simulation& simulation) {
  Vector ssr(dates.count());
  scan_splits(design.nobs(), dates, RegimeFit(design), RegimeFit(design), simulation, [&] {
    return [&, fit = SplitFit(design)](Index k, const RegimeFit& early,
                                       const RegimeFit& late) mutable {
      fit.solve(k, early.fit(), late.fit());
      ssr[k - dates.first] = fit.ssr();
    };
  });
  return ssr;
}

}  // namespace structbreak
