// T times the kernel long-run variance (Yamazaki 2016, eq. 4.3) is u'Ku (`sums_`), for the
// residuals u at a date and K_ts = k(|t - s| / M). Write u = v + g, with v the residuals at the
// least-squares date and g a `StepFunction`. Then u'Ku = v'Kv + 2 g'Kv + g'Kg, and each date needs
// only v'Kv (`own_`), partial sums of Kv (`smoothed_`) and sums of K's diagonal blocks (`blocks_`).
// One convolution gives these for one M; `DirectForm` finds them for a single date without it.
// The same identity at lag 1 gives each date's AR(1) coefficient, and from it M (`bandwidths_`).
// The hybrid (Kejriwal 2009) takes lag 0 from u and the other lags from y less its overall mean.
// Where that sum is not positive, u'Ku replaces it.
#include "series/kernel_scan.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numeric/constants.hpp"
#include "numeric/interruption.hpp"
#include "numeric/messages.hpp"
#include "numeric/progress_meter.hpp"
#include "series/spectral_band.hpp"
#include "variance/bandwidth_sweep.hpp"
#include "variance/estimators.hpp"
#include "variance/kernels.hpp"

namespace structbreak {
namespace {

void fill_partial_sums(const VectorView& x, Vector& sums) {
  sums.resize(x.size() + 1);
  sums[0] = 0;
  std::partial_sum(x.data(), x.data() + x.size(), sums.data() + 1);
}

/// u'Ku at one date from inner products with the weights, in time proportional to their number.
class DirectForm {
 public:
  DirectForm(const Vector& partial_sums, Vector products)
      : nobs_(partial_sums.size() - 1),
        forward_(partial_sums),
        backward_(partial_sums.reverse()),
        ramp_(Vector::LinSpaced(nobs_ + 1, static_cast<double>(nobs_), 0)),
        products_(std::move(products)) {}

  [[nodiscard]] double at(const StepFunction& step, const Vector& weights) const {
    // sum_{j >= 1} w_j x[from + j]. Each of the three arrays is 0 from its last entry on.
    const auto lagged = [&](const Vector& x, Index from) {
      const Index count = std::min(weights.size() - 1, nobs_ - from);
      return dot(weights.data() + 1, x.data() + from + 1, count);
    };
    const double start = lagged(forward_, 0);
    const auto smoothed = [&](Index p) {
      return forward_[p] + lagged(forward_, p) + lagged(backward_, nobs_ - p) - start;
    };
    const auto block = [&](Index n) {
      return static_cast<double>(n) + 2 * lagged(ramp_, nobs_ - n);
    };
    return two_sided_sum(weights, products_) + step.excess(smoothed, block);
  }

