// Wald = d' V^-1 d at each date (Cho and Vogelsang 2017, eqs. 6 and 7). With the split regression's
// rows w_t, parameters theta and residuals u_t, and with C = `contrasts`,
//   d = C' theta,   s_t = H' w_t u_t,   H = (W'W)^-1 C,   V = sum_t sum_r k(|t - r| / M) s_t s_r'.
// H is `directions` and V is `covariance`. Applying H first leaves one score for each restriction.
// With iid errors V is C'H times the residual variance, and needs only the regimes' running fits.
// Otherwise V follows from running sums (`from_sums`) in a time free of T. It comes from the s_t
// themselves (`from_scores`) if that is cheaper, or if the sums cancel.
#include "regression/wald_path.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/splits.hpp"
#include "numeric/cholesky.hpp"
#include "numeric/constants.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/products.hpp"
#include "numeric/scaling.hpp"
#include "regression/lagged_sums.hpp"
#include "variance/kernels.hpp"
#include "variance/score_covariance.hpp"

namespace structbreak {
namespace {

/// Dates whose running sums may be wrong by more than this share are redone from their scores.
constexpr double kTolerableError = 1e-9;

constexpr double kOperationsASecond = 1.4e9;

/// Computes the statistic at one date after another, for one thread.
class WaldEvaluator {
 public:
  WaldEvaluator(const Design& design, const Matrix& contrasts,
                const RegressionBreakOptions& options, const Vector& weights)
      : design_(design),
        contrasts_(contrasts),
        options_(options),
        weights_(weights),
        fit_(design),
        covariance_(contrasts.cols(), contrasts.cols()),
        solved_(contrasts.cols()) {}

  double from_sums(Index k, const RecursiveFit& early, const RecursiveFit& late,
                   const DoubleSums& sums) {
    fit_.solve(k, early, late);
    directions_ = contrasts_;
    fit_.apply_inverse(directions_);
    if (!summed_) summed_.emplace(design_, contrasts_.cols());
    summed_->compute(fit_, directions_, sums, covariance_);
    if (const auto wald = quadratic_form()) {
      solve_lower_transposed(covariance_, solved_.data());
      if (summed_->rounding_error(solved_, sums) <= kTolerableError * *wald) return *wald;
    }
    return from_scores();
  }

  double from_fits(Index k, const RegimeFit& early, const RegimeFit& late) {
    fit_.solve(k, early.fit(), late.fit());
    return from_scores();
  }

  double from_rows(Index k) {
    fit_.solve({k});
    return from_scores();
  }

 private:
  double from_scores() {
    Vector own_weights;
    if (has_moving_bandwidth(options_)) {
      const double bandwidth = plug_in_bandwidth(design_, fit_.residuals(), options_.kernel);
      own_weights =
          kernel_weights(options_.kernel, std::min(bandwidth, static_cast<double>(design_.nobs())),
                         design_.nobs());
    }
    covariance_ = split_covariance(design_, fit_, contrasts_,
                                   own_weights.size() > 0 ? own_weights : weights_);
    if (const auto wald = quadratic_form()) return *wald;
    fail("With a break after ", Observation{fit_.break_index() - 1}, " the covariance of the ",
         contrasts_.cols(), " restrictions is singular. ",
         weights_.size() > 1 || own_weights.size() > 1
             ? "Use a smaller b, kernel = \"bartlett\" or fewer restrictions."
             : "A regressor may pick out single observations, which it then fits exactly. Hold it "
               "fixed, or use covariance = \"iid\".");
  }

  /// d' V^-1 d, leaving V's factor in `covariance_` and L^-1 d in `solved_`.
  std::optional<double> quadratic_form() {
    if (cholesky_in_place(covariance_, 4 * kEpsilon)) return std::nullopt;
    for (Index j = 0; j < solved_.size(); ++j) {
      solved_[j] = contrasts_.col(j).dot(fit_.parameters());
    }
    solve_lower(covariance_, solved_.data());
    return solved_.squaredNorm();
  }

