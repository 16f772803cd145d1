#include "regression/score_products.hpp"

#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/convolution.hpp"

namespace structbreak {
namespace {

/// image += matrix * x. These sizes are too small for Eigen's dispatch to pay.
void add_image(const Matrix& matrix, const double* x, Vector& image) {
  const Index size = image.size();
  double* __restrict out = image.data();
  for (Index j = 0; j < size; ++j) {
    const double* column = matrix.data() + j * size;
    for (Index i = 0; i < size; ++i) out[i] += column[i] * x[j];
  }
}

}  // namespace

ScoreProducts::ScoreProducts(const Design& design, const Vector& weights) {
  const Matrix& basis = design.basis();
  Matrix products(design.nobs(), count(design.size()));
  Index next = 0;
  for (Index a = 0; a < design.size(); ++a) {
    products.col(next++) = basis.col(a).cwiseProduct(design.residuals());
    for (Index c = 0; c <= a; ++c) products.col(next++) = basis.col(a).cwiseProduct(basis.col(c));
  }
  const OneSidedFilter filter(weights, design.nobs());
  backward = filter.backward_sums(products).transpose();
  forward = filter.forward_sums(products).transpose();
  own = products.transpose();
}

RegimeSums::RegimeSums(const Design& design, const ScoreProducts& products, bool early)
    : products_(&products),
      fit_(design),
      within_(Matrix::Zero(products.own.rows(), products.own.rows())),
      across_(early ? within_ : Matrix()) {}

void RegimeSums::add(Index row) {
  fit_.add(row);
  const Index size = within_.rows();
  const bool early = across_.size() > 0;
  const double* own = products_->own.data() + row * size;
  const double* backward = products_->backward.data() + row * size;
  const double* forward = products_->forward.data() + row * size;
  for (Index j = 0; j < size; ++j) {
    double* __restrict within = within_.data() + j * size;
    const double inward = early ? backward[j] : forward[j];
    for (Index i = 0; i < size; ++i) within[i] += own[i] * inward;
    if (!early) continue;
    double* __restrict across = across_.data() + j * size;
    for (Index i = 0; i < size; ++i) across[i] += own[i] * forward[j] - backward[i] * own[j];
  }
}

SummedCovariance::SummedCovariance(const Design& design, Index restrictions)
    : terms_(design.size()),
      early_map_(ScoreProducts::count(terms_), restrictions),
      late_map_(early_map_.rows(), restrictions),
      early_image_(early_map_.rows()),
      late_image_(early_map_.rows()) {}

void SummedCovariance::fill_map(const SplitFit& fit, const Matrix& directions, Index regime,
                                Matrix& map) const {
  const Vector& parameters = fit.parameters();
  double* next = map.data();
  for (Index j = 0; j < map.cols(); ++j) {
    for (Index a = 0; a < terms_; ++a) {
      const Index first = fit.place(a, regime);
      *next++ = directions(first, j);
      for (Index c = 0; c < a; ++c) {
        const Index second = fit.place(c, regime);
        *next++ =
            -directions(first, j) * parameters[second] - directions(second, j) * parameters[first];
      }
      *next++ = -directions(first, j) * parameters[first];
    }
  }
}

void SummedCovariance::compute(const SplitFit& fit, const Matrix& directions,
                               const RegimeSums& early, const RegimeSums& late,
                               Matrix& covariance) {
  fill_map(fit, directions, 0, early_map_);
  fill_map(fit, directions, 1, late_map_);
  covariance.setZero();
  for (Index j = 0; j < covariance.cols(); ++j) {
    early_image_.setZero();
    late_image_.setZero();
    add_image(early.within(), early_map_.col(j).data(), early_image_);
    add_image(early.across(), late_map_.col(j).data(), early_image_);
    add_image(late.within(), late_map_.col(j).data(), late_image_);
    for (Index i = 0; i < covariance.rows(); ++i) {
      const double half = early_map_.col(i).dot(early_image_) + late_map_.col(i).dot(late_image_);
      covariance(i, j) += half;
      covariance(j, i) += half;
    }
  }
}

double SummedCovariance::rounding_error(const Vector& x, const RegimeSums& early,
                                        const RegimeSums& late) const {
  double size = 0;
  for (Index c = 0; c < early_map_.rows(); ++c) {
    const double early_root = std::sqrt(std::abs(2 * early.within()(c, c)));
    const double late_root = std::sqrt(std::abs(2 * late.within()(c, c)));
    for (Index j = 0; j < x.size(); ++j) {
      size += std::abs(x[j]) *
              (std::abs(early_map_(c, j)) * early_root + std::abs(late_map_(c, j)) * late_root);
    }
  }
  return kEpsilon * size * size;
}

}  // namespace structbreak
