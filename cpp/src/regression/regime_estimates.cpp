#include "regression/regime_estimates.hpp"

#include <cmath>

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

/// Some regimes' coefficients as functions of their parameters: those of all, or of one `regime`.
struct CoefficientBlock {
  std::optional<Index> regime;
  Matrix functions;
};

/// Without fixed terms the regimes are independent, so many of them need no joint covariance.
std::vector<CoefficientBlock> coefficient_blocks(const RegimeModel& model) {
  constexpr Index kMostTogether = 200;
  const Design& design = model.design();
  if (design.fixed() > 0 || model.regimes() * design.size() <= kMostTogether)
    return {{std::nullopt, coefficient_functions(design, model.fit())}};
  std::vector<CoefficientBlock> blocks;
  for (Index regime = 0; regime < model.regimes(); ++regime)
    blocks.push_back({regime, design.to_columns().transpose()});
  return blocks;
}

Vector regime_errors(const RegimeModel& model, const std::vector<CoefficientBlock>& blocks,
                     Matrix& correlations) {
  constexpr Index kMostCorrelated = 2000;
  Vector variances(model.regimes() * model.design().size());
  if (variances.size() <= kMostCorrelated || blocks.size() == 1)
    correlations.setZero(variances.size(), variances.size());
  Index first = 0;
  for (const auto& [regime, functions] : blocks) {
    Matrix directions = functions;
    model.fit().apply_inverse(directions, regime);
    const Matrix covariance =
        cross_product(directions, regime ? product(model.score_variance(*regime), directions)
                                         : model.apply_score_variance(directions));
    const Index count = covariance.rows();
    if (correlations.size() > 0)
      correlations.block(first, first, count, count) = correlations_of(covariance);
    variances.segment(first, count) = covariance.diagonal();
    first += count;
  }
  if (model.covariance() == RegimeCovariance::kIid) {
    // The usual least-squares errors, which allow for the degrees of freedom.
    const Index nobs = model.design().nobs();
    const Index rank =
        model.fit().parameters().size() - static_cast<Index>(model.fit().unidentified().size());
    variances *= static_cast<double>(nobs) / static_cast<double>(std::max<Index>(nobs - rank, 1));
  }
  return variances.cwiseMax(0).cwiseSqrt();
}

/// A coefficient is not identified if it moves along a direction that leaves the fit unchanged.
void blank_unidentified(const RegimeModel& model, const std::vector<CoefficientBlock>& blocks,
                        MultipleBreaksResult& result) {
  const Design& design = model.design();
  std::vector<std::string> blanked;
  for (const Index place : model.fit().unidentified()) {
    const auto& [only, functions] = blocks[blocks.size() == 1 ? 0 : place / design.size()];
    Matrix idle = Vector::Unit(functions.rows(), place - only.value_or(0) * design.size());
    model.fit().apply_inverse(idle, only);
    const Vector moves = cross_product(functions, idle);
    for (Index i = 0; i < moves.size(); ++i) {
      const Index regime = only.value_or(i / design.size());
      const Index term = i % design.size();
      Regime& own = result.regimes[regime];
      if (std::abs(moves[i]) <= 1e-8 * functions.col(i).norm() * idle.norm()) continue;
      if (std::isnan(own.coefficients[term])) continue;
      own.coefficients[term] = own.standard_errors[term] = kNotANumber;
      blanked.push_back(text(design.name(term), " in regime ", regime + 1));
    }
  }
  if (blanked.empty()) return;
  result.notes.push_back(
      text("Regressors are collinear within a regime, so these coefficients cannot be estimated: ",
           abridged(blanked, "; "),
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
  std::vector<std::string> spans;
  for (Index regime = 0; regime < model.regimes(); ++regime) {
    if (model.ssr(regime) == 0) spans.push_back(regime_span(model, regime));
  }
  if (spans.empty()) return;
  notes.push_back(text("The residuals have zero variance ", abridged(spans, " and "),
                       ". Check for filled-in or censored values: tests and standard errors "
                       "assume noise in every regime."));
}

}  // namespace

void describe_regimes(const RegimeModel& model, MultipleBreaksResult& result) {
  const std::vector<CoefficientBlock> blocks = coefficient_blocks(model);
  result.regimes =
      regimes_of(model.design(), model.fit(), regime_errors(model, blocks, result.correlations));
  blank_unidentified(model, blocks, result);
  note_noiseless_regimes(model, result.notes);
  if (model.is_unbounded()) {
    for (Regime& regime : result.regimes) regime.standard_errors.setConstant(kInfinity);
    result.notes.emplace_back(
        "The standard errors are infinite: the residuals cannot be told from a unit root.");
  }
  std::vector<std::string> clipped;
  result.date_laws.resize(model.regimes() - 1);
  for (Index later = 1; later < model.regimes(); ++later) {
    DateLaw& law = result.date_laws[later - 1];
    const DateLaw limit = law_between(model, later);
    law = {limit.break_index, limit.nobs, limit.scale, limit.xi,
           limit.phi,         law.dates,  law.ratios,  law.draws};
    if (!confidence_interval(law).clipped) continue;
    clipped.push_back(text(Observation{model.start(later) - 1}));
  }
  if (clipped.empty()) return;
  result.notes.push_back(text("The 95% interval is clipped for the break after ",
                              abridged(clipped, ", "),
                              ": the data do not bound that date on both sides."));
}

}  // namespace structbreak