  const Design& design_;
  const Matrix& contrasts_;
  const RegressionBreakOptions& options_;
  const Vector& weights_;
  SplitFit fit_;
  std::optional<SummedCovariance> summed_;
  Matrix directions_;
  Matrix covariance_;
  Vector solved_;
};

/// The weights that all dates share; empty if there are none.
Vector shared_weights(const RegressionBreakOptions& options, Index nobs) {
  if (options.covariance == WaldCovariance::kWhite) return Vector::Ones(1);
  if (!options.b) return {};
  return kernel_weights(options.kernel, *options.b * static_cast<double>(nobs), nobs);
}

/// Rough operations for one date by each route.
double cost_from_scores(const Design& design, Index restrictions) {
  return static_cast<double>(design.nobs()) * static_cast<double>(restrictions + 1) *
         static_cast<double>(60 + design.size());
}
double cost_from_sums(const Design& design, Index restrictions) {
  return 3 * square(static_cast<double>(ScoreProducts::count(design.size()))) *
         static_cast<double>(restrictions + 3);
}

/// The products and their filtered copies, and the double sums of each block of dates.
double bytes_for_sums(const Design& design) {
  const auto count = static_cast<double>(ScoreProducts::count(design.size()));
  return sizeof(double) * static_cast<double>(design.nobs()) * count * (4 + count / 50);
}

void check_work(double operations, double bytes, const Design& design) {
  const std::string job = text("With ", design.nobs(), " observations and ", design.size(),
                               " regressors this covariance");
  const char* remedy =
      R"(covariance = "fixed-b" with few regressors, or "iid", costs little more than one fit.)";
  check_time(operations / kOperationsASecond, job, remedy);
  check_memory(bytes, job, remedy);
}

/// Nothing if each date's own scores are the quicker way.
std::optional<Vector> moving_bandwidth_path(const Design& design, const Matrix& contrasts,
                                            const Candidates& dates,
                                            const RegressionBreakOptions& options) {
  const Vector bandwidths = moving_bandwidths(design, dates, options.kernel, options.simulation);
  const Index lags =
      lags_that_matter(design, contrasts, dates, options.kernel, bandwidths.maxCoeff());
  const double pairs = square(static_cast<double>(ScoreProducts::count(design.size())));
  const double by_lags =
      pairs * (0.4 * static_cast<double>(lags) + 20) + cost_from_sums(design, contrasts.cols());
  if (by_lags > cost_from_scores(design, contrasts.cols())) return std::nullopt;
  check_work(by_lags * static_cast<double>(dates.count()), 24 * pairs * static_cast<double>(lags),
             design);
  std::vector<RecursiveFit> lates;
  RegimeFit regime(design);
  for (Index t = design.nobs() - 1; t >= dates.first; --t) {
    regime.add(t);
    if (t <= dates.last) lates.push_back(regime.fit());
  }
  regime = RegimeFit(design);
  for (Index t = 0; t < dates.first; ++t) regime.add(t);
  const Vector no_weights;
  WaldEvaluator wald(design, contrasts, options, no_weights);
  Vector path(dates.count());
  visit_lagged_sums(design, dates, options.kernel, bandwidths, lags, options.simulation,
                    [&](Index i, const DoubleSums& sums) {
                      path[i] = wald.from_sums(dates.first + i, regime.fit(),
                                               lates[dates.count() - 1 - i], sums);
                      regime.add(dates.first + i);
                    });
  if (options.kernel == Kernel::kQs && lags < design.nobs()) {
    const Index peak = earliest_maximum(path.data(), path.size());
    path[peak] = wald.from_rows(dates.first + peak);
  }
  return path;
}

}  // namespace

double plug_in_bandwidth(const Design& design, const Vector& residuals, Kernel kernel) {
  Matrix scores = bandwidth_columns(design);
  scores.array().colwise() *= residuals.array();
  return pooled_bandwidth(scores, kernel, kLargestScoreRoot);
}

double rounded_share(double bandwidth, Index nobs) {
  constexpr double kSteps = 50;
  return std::clamp(std::ceil(kSteps * bandwidth / static_cast<double>(nobs) - 1e-9), 1.0, kSteps) /
         kSteps;
}

double wald_path_seconds(const Design& design, Index restrictions, const Candidates& dates,
                         const RegressionBreakOptions& options) {
  const double by_scores = cost_from_scores(design, restrictions);
  const double a_date = has_moving_bandwidth(options)
                            ? by_scores
                            : std::min(by_scores, cost_from_sums(design, restrictions));
  return a_date * static_cast<double>(dates.count()) / kOperationsASecond;
}

Matrix split_covariance(const Design& design, const SplitFit& fit, const Matrix& functions,
                        const Vector& weights) {
  Matrix directions = functions;
  fit.apply_inverse(directions);
  if (weights.size() > 0)
    return kernel_covariance(fit.scores(directions, fit.residuals()), weights);
  const auto degrees = static_cast<double>(design.nobs() - functions.rows());
  return cross_product(functions, directions) * (fit.ssr() / degrees);
}

Vector wald_path(const Design& design, const Matrix& contrasts, const Candidates& dates,
                 const RegressionBreakOptions& options) {
  const Index nobs = design.nobs();
  const Vector weights = shared_weights(options, nobs);
  const auto evaluator = [&] { return WaldEvaluator(design, contrasts, options, weights); };
  if (dates.count() == 1) return Vector::Constant(1, evaluator().from_rows(dates.first));

  Vector path(dates.count());
  const double by_scores = cost_from_scores(design, contrasts.cols());
  const double by_sums = weights.size() > 0 ? cost_from_sums(design, contrasts.cols()) : kInfinity;
  if (options.covariance == WaldCovariance::kIid) {
    scan_splits(nobs, dates, RegimeFit(design), RegimeFit(design), options.simulation, [&] {
      return
          [&, wald = evaluator()](Index k, const RegimeFit& early, const RegimeFit& late) mutable {
            path[k - dates.first] = wald.from_fits(k, early, late);
          };
    });
    return path;
  }
  constexpr Index kMostLaggedTerms = 12;
  if (has_moving_bandwidth(options) && design.size() <= kMostLaggedTerms &&
      cost_from_sums(design, contrasts.cols()) < by_scores) {
    if (auto found = moving_bandwidth_path(design, contrasts, dates, options))
      return std::move(*found);
  }
  check_work(std::min(by_scores, by_sums) * static_cast<double>(dates.count()),
             by_scores < by_sums ? 0 : bytes_for_sums(design), design);
  if (by_scores < by_sums) {
    parallel_for(dates.count(), options.simulation, [&]() -> Task {
      return
          [&, wald = evaluator()](Index i) mutable { path[i] = wald.from_rows(dates.first + i); };
    });
    return path;
  }
  const ScoreProducts products(design, weights);
  scan_splits(nobs, dates, RegimeSums(design, products, true), RegimeSums(design, products, false),
              options.simulation, [&] {
                return [&, wald = evaluator()](Index k, const RegimeSums& early,
                                               const RegimeSums& late) mutable {
                  path[k - dates.first] = wald.from_sums(
                      k, early.fit(), late.fit(), {early.within(), early.across(), late.within()});
                };
              });
  return path;
}

}  // namespace structbreak
