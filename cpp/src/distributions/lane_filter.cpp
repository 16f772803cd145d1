#include "distributions/lane_filter.hpp"

#include <algorithm>

namespace structbreak {
namespace {

/// Bartlett's sum over the last `width` values, moved on one value at a time.
struct SlidingTriangle {
  double width;
  double slope;
  Lanes total = 0.0;
  Lanes moment = 0.0;  // Each value times its lag.

  STRUCTBREAK_INLINE Lanes next(const Lanes& entering, const Lanes& leaving) {
    moment += total - width * leaving;
    total += entering - leaving;
    return total - slope * moment - 0.5 * entering;
  }
};

}  // namespace

LaneFilter::LaneFilter(Kernel kernel, double bandwidth, Index steps, Index columns)
    : bandwidth_(bandwidth),
      steps_(steps),
      columns_(columns),
      weights_(kernel_weights(kernel, bandwidth, steps)),
      fft_(kernel == Kernel::kBartlett ? nullptr : Fft::plan(steps + weights_.size() - 1)),
      past_(fft_ ? fft_->size() : steps, columns + columns % 2),
      future_(past_) {
  weights_[0] = 0.5;
  if (!fft_) return;
  Lanes* real = past_.column(0);
  Lanes* imaginary = past_.column(1);
  const Index size = fft_->size();
  for (Index j = 0; j < weights_.size(); ++j) real[j] = weights_[j] / static_cast<double>(size);
  fft_->forward(real, imaginary);
  for (Index j = 0; j < size; ++j) transfer_.insert(transfer_.end(), {real[j][0], imaginary[j][0]});
}

void LaneFilter::apply(LaneColumns& series) {
  if (fft_) {
    for (Index j = 0; j < columns_; j += 2) convolve_pair(series, j);
    return;
  }
  for (Index j = 0; j < columns_; ++j) {
    slide_triangle(series.column(j), past_.column(j), future_.column(j));
  }
}

void LaneFilter::slide_triangle(const Lanes* series, Lanes* past, Lanes* future) const {
  const Index width = weights_.size();
  const double slope = width > 1 ? 1 / bandwidth_ : 0;
  vectorized([=, last = steps_ - 1]() STRUCTBREAK_INLINE_LAMBDA {
    SlidingTriangle forward{static_cast<double>(width), slope};
    SlidingTriangle backward{static_cast<double>(width), slope};
    for (Index t = 0; t < width; ++t) {
      past[t] = forward.next(series[t], 0.0);
      future[last - t] = backward.next(series[last - t], 0.0);
    }
    for (Index t = width; t <= last; ++t) {
      past[t] = forward.next(series[t], series[t - width]);
      future[last - t] = backward.next(series[last - t], series[last - t + width]);
    }
  });
}

/// The weights are real, so two columns pass through as the parts of one complex series.
void LaneFilter::convolve_pair(LaneColumns& series, Index first) {
  const Index size = fft_->size();
  for (Index j = first; j < first + 2; ++j) {
    const Index filled = j < columns_ ? steps_ : 0;
    if (filled > 0) std::copy_n(series.column(j), filled, past_.column(j));
    std::fill_n(reinterpret_cast<double*>(past_.column(j) + filled), (size - filled) * kLanes, 0.0);
  }
  Lanes* past_re = past_.column(first);
  Lanes* past_im = past_.column(first + 1);
  Lanes* future_re = future_.column(first);
  Lanes* future_im = future_.column(first + 1);
  fft_->forward(past_re, past_im);
  vectorized([=, transfer = transfer_.data()]() STRUCTBREAK_INLINE_LAMBDA {
    for (Index j = 0; j < size; ++j) {
      const Lanes re_re = past_re[j] * transfer[2 * j];
      const Lanes re_im = past_re[j] * transfer[2 * j + 1];
      const Lanes im_re = past_im[j] * transfer[2 * j];
      const Lanes im_im = past_im[j] * transfer[2 * j + 1];
      past_re[j] = re_re - im_im;
      past_im[j] = im_re + re_im;
      future_re[j] = re_re + im_im;  // The conjugate transfer function reverses time.
      future_im[j] = im_re - re_im;
    }
  });
  fft_->inverse(past_re, past_im);
  fft_->inverse(future_re, future_im);
}

}  // namespace structbreak
