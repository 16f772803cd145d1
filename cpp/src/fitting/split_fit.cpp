// Least squares with breaks at given dates: Cho and Vogelsang (2017, eq. 1), with any number of
// regimes and with fixed terms. A regime enters only through the triangular factor of its rows.
// Breaking terms of different regimes are orthogonal, so their rows of each triangle are already
// rows of the factor of W'W. The other rows hold only the fixed terms and y, and are rotated into
// one more triangle, `shared_`. The SSR is the regimes' own plus that of `shared_`, so joining the
// regimes takes a time that does not depend on T.
// With L = `lower_`, `parameters_` holds L^-1 W'y until `finish` solves for the coefficients.
#include "fitting/split_fit.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/splits.hpp"
#include "numeric/messages.hpp"
#include "numeric/products.hpp"

namespace structbreak {

SplitFit::SplitFit(const Design& design, Index breaks, Deficiency deficiency)
    : design_(design),
      breaks_(breaks),
      deficiency_(deficiency),
      edges_(breaks + 2, 0),
      shared_(design.fixed()),
      row_(design.fixed() + 1),
      parameters_(design.size() + breaks * design.breaking()) {
  lower_.setZero(design.size(), parameters_.size());
  edges_.back() = design.nobs();
}

void SplitFit::solve(Index break_index, const RecursiveFit& early, const RecursiveFit& late) {
  edges_[1] = break_index;
  take_regime(0, early);
  take_regime(1, late);
  finish();
}

void SplitFit::solve(const std::vector<Index>& breaks) {
  std::copy(breaks.begin(), breaks.end(), edges_.begin() + 1);
  for (Index regime = 0; regime <= breaks_; ++regime) {
    RegimeFit rows(design_);
    for (Index t = edges_[regime]; t < edges_[regime + 1]; ++t) rows.add(t);
    take_regime(regime, rows.fit());
  }
  finish();
}

void SplitFit::take_regime(Index regime, const RecursiveFit& fit) {
  const Index breaking = design_.breaking();
  const Index size = design_.size();
  if (regime == 0) {
    shared_.reset();
    ssr_ = 0;
  }
  for (Index i = 0; i < breaking; ++i) {
    for (Index j = i; j < size; ++j) lower_(j, place(i, regime)) = fit.at(i, j);
    parameters_[place(i, regime)] = fit.at(i, size);
  }
  for (Index i = breaking; i < size; ++i) {
    for (Index j = breaking; j <= size; ++j) row_[j - breaking] = fit.at(i, j);
    shared_.add(row_.data());
  }
  ssr_ += fit.ssr();
}

void SplitFit::finish() {
  const Index offset = (breaks_ + 1) * design_.breaking();
  for (Index i = 0; i < design_.fixed(); ++i) {
    for (Index j = i; j < design_.fixed(); ++j)
      lower_(design_.breaking() + j, offset + i) = shared_.at(i, j);
    parameters_[offset + i] = shared_.at(i, design_.fixed());
  }
  ssr_ += shared_.ssr();
  unidentified_.clear();
  const double shortest = kCollinear * std::sqrt(static_cast<double>(design_.nobs()));
  for (Index regime = 0; regime <= breaks_; ++regime) {
    for (Index term = 0; term < terms_of(regime); ++term) {
      const Index at = place(term, regime);
      double& pivot = lower_(term, at);
      if (pivot <= shortest && deficiency_ == Deficiency::kRefuse) fail_unidentified(at);
      if (pivot > 0) continue;
      // Its row of the triangle is empty, so a unit pivot sets it to 0 and leaves the rest alone.
      unidentified_.push_back(at);
      pivot = 1;
    }
  }
  solve_backward(parameters_.data(), 0, breaks_);
}

void SplitFit::solve_forward(double* x, Index first, Index last) const {
  const Index skipped = first * design_.breaking();
  for (Index regime = first; regime <= last; ++regime) {
    for (Index term = 0; term < terms_of(regime); ++term) {
      const double* column = lower_.col(place(term, regime)).data();
      const double solved = x[place(term, regime) - skipped] /= column[term];
      for (Index i = term + 1; i < design_.size(); ++i)
        x[place(i, regime) - skipped] -= solved * column[i];
    }
  }
}

void SplitFit::solve_backward(double* x, Index first, Index last) const {
  const Index skipped = first * design_.breaking();
  for (Index regime = last; regime >= first; --regime) {
    for (Index term = terms_of(regime) - 1; term >= 0; --term) {
      const double* column = lower_.col(place(term, regime)).data();
      double& own = x[place(term, regime) - skipped];
      for (Index i = term + 1; i < design_.size(); ++i)
        own -= column[i] * x[place(i, regime) - skipped];
      own /= column[term];
    }
  }
}

void SplitFit::fail_unidentified(Index place) const {
  const Index breaking = design_.breaking();
  if (const Index regime = place / breaking; regime <= breaks_) {
    design_.fail_collinear_within(place % breaking, edges_[regime], edges_[regime + 1]);
  }
  std::string dates;
  for (Index i = 1; i <= breaks_; ++i)
    dates += text(i > 1 ? " and " : "", Observation{edges_[i] - 1});
  fail("With a break after ", dates, ", ", design_.name(place - breaks_ * breaking),
       " is a linear combination of the other terms, as a step dummy at that date is of a "
       "breaking constant. Leave it out, hold the constant fixed too, or trim that date away.");
}

Matrix SplitFit::rows_of(const MatrixView& by_parameter, Index regime) const {
  Matrix rows(design_.size(), by_parameter.cols());
  for (Index term = 0; term < design_.size(); ++term) {
    rows.row(term) = by_parameter.row(place(term, regime));
  }
  return rows;
}

void SplitFit::apply_inverse(Matrix& columns, std::optional<Index> regime) const {
  for (Index j = 0; j < columns.cols(); ++j) {
    solve_forward(columns.col(j).data(), regime.value_or(0), regime.value_or(breaks_));
    solve_backward(columns.col(j).data(), regime.value_or(0), regime.value_or(breaks_));
  }
}

Matrix SplitFit::fitted(const MatrixView& by_parameter) const {
  Matrix values(design_.nobs(), by_parameter.cols());
  for (Index regime = 0; regime <= breaks_; ++regime) {
    const Index start = edges_[regime];
    const Index rows = edges_[regime + 1] - start;
    values.middleRows(start, rows) =
        product(design_.basis().middleRows(start, rows), rows_of(by_parameter, regime));
  }
  return values;
}

Vector SplitFit::residuals() const { return design_.residuals() - fitted(parameters_); }

Matrix SplitFit::scores(const Matrix& directions, const Vector& residuals) const {
  Matrix values = fitted(directions);
  for (Index j = 0; j < values.cols(); ++j) values.col(j).array() *= residuals.array();
  return values;
}

Vector split_ssr(const Design& design, const Candidates& dates, const Simulation& simulation,
                 Deficiency deficiency) {
  Vector ssr(dates.count());
  scan_splits(design.nobs(), dates, RegimeFit(design), RegimeFit(design), simulation, [&] {
    return [&, fit = SplitFit(design, 1, deficiency)](Index k, const RegimeFit& early,
                                                      const RegimeFit& late) mutable {
      fit.solve(k, early.fit(), late.fit());
      ssr[k - dates.first] = fit.ssr();
    };
  });
  return ssr;
}

}  // namespace structbreak