 private:
  Index nobs_;
  const Vector& forward_;
  Vector backward_;
  Vector ramp_;
  Vector products_;
};

}  // namespace

FixedBandwidthScan::FixedBandwidthScan(const VectorView& weights, Index nobs) : blocks_(nobs + 1) {
  blocks_[0] = 0;
  double border = 1;
  for (Index n = 1; n <= nobs; ++n) {
    blocks_[n] = blocks_[n - 1] + border;
    if (n < weights.size()) border += 2 * weights[n];
  }
}

void FixedBandwidthScan::load(const VectorView& residuals, const VectorView& smoothed) {
  own_ = dot(smoothed.data(), residuals.data(), residuals.size());
  fill_partial_sums(smoothed, smoothed_);
}

double FixedBandwidthScan::at(const StepFunction& step) const {
  return own_ +
         step.excess([&](Index p) { return smoothed_[p]; }, [&](Index n) { return blocks_[n]; });
}

KernelScan::KernelScan(const ShiftProfile& profile, const VarianceTuning& tuning, bool hybrid)
    : profile_(profile),
      tuning_(tuning),
      hybrid_(hybrid),
      bandwidths_(Vector::Constant(profile.dates.count(), tuning.bandwidth.value_or(0))),
      sums_(profile.dates.count()),
      precisions_(profile.dates.count()) {
  if (tuning.bandwidth) {
    const Vector weights = kernel_weights(tuning.kernel, *tuning.bandwidth, profile.nobs);
    fixed_.emplace(weights, profile.nobs);
    fixed_filter_.emplace(weights, profile.nobs);
  }
}

StepFunction KernelScan::step(Index i) const {
  const Index k = profile_.dates.first + i;
  return {profile_, k, partial_sums_[k]};
}

void KernelScan::choose_bandwidths() {
  const Vector& v = profile_.residuals;
  const Index nobs = profile_.nobs;
  // K has ones beside its diagonal, so u'Ku is twice the product at lag 1.
  const auto smoothed = [&](Index p) {
    return partial_sums_[std::min(p + 1, nobs)] + partial_sums_[p - 1] - v[0];
  };
  const auto block = [](Index n) { return 2 * static_cast<double>(std::max<Index>(n - 1, 0)); };
  const double own = dot(v.data(), v.data() + 1, nobs - 1);
  for (Index i = 0; i < bandwidths_.size(); ++i) {
    const StepFunction here = step(i);
    const double lagged = profile_.ssr(i) - square(v[nobs - 1] + here.last);
    const double rho = lagged > 0 ? (own + here.excess(smoothed, block) / 2) / lagged : 0;
    bandwidths_[i] = andrews_bandwidth(tuning_.kernel, andrews_alpha(tuning_.kernel, rho), nobs);
  }
}

void KernelScan::hybrid_sums(const VectorView& y, const std::vector<Index>& dates,
                             const Simulation& simulation) {
  const Vector centred = y.array() - y.mean();
  const BandwidthSweep sweep(tuning_.kernel, profile_.nobs, bandwidths_, dates);
  Vector products = lagged_products(centred, sweep.longest_weights());
  products[0] = 0;
  const auto one = [&](Index /*date*/, const Vector& weights) {
    return two_sided_sum(weights, products);
  };
  const auto all = [&](const Vector& weights) -> BandwidthSweep::ByDate {
    return [sum = two_sided_sum(weights, products)](Index /*date*/) { return sum; };
  };
  sweep.run(one, all, 2, simulation, sums_);
  for (const Index i : dates) sums_[i] += profile_.ssr(i);
}

// With a = frequency / M, Daniell's u'Ku is the integral of the periodogram from 0 to a, over a.
// The QS kernel's is that of the periodogram times a^2 - w^2, over 2 a^3 / 3. So the sums at the
// lowest a of some dates, and the band above it, give those at all of them.
void KernelScan::band_sums(const Index* dates, Index count, FilteredSeries& residuals) {
  const bool is_qs = tuning_.kernel == Kernel::kQs;
  const auto angle = [&](Index i) {
    return kernel_frequency(tuning_.kernel) / bandwidths_[dates[i]];
  };
  const double lowest = angle(0);
  const Index nobs = profile_.nobs;
  const auto weights_of = [&](Kernel kernel) {
    return kernel_weights(kernel, kernel_frequency(kernel) / lowest, nobs);
  };
  const std::array weights{weights_of(Kernel::kDaniell), weights_of(Kernel::kQs)};
  const auto smoothed = residuals.by(weights[0], weights[1]);
  FixedBandwidthScan flat(weights[0], nobs);
  FixedBandwidthScan tapered(weights[1], nobs);
  flat.load(profile_.residuals, smoothed[0]);
  tapered.load(profile_.residuals, smoothed[1]);
  const SpectralBand band(profile_, lowest, angle(count - 1));
  Checkpoints checkpoints;
  for (Index i = 0; i < count; ++i, checkpoints.pass(1000)) {
    const StepFunction here = step(dates[i]);
    const double a = angle(i);
    const double below = lowest * flat.at(here);
    const double above = band.integral(here, a, is_qs);
    sums_[dates[i]] = is_qs ? (1.5 * (above + (a * a - lowest * lowest) * below) +
                               lowest * lowest * lowest * tapered.at(here)) /
                                  (a * a * a)
                            : (below + above) / a;
  }
}

std::vector<Index> KernelScan::sums_by_bands(std::vector<Index> dates,
                                             const Simulation& simulation) {
  constexpr Index kShortestSample = 1000;
  const double frequency = kernel_frequency(tuning_.kernel);
  if (frequency == 0 || profile_.nobs < kShortestSample) return dates;
  const auto nobs = static_cast<double>(profile_.nobs);
  std::stable_sort(dates.begin(), dates.end(),
                   [&](Index a, Index b) { return bandwidths_[a] > bandwidths_[b]; });
  const auto angle = [&](std::size_t place) { return frequency / bandwidths_[dates[place]]; };
  const auto is_clear = [&](std::size_t place) {
    return std::abs(angle(place) - kPi) < kPi - 200 / nobs;
  };
  // A band grows until its frequencies cost as much as the transforms of a new one. In nanoseconds:
  const double transforms = 45 * nobs;
  const auto cost = [&](std::size_t first, std::size_t end) {
    return SpectralBand::nodes(profile_.nobs, angle(end - 1) - angle(first)) *
           (0.3 * static_cast<double>(end - first) + 0.25 * nobs + 2000);
  };
  std::vector<Index> left;
  FilteredSeries residuals(profile_.residuals);
  ProgressMeter meter(simulation, static_cast<Index>(dates.size()));
  for (std::size_t first = 0, end = 1; first < dates.size(); first = end++) {
    while (end < dates.size() && is_clear(first) && is_clear(end) &&
           cost(first, end + 1) < 1.5 * transforms)
      ++end;
    const auto count = static_cast<Index>(end - first);
    if (3 * nobs * static_cast<double>(count) > transforms + cost(first, end)) {
      band_sums(&dates[first], count, residuals);
    } else {
      left.insert(left.end(), &dates[first], &dates[first] + count);
    }
    meter.advance(count);
  }
  meter.finish();
  return left;
}

void KernelScan::kernel_sums(std::vector<Index> dates, const Simulation& simulation) {
  if (fixed_ && fixed_filter_) {
    fixed_->load(profile_.residuals, fixed_filter_->apply(profile_.residuals));
    for (const Index i : dates) sums_[i] = fixed_->at(step(i));
    return;
  }
  dates = sums_by_bands(std::move(dates), simulation);
  if (dates.empty()) return;
  constexpr double kDatesWorthATransform = 15;
  const BandwidthSweep sweep(tuning_.kernel, profile_.nobs, bandwidths_, dates);
  const DirectForm form(partial_sums_,
                        lagged_products(profile_.residuals, sweep.longest_weights()));
  const auto one = [&](Index i, const Vector& weights) { return form.at(step(i), weights); };
  const auto all = [&](const Vector& weights) -> BandwidthSweep::ByDate {
    FixedBandwidthScan scan(weights, profile_.nobs);
    scan.load(profile_.residuals,
              SymmetricFilter(weights, profile_.nobs).apply(profile_.residuals));
    return [this, loaded = std::move(scan)](Index i) { return loaded.at(step(i)); };
  };
  sweep.run(one, all, kDatesWorthATransform, simulation, sums_);
}

void KernelScan::run(const VectorView& y, const Simulation& simulation) {
  fill_partial_sums(profile_.residuals, partial_sums_);
  if (!fixed_) choose_bandwidths();
  std::vector<Index> dates(sums_.size());
  std::iota(dates.begin(), dates.end(), 0);
  const auto positive = [&](Index i) { return sums_[i] > kVanishingVariance * profile_.ssr(i); };
  if (hybrid_) {
    hybrid_sums(y, dates, simulation);
    dates.erase(std::remove_if(dates.begin(), dates.end(), positive), dates.end());
  }
  if (!dates.empty()) kernel_sums(dates, simulation);
  for (const Index i : dates) {
    require(positive(i), "With a break after ", Observation{profile_.dates.first + i - 1},
            " the autocovariances cancel at bandwidth ", bandwidths_[i],
            ", and the long-run variance is 0. Use a smaller bandwidth.");
  }
  precisions_ = static_cast<double>(profile_.nobs) / sums_.array();
}

}  // namespace structbreak
