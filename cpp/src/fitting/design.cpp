#include "fitting/design.hpp"

#include <cmath>
#include <utility>

#include "numeric/constants.hpp"
#include "numeric/fresh_memory.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/products.hpp"
#include "numeric/scaling.hpp"

namespace structbreak {
namespace {

bool is_constant(const VectorView& column) { return (column.array() == column[0]).all(); }

}  // namespace

Vector weight_roots(const Vector& weights, Index nobs) {
  if (weights.size() == 0) return {};
  require(weights.size() == nobs, "y has ", nobs, " observations, but weights has ", weights.size(),
          ".");
  check_finite(weights, "weights");
  Index least = 0;
  const double smallest = weights.minCoeff(&least);
  require(smallest > 0, "weights must be positive, but is ", smallest, " at ", Observation{least},
          R"(. To leave a row out, make its weight missing and use missing = "drop".)");
  return weights.cwiseSqrt();
}

Design::Design(const VectorView& y, const Regressors& x, bool exact_allowed)
    : breaking_(x.breaking.cols() + (x.intercept == Intercept::kBreaking ? 1 : 0)),
      roots_(weight_roots(x.weights, y.size())),
      is_plain_mean_(x.breaking.cols() + x.fixed.cols() + x.weights.size() == 0),
      columns_(scaled_columns(x, y.size())),
      orthogonal_(is_plain_mean_ ? std::exchange(columns_, {}) : Matrix(columns_)) {
  if (const auto term = orthogonal_.collinear) {
    const bool flat = is_constant(columns().col(*term));
    require(!(flat && added_constant_ && columns()(0, *term) != 0), name(*term),
            " duplicates a constant term. Leave the constant column out, or use intercept = "
            "\"none\".");
    const std::string cause = flat && columns()(0, *term) == 0
                                  ? " is 0 throughout"
                                  : " is a linear combination of the terms before it";
    throw InputError(text("The regressors are collinear: ", name(*term), cause, ". Leave it out."),
                     {{}, regressor(*term), {}});
  }
  to_columns_ = triangular_inverse(orthogonal_.factor);
  if (!is_weighted()) {
    fit(y, exact_allowed);
    return;
  }
  check_finite(y, "y");
  const Vector weighted = y.cwiseProduct(roots_);
  check_finite(weighted, "y times the root of its weight");
  fit(weighted, exact_allowed);
}

Matrix Design::scaled_columns(const Regressors& x, Index nobs) {
  if (x.intercept != Intercept::kNone) {
    added_constant_ = x.intercept == Intercept::kBreaking ? 0 : breaking_;
  }
  const Index terms = x.breaking.cols() + x.fixed.cols() + (added_constant_ ? 1 : 0);
  for (const Matrix* group : {&x.breaking, &x.fixed}) {
    require(group->cols() == 0 || group->rows() == nobs, "y has ", nobs, " observations, but ",
            group == &x.fixed ? "fixed" : "x", " has ", group->rows(), " rows.");
  }
  require(breaking_ > 0, "No coefficient is allowed to break. Give x, or let the intercept break.");
  check_size(nobs, 1, terms);
  require(nobs > terms, "The sample is too short: ", terms, " coefficients need more than ", nobs,
          " observations.");
  auto columns = fresh_matrix<Matrix>(nobs, terms);
  if (added_constant_) columns.col(*added_constant_).setOnes();
  column_scales_.assign(terms, 1);
  for (Index term = 0; term < terms; ++term) {
    if (const auto j = regressor(term)) {
      const Index count = x.breaking.cols();
      const auto given = *j < count ? x.breaking.col(*j) : x.fixed.col(*j - count);
      check_finite(given, name(term));
      column_scales_[term] = scale_of(given.cwiseAbs().maxCoeff());
      columns.col(term) = given * (1 / column_scales_[term]);
    }
    if (is_weighted()) {
      columns.col(term).array() *= roots_.array();
      const double scale = scale_of(columns.col(term).cwiseAbs().maxCoeff());
      columns.col(term) *= 1 / scale;
      column_scales_[term] *= scale;
    }
    if (!constant_ &&
        ((term == added_constant_ && !is_weighted()) || is_constant(columns.col(term))))
      constant_ = term;
  }
  return columns;
}

void Design::fit(const VectorView& y, bool exact_allowed) {
  ScaledSeries scaled = scaled_series(y, 0);
  // A constant term absorbs y's origin, which then costs no digits.
  const double origin = scaled.origin / scaled.scale;
  const double squares = (scaled.values.array() + origin).square().sum();
  residuals_ = std::move(scaled.values);
  if (!constant_) residuals_.array() += origin;
  whole_sample_ = product(to_columns_, orthogonal_.remove_from(residuals_));
  if (constant_) whole_sample_[*constant_] += origin / columns()(0, *constant_);

  const double inner = scale_of(std::max(residuals_.cwiseAbs().maxCoeff(), kEpsilon));
  if (inner != 1) residuals_ *= 1 / inner;
  ssr_ = residuals_.squaredNorm();
  whole_sample_ /= inner;
  residual_scale_ = scaled.scale * inner;
  exact_ssr_ = 1e-26 * squares / square(inner);
  for (Index term = 0; term < size(); ++term) {
    // The margin is for the coefficients and errors that are multiplied by the unit.
    require(unit(term) > 1e-303 && unit(term) < 1e303, "The coefficient of ", name(term),
            " is beyond the range of floating-point numbers. Express the data in other units.");
  }
  require(exact_allowed || !is_exact(ssr_),
          "The regressors fit y exactly, so there is no noise to test against. Check that y is not "
          "among them, or an accounting identity of them.");
}

Vector Design::coefficients(const VectorView& on_basis) const {
  Vector result = whole_sample_ + product(to_columns_, on_basis);
  for (Index term = 0; term < size(); ++term) result[term] *= unit(term);
  return result;
}

std::optional<Index> Design::regressor(Index term) const {
  if (term == added_constant_) return std::nullopt;
  return added_constant_ && term > *added_constant_ ? term - 1 : term;
}

std::string Design::name(Index term) const {
  const auto column = regressor(term);
  if (column) return text(Regressor{*column});
  return is_weighted() ? "the weighted constant" : "the constant";
}

Terms Design::terms() const {
  Terms names;
  for (Index term = 0; term < size(); ++term) {
    (term < breaking_ ? names.breaking : names.fixed)
        .push_back(regressor(term) ? name(term) : "const");
  }
  return names;
}

void Design::fail_collinear_within(Index term, Index start, Index end) const {
  const bool flat = is_constant(columns().col(term).segment(start, end - start));
  throw InputError(
      text(name(term), flat ? " is constant" : " is a linear combination of other regressors",
           " from ", Observation{start}, " to ", Observation{end - 1},
           ", which is a candidate regime, so its coefficient there cannot be estimated. Hold it "
           "fixed with the option fixed, or use a larger trim."),
      {start, regressor(term), {}});
}

void Design::note_trends(std::vector<std::string>& notes) const {
  constexpr double kTrendingShare = 0.6;
  const Vector time = Vector::LinSpaced(nobs(), -1, 1).normalized();
  std::string trending;
  for (Index term = 0; term < size(); ++term) {
    const Vector centred = regime_residuals(columns().col(term), {});
    // A step dummy follows time closely too, but has two values.
    const auto values = centred.array();
    if ((values == centred.minCoeff() || values == centred.maxCoeff()).all()) continue;
    if (square(centred.dot(time)) > kTrendingShare * centred.squaredNorm()) {
      trending += text(trending.empty() ? "" : ", ", name(term));
    }
  }
  if (trending.empty()) return;
  notes.push_back(text("Trending regressors: ", trending,
                       ". The null laws assume stationary regressors, so p-values are only a "
                       "guide. Consider differences or growth rates."));
}

}  // namespace structbreak
