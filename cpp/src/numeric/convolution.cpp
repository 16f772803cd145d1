#include "numeric/convolution.hpp"

#include <algorithm>

#include "numeric/scaling.hpp"

namespace structbreak {

Vector lagged_products(const VectorView& x, Index count) {
  constexpr Index kLagsWorthATransform = 96;
  const Index length = x.size();
  if (count < kLagsWorthATransform) {
    Vector products(count);
    for (Index j = 0; j < count; ++j) products[j] = dot(x.data(), x.data() + j, length - j);
    return products;
  }
  const auto fft = Fft::plan(length + count - 1);
  Vector real = Vector::Zero(fft->size());
  Vector imaginary = Vector::Zero(fft->size());
  real.head(length) = x;
  fft->forward(real.data(), imaginary.data());
  real = real.cwiseAbs2() + imaginary.cwiseAbs2();
  imaginary.setZero();
  fft->inverse(real.data(), imaginary.data());
  return real.head(count) / static_cast<double>(fft->size());
}

SymmetricFilter::SymmetricFilter(const VectorView& weights, Index length)
    : length_(length),
      fft_(Fft::plan(length + weights.size() - 1)),
      transfer_(Vector::Zero(fft_->size())),
      real_(fft_->size()),
      imaginary_(Vector::Zero(fft_->size())) {
  // The real part of this one-sided sequence's transform is the transform of the two-sided one.
  transfer_.head(weights.size()) = weights * (2 / static_cast<double>(fft_->size()));
  transfer_[0] /= 2;
  fft_->forward(transfer_.data(), imaginary_.data());
}

VectorView SymmetricFilter::apply(const VectorView& x) {
  real_.head(length_) = x;
  real_.tail(real_.size() - length_).setZero();
  imaginary_.setZero();
  fft_->forward(real_.data(), imaginary_.data());
  real_.array() *= transfer_.array();
  imaginary_.array() *= transfer_.array();
  fft_->inverse(real_.data(), imaginary_.data());
  return real_.head(length_);
}

FilteredSeries::FilteredSeries(const VectorView& x)
    : length_(x.size()),
      fft_(Fft::plan(2 * length_ - 1)),
      spectrum_(Matrix::Zero(fft_->size(), 2)),
      work_(fft_->size(), 2) {
  spectrum_.col(0).head(length_) = x / static_cast<double>(fft_->size());
  fft_->forward(&spectrum_(0, 0), &spectrum_(0, 1));
}

std::array<VectorView, 2> FilteredSeries::by(const VectorView& weights,
                                             const VectorView& other_weights) {
  work_.setZero();
  for (Index part = 0; part < 2; ++part) {
    const VectorView& own = part == 0 ? weights : other_weights;
    work_.col(part).head(own.size()) = own;
    work_.col(part).tail(own.size() - 1) = own.tail(own.size() - 1).reverse();
  }
  fft_->forward(&work_(0, 0), &work_(0, 1));
  for (Index i = 0; i < work_.rows(); ++i) {
    const double real = work_(i, 0) * spectrum_(i, 0) - work_(i, 1) * spectrum_(i, 1);
    work_(i, 1) = work_(i, 0) * spectrum_(i, 1) + work_(i, 1) * spectrum_(i, 0);
    work_(i, 0) = real;
  }
  fft_->inverse(&work_(0, 0), &work_(0, 1));
  return {work_.col(0).head(length_), work_.col(1).head(length_)};
}

OneSidedFilter::OneSidedFilter(const VectorView& weights, Index length) : weights_(weights) {
  constexpr Index kLagsWorthATransform = 24;
  weights_[0] /= 2;
  if (weights.size() < kLagsWorthATransform) return;
  fft_ = Fft::plan(length + weights.size() - 1);
  transfer_real_ = transfer_imaginary_ = Vector::Zero(fft_->size());
  transfer_real_.head(weights.size()) = weights_ / static_cast<double>(fft_->size());
  fft_->forward(transfer_real_.data(), transfer_imaginary_.data());
}

Matrix OneSidedFilter::direct_sums(const MatrixView& x, double direction) const {
  Matrix result = weights_[0] * x;
  for (Index c = 0; c < x.cols(); ++c) {
    for (Index j = 1; j < weights_.size(); ++j) {
      const Index to = direction > 0 ? j : 0;
      result.col(c).segment(to, x.rows() - j) +=
          weights_[j] * x.col(c).segment(j - to, x.rows() - j);
    }
  }
  return result;
}

Matrix OneSidedFilter::sums(const MatrixView& x, double direction) const {
  if (!fft_) return direct_sums(x, direction);
  const Index length = x.rows();
  Matrix result(length, x.cols());
  Vector real(fft_->size());
  Vector imaginary(fft_->size());
  // The filter is real, so one complex transform carries two columns. Scaling each to length 1
  // keeps the rounding error of the larger out of the smaller.
  for (Index c = 0; c < x.cols(); c += 2) {
    const Index other = std::min(c + 1, x.cols() - 1);
    const double first = scale_of(x.col(c).norm());
    const double second = scale_of(x.col(other).norm());
    real.head(length) = x.col(c) * (1 / first);
    imaginary.head(length) = x.col(other) * (1 / second);
    real.tail(real.size() - length).setZero();
    imaginary.tail(real.size() - length).setZero();
    fft_->forward(real.data(), imaginary.data());
    for (Index i = 0; i < real.size(); ++i) {
      const double turn = direction * transfer_imaginary_[i];
      const double kept = real[i];
      real[i] = kept * transfer_real_[i] - imaginary[i] * turn;
      imaginary[i] = imaginary[i] * transfer_real_[i] + kept * turn;
    }
    fft_->inverse(real.data(), imaginary.data());
    result.col(other) = imaginary.head(length) * second;
    result.col(c) = real.head(length) * first;
  }
  return result;
}

}  // namespace structbreak
