#include "structbreak/cointegration_break.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>

#include "cointegration/residual_scan.hpp"
#include "distributions/significance.hpp"
#include "distributions/simulated_law.hpp"
#include "fitting/slope_statistic.hpp"
#include "fitting/split_fit.hpp"
#include "numeric/limits.hpp"
#include "numeric/messages.hpp"
#include "numeric/scaling.hpp"
#include "resampling/bootstrap.hpp"
#include "variance/estimators.hpp"
#include "variance/yule_walker.hpp"

namespace structbreak {
namespace {

bool has_trend(CointegrationModel model) {
  return model == CointegrationModel::kTrend || model == CointegrationModel::kRegimeTrend;
}
bool shifts_slopes(CointegrationModel model) {
  return model == CointegrationModel::kRegime || model == CointegrationModel::kRegimeTrend;
}

/// x, and then any trend.
Regressors long_run_regressors(const Matrix& x, CointegrationModel model) {
  Matrix columns(x.rows(), x.cols() + (has_trend(model) ? 1 : 0));
  columns.leftCols(x.cols()) = x;
  if (has_trend(model)) columns.col(x.cols()).setLinSpaced(1, static_cast<double>(x.rows()));
  return shifts_slopes(model) ? Regressors{columns, {}} : Regressors{{}, columns};
}

ResidualScanShape checked_scan_shape(Index nobs, Index slopes,
                                     const CointegrationOptions& options) {
  constexpr Index kMostScanLags = 200;
  const bool adf = options.statistic == CointegrationStatistic::kAdf;
  const std::string statistic = text("statistic = ", options.statistic);
  check_simulation(options.simulation);
  check_level(options.level);
  check_trim(options.trim);
  reject_ignored(!adf && options.lags, "lags", statistic);
  reject_ignored(adf && options.bandwidth, "bandwidth", statistic);
  require(options.pvalue == PValue::kAuto || options.pvalue == PValue::kNone,
          R"(pvalue must be "auto" or "none" here, not )", options.pvalue, ".");
  require(slopes > 0, "x must hold at least one regressor. For one series, use unit_root.");
  const Index terms = 1 + slopes + (has_trend(options.model) ? 1 : 0);
  const Index breaking = shifts_slopes(options.model) ? terms : 1;
  const Index needed = terms + breaking + kFewestAdfDegrees + 2;
  require(nobs >= needed, "The sample is too short: this model needs ", needed,
          " observations, and there are ", nobs, ".");
  const Index most = std::min((nobs - 2 - kFewestAdfDegrees) / 2, kMostScanLags);
  const Index lags = adf ? options.lags.value_or(default_adf_lags(nobs, 1, most))
                         : options.bandwidth.value_or(std::min(short_lags(nobs), most));
  require(lags >= 0 && lags <= most, adf ? "lags = " : "bandwidth = ", lags, " must be from 0 to ",
          most, " with ", nobs, " observations.");
  const Candidates dates = trimmed_candidates(options.trim, nobs, std::max<Index>(breaking + 1, 3));
  return {nobs, terms, breaking, dates, options.statistic, lags};
}

/// The mean of a series' differences over their standard deviation.
double drift_of(const VectorView& series) {
  // Beyond this the walk is lost in the trend anyway, and its draws would be collinear.
  constexpr double kLargestDrift = 100;
  const Vector steps = differences_of(series / scale_of(series.cwiseAbs().maxCoeff()));
  const double deviation = std::sqrt((steps.array() - steps.mean()).square().mean());
  return std::clamp(steps.mean() / std::max(deviation, kEpsilon), -kLargestDrift, kLargestDrift);
}

double scan_seconds(const ResidualScanShape& shape) {
  const auto width = static_cast<double>(shape.terms + 1);
  const auto reach = static_cast<double>(shape.lags + 2);
  return 1e-9 * static_cast<double>(shape.nobs) *
         (square(width) * (reach + width / 3) + reach * square(reach) / 10);
}

/// Independent random walks, each with the drift of its own series. Beyond some length the law
/// hardly moves, if the lags, the trim and the drifts keep their shares.
Law cointegration_law(ResidualScanShape shape, Vector drifts, const CointegrationOptions& options) {
  constexpr Index kCointegrationDraws = 9999;
  if (const Index longest = std::max<Index>(2000, 40 * shape.terms); shape.nobs > longest) {
    const Index shortest = std::max(shape.dates.first * longest / shape.nobs, shape.breaking + 2);
    drifts *= std::sqrt(static_cast<double>(shape.nobs) / static_cast<double>(longest));
    shape.lags = shape.lags * longest / shape.nobs;
    shape.dates = {shortest, longest - shortest};
    shape.nobs = longest;
  }
  Bootstrap bootstrap;
  bootstrap.tail = Tail::kLower;
  bootstrap.remedy = "Use a larger trim.";
  bootstrap.make_statistic = [&] {
    return in_lanes(
        [&, scan = std::make_shared<ResidualScan<Lanes>>(shape)](const DrawBatch& batch) {
          for (Index t = 0; t < shape.nobs; ++t) {
            for (Index j = 0; j <= shape.terms; ++j)
              scan->at(t, j) = j == 0 ? 1.0 : static_cast<double>(t);
          }
          for (Index i = 0; i < drifts.size(); ++i) {
            const Index j = i + 1 < drifts.size() ? i + 1 : shape.terms;
            for (Index lane = 0; lane < batch.count; ++lane) {
              batch.streams[lane]->fill_normal(&lane_of(scan->at(0, j), lane), shape.nobs,
                                               (shape.terms + 1) * kLanes);
            }
            for (Index t = 1; t < shape.nobs; ++t) scan->at(t, j) += scan->at(t - 1, j) + drifts[i];
          }
          Lanes least = kInfinity;
          for (const Lanes& value : scan->path()) least = lane_min(value, least);
          batch.write(0, least);
        });
  };
  const Index replications = bootstrap_replications(
      options.simulation, options.level, scan_seconds(shape) / kLanes, kCointegrationDraws);
  return bootstrap_law(bootstrap, replications, options.simulation);
}

Vector residual_path(const Design& design, const ResidualScanShape& shape) {
  ResidualScan<double> scan(shape);
  for (Index t = 0; t < shape.nobs; ++t) design.load_row(t, &scan.at(t, 0));
  Vector path = Eigen::Map<const Vector>(scan.path().data(), shape.dates.count());
  require(
      path.allFinite(),
      "The residuals have no noise to test: they follow an exact recursion, as a pure cycle does.");
  return path;
}

void describe_relation(const Design& design, const VectorView& y, const Candidates& dates,
                       const CointegrationOptions& options, CointegrationResult& result) {
  const Vector ssr = split_ssr(design, dates, options.simulation);
  result.break_index = dates.first + earliest_minimum(ssr.data(), ssr.size());
  SplitFit fit(design);
  fit.solve({result.break_index});
  require(!design.is_exact(fit.ssr()), "With a break after ", Observation{result.break_index - 1},
          " the regressors fit y exactly. No test is needed, and none can be computed.");
  for (const Index regime : {0, 1}) {
    result.regimes.push_back(
        {fit.edges()[regime], fit.edges()[regime + 1],
         design.coefficients(fit.rows_of(fit.parameters(), regime)),
         Vector::Constant(design.size(), std::numeric_limits<double>::quiet_NaN())});
  }
  result.fitted = y - design.residual_scale() * fit.residuals();
  result.terms = design.terms();
  if (has_trend(options.model))
    (design.fixed() > 0 ? result.terms.fixed : result.terms.breaking).back() = "trend";
}

void introduce_cointegration(const ResidualScanShape& shape, const CointegrationOptions& options,
                             TestResult& test) {
  const bool adf = options.statistic == CointegrationStatistic::kAdf;
  test.method = "Gregory-Hansen test for cointegration with a break";
  test.nobs = shape.nobs;
  test.null_hypothesis = "The series are not cointegrated.";
  test.alternative = "They have a long-run relation, which may shift once.";
  test.settings = {{"model", name_of(options.model)},
                   {"statistic", name_of(options.statistic)},
                   {adf ? "lags" : "bandwidth", shape.lags},
                   {"trim", options.trim}};
  test.notes.emplace_back(
      "A date is given whether or not the relation shifted, and a rejection is no evidence that it "
      "did. The coefficients mean something only if the series are cointegrated, and their "
      "standard errors cannot be estimated by least squares.");
  if (adf) return;
  test.notes.emplace_back(
      "This statistic rejects far too often if the series' changes are negatively autocorrelated. "
      "statistic = \"adf\" does not.");
}

CointegrationResult test_cointegration(const VectorView& y, const Matrix& x,
                                       const ResidualScanShape& shape,
                                       const CointegrationOptions& options) {
  const Design design(y, long_run_regressors(x, options.model));
  CointegrationResult result;
  describe_relation(design, y, shape.dates, options, result);
  const Vector path = residual_path(design, shape);
  const Index best = earliest_minimum(path.data(), path.size());

  TestResult test;
  test.statistic = path[best];
  introduce_cointegration(shape, options, test);
  test.settings.emplace_back("minimum_index", shape.dates.first + best);
  if (options.pvalue != PValue::kNone) {
    Vector drifts(x.cols() + 1);
    for (Index j = 0; j < x.cols(); ++j) drifts[j] = drift_of(x.col(j));
    drifts[x.cols()] = drift_of(y);
    assess(test, *cointegration_law(shape, drifts, options), "simulation", options.simulation);
  }
  conclude(test, options.level, "the series are cointegrated, by a relation that may shift",
           "there is no evidence of cointegration");
  Vector fitted = std::move(result.fitted);
  static_cast<RootTestResult&>(result) = without_conclusion(test);
  result.path = Path{shape.dates.first, path};
  result.fitted = std::move(fitted);
  return result;
}

}  // namespace

CointegrationResult cointegration_break(const VectorView& y, const Matrix& x,
                                        const CointegrationOptions& options) {
  const ResidualScanShape shape = checked_scan_shape(y.size(), x.cols(), options);
  require(x.rows() == y.size(), "y has ", y.size(), " observations, but x has ", x.rows(),
          " rows.");
  check_size(y.size(), 1, shape.terms);
  check_time(scan_seconds(shape), "This scan", "Use fewer regressors or lags.");
  try {
    return test_cointegration(y, x, shape, options);
  } catch (const InputError& error) {
    // The trend is ours, and has no label among the user's regressors.
    require(
        error.position().column != x.cols(),
        "The regressors hold a linear trend, over the sample or a candidate regime, and model = ",
        options.model, R"( adds another. Leave it out, or use model = "level" or "regime".)");
    throw;
  }
}

}  // namespace structbreak
