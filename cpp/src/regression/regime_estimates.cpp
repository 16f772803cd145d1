#include "regression/regime_estimates.hpp"

#include <cmath>
#include <limits>

#include "distributions/date_law.hpp"
#include "numeric/constants.hpp"
#include "numeric/messages.hpp"
#include "numeric/products.hpp"
#include "regression/break_estimates.hpp"

namespace structbreak {
namespace {

std::string regime_span(const RegimeModel& model, Index regime) {
  return text("from ", Observation{model.start(regime)}, " to ",
              Observation{model.start(regime + 1) - 1});
}

Vector regime_errors(const RegimeModel& model, const Matrix& functions, Matrix& correlations) {
  Matrix directions = functions;
  model.fit().apply_inverse(directions);
  const Matrix covariance = cross_product(directions, model.apply_score_variance(directions));
  correlations = correlations_of(covariance);
  Vector variances = covariance.diagonal();
  if (model.covariance() == RegimeCovariance::kIid) {
    // The usual least-squares errors, which allow for the degrees of freedom.
    const Index nobs = model.design().nobs();
    const Index rank = functions.rows() - static_cast<Index>(model.fit().unidentified().size());
    variances *= static_cast<double>(nobs) / static_cast<double>(nobs - rank);
  }
  return variances.cwiseMax(0).cwiseSqrt();
}

/// A coefficient is not identified if it moves along a direction that leaves the fit unchanged.
void blank_unidentified(const RegimeModel& model, const Matrix& functions,
                        MultipleBreaksResult& result) {
  const Design& design = model.design();
  std::string blanked;
  for (const Index place : model.fit().unidentified()) {
    Matrix idle = Vector::Unit(functions.rows(), place);
    model.fit().apply_inverse(idle);
    const Vector moves = cross_product(functions, idle);
    for (Index i = 0; i < moves.size(); ++i) {
      const Index regime = i / design.size();
      const Index term = i % design.size();
      Regime& own = result.regimes[regime];
      if (std::abs(moves[i]) <= 1e-8 * functions.col(i).norm() * idle.norm()) continue;
      if (std::isnan(own.coefficients[term])) continue;
      own.coefficients[term] = own.standard_errors[term] = std::numeric_limits<double>::quiet_NaN();
      blanked += text(blanked.empty() ? "" : "; ", design.name(term), " in regime ", regime + 1);
    }
  }
  if (blanked.empty()) return;
  result.notes.push_back(
      text("Regressors are collinear within a regime, so these coefficients cannot be estimated: ",
           blanked,
           ". The dates still give the least sum of squares. Hold such a regressor fixed, "
           "or leave it out."));
}

DateLaw law_between(const RegimeModel& model, Index later) {
  const Design& design = model.design();
  const SplitFit& fit = model.fit();
  const Index breaking = design.breaking();
  const Vector step = fit.parameters().segment(fit.place(0, later), breaking) -
                      fit.parameters().segment(fit.place(0, later - 1), breaking);
  const auto moments = [&](Index regime) {
    const auto basis = design.basis().block(model.start(regime), 0, model.rows(regime), breaking);
    const double signal = product(basis, step).squaredNorm();
    const Matrix variance =
        design.fixed() > 0 ? model.score_variance(regime, breaking) : model.score_variance(regime);
    const double noise = std::max(step.dot(product(variance, step).col(0)), 0.0);
    const auto rows = static_cast<double>(model.rows(regime));
    return ChangeMoments{design.is_exact(signal) ? 0 : signal / rows, noise / rows};
  };
  return date_law_of(model.start(later), design.nobs(), moments(later - 1), moments(later));
}

void note_noiseless_regimes(const RegimeModel& model, std::vector<std::string>& notes) {
  if (model.design().is_exact(model.fit().ssr())) return;
  std::string spans;
  for (Index regime = 0; regime < model.regimes(); ++regime) {
    if (model.ssr(regime) == 0)
      spans += (spans.empty() ? "" : " and ") + regime_span(model, regime);
  }
  if (spans.empty()) return;
  notes.push_back(text("The residuals have zero variance ", spans,
                       ". Check for filled-in or censored values: tests and standard errors "
                       "assume noise in every regime."));
}

}  // namespace

void describe_regimes(const RegimeModel& model, MultipleBreaksResult& result) {
  const Matrix functions = coefficient_functions(model.design(), model.fit());
  result.regimes =
      regimes_of(model.design(), model.fit(), regime_errors(model, functions, result.correlations));
  blank_unidentified(model, functions, result);
  note_noiseless_regimes(model, result.notes);
  if (model.is_unbounded()) {
    for (Regime& regime : result.regimes) regime.standard_errors.setConstant(kInfinity);
    result.notes.emplace_back(
        "The standard errors are infinite: the residuals cannot be told from a unit root.");
  }
  std::string clipped;
  result.date_laws.resize(model.regimes() - 1);
  for (Index later = 1; later < model.regimes(); ++later) {
    DateLaw& law = result.date_laws[later - 1];
    const DateLaw limit = law_between(model, later);
    law = {limit.break_index, limit.nobs, limit.scale, limit.xi,
           limit.phi,         law.dates,  law.ratios,  law.draws};
    if (!confidence_interval(law).clipped) continue;
    clipped += text(clipped.empty() ? "" : ", ", Observation{model.start(later) - 1});
  }
  if (clipped.empty()) return;
  result.notes.push_back(text("The 95% interval is clipped for the break after ", clipped,
                              ": the data do not bound that date on both sides."));
}

}  // namespace structbreak
