#include "series/shift_scanner.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numeric/constants.hpp"
#include "numeric/messages.hpp"
#include "numeric/qll.hpp"
#include "numeric/scaling.hpp"
#include "variance/self_normalizer.hpp"

namespace structbreak {

VarianceMethod estimator_of(ShiftVariance variance) {
  switch (variance) {
    case ShiftVariance::kBiasCorrected:
      return VarianceMethod::kBiasCorrectedReciprocal;
    case ShiftVariance::kAr:
      return VarianceMethod::kAr;
    case ShiftVariance::kKernel:
    case ShiftVariance::kNullKernel:
      return VarianceMethod::kKernel;
    case ShiftVariance::kHybrid:
      return VarianceMethod::kHybrid;
    case ShiftVariance::kNonparametric:
      return VarianceMethod::kNonparametric;
    default:
      return VarianceMethod::kIid;
  }
}

ShiftScanner::ShiftScanner(Index nobs, const MeanShiftOptions& options)
    : options_(options),
      profile_(nobs, options.trim),
      summed_(dates_within(options.span.value_or(SampleSpan()), nobs)) {
  if (options.statistic == ShiftStatistic::kLm || options.statistic == ShiftStatistic::kQll) return;
  const ShiftVariance variance = options.variance;
  if (is_autoregressive(estimator_of(variance))) {
    ar_scan_.emplace(profile_, checked_orders(options, nobs, 1),
                     variance == ShiftVariance::kBiasCorrected);
  } else if (variance == ShiftVariance::kKernel || variance == ShiftVariance::kHybrid) {
    kernel_scan_.emplace(profile_, options, variance == ShiftVariance::kHybrid);
  }
}

const ShiftProfile& ShiftScanner::fit(const VectorView& y) {
  profile_.fit(y);
  return profile_;
}

VarianceEstimate ShiftScanner::variance_at_break(const VectorView& y) const {
  std::vector<Index> breaks;
  if (options_.variance != ShiftVariance::kNullKernel) breaks.push_back(profile_.break_index());
  return estimate_variance(y, breaks, estimator_of(options_.variance), options_);
}

double ShiftScanner::precision_at_break(const VectorView& y) const {
  const VarianceEstimate estimate = variance_at_break(y);
  require(estimate.value > 0, "The autocovariances cancel at bandwidth ",
          estimate.bandwidth.value_or(0),
          ", and the long-run variance is 0. Use a smaller bandwidth.");
  return 1 / estimate.value;
}

void ShiftScanner::scale_by_precisions(const VectorView& y, bool whole_path) {
  if (ar_scan_) {
    ar_scan_->run(y);
    if (whole_path) ar_scan_->finish_all(options_.simulation);
    path_ = numerators_.cwiseProduct(ar_scan_->precisions());
    if (whole_path) return;
    // Finishing a date only lowers it, so one below the best finished date cannot be the maximum.
    const auto finished = [&](Index i) {
      if (ar_scan_->finish(i)) path_[i] = numerators_[i] * ar_scan_->precisions()[i];
      return path_[i];
    };
    double top = finished(earliest_maximum(path_.data(), path_.size()));
    for (Index i = 0; i < path_.size(); ++i) {
      if (path_[i] > top) top = std::max(top, finished(i));
    }
  } else if (kernel_scan_) {
    kernel_scan_->run(y, options_.simulation);
    path_ = numerators_.cwiseProduct(kernel_scan_->precisions());
  } else if (options_.variance == ShiftVariance::kIid) {
    path_.resize(numerators_.size());
    const auto nobs = static_cast<double>(profile_.nobs);
    for (Index i = 0; i < path_.size(); ++i) path_[i] = numerators_[i] * nobs / profile_.ssr(i);
  } else {
    path_ = numerators_ * precision_at_break(y);
  }
}

double ShiftScanner::self_normalized(const VectorView& y) {
  self_normalized_path(y, path_);
  for (Index i = 0; i < path_.size(); ++i) {
    require(std::isfinite(path_[i]), "y is a step with no noise, after ", Observation{i},
            ". No test is needed, and none can be computed.");
  }
  return path_.maxCoeff();
}

double ShiftScanner::statistic(const VectorView& y, bool whole_path) {
  if (options_.variance == ShiftVariance::kSelfNormalized) return self_normalized(y);
  const auto nobs = static_cast<double>(profile_.nobs);
  switch (options_.statistic) {
    case ShiftStatistic::kCusum:
      numerators_ = profile_.gains.cwiseProduct(profile_.balances) / nobs;
      scale_by_precisions(y, whole_path);
      if (!whole_path) return std::sqrt(path_.maxCoeff());
      path_ = path_.cwiseSqrt();
      return path_.maxCoeff();
    case ShiftStatistic::kLm:
      path_ = regime_residuals(y, {});
      std::partial_sum(path_.data(), path_.data() + path_.size(), path_.data());
      path_ = Vector(path_.segment(summed_.first - 1, summed_.count()).cwiseAbs2() *
                     (precision_at_break(y) / nobs));
      return path_.sum() / nobs;
    case ShiftStatistic::kQll:
      // Adding 0 turns the -0 of an infinite variance into 0.
      return quasi_local_level(regime_residuals(y, {}), 1 - kElliottMuellerC / nobs) *
                 precision_at_break(y) +
             0.0;
    default:
      numerators_ = profile_.gains;
      scale_by_precisions(y, whole_path || options_.statistic != ShiftStatistic::kSup);
      if (options_.statistic == ShiftStatistic::kSup) return path_.maxCoeff();
      if (options_.statistic == ShiftStatistic::kMean) return path_.mean();
      return log_average_exp(path_.data(), path_.size(), 0.5);
  }
}

std::optional<Path> ShiftScanner::take_path() {
  if (options_.statistic == ShiftStatistic::kQll) return std::nullopt;
  const bool untrimmed = options_.statistic == ShiftStatistic::kLm ||
                         options_.variance == ShiftVariance::kSelfNormalized;
  return Path{untrimmed ? summed_.first : profile_.dates.first, std::move(path_)};
}

}  // namespace structbreak
