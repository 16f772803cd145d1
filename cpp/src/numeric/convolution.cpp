#include "numeric/convolution.hpp"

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

}  // namespace structbreak
