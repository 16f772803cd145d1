// The kernel covariance V of the restrictions in Cho and Vogelsang (2017, eqs. 6 and 7).
// With kernel weights k_j, but k_0 = 1/2, filter the products e_t (`own`) once in each direction:
//   c_t = sum_{s <= t} k_{t-s} e_s (`backward`),   a_t = sum_{s >= t} k_{s-t} e_s (`forward`).
// With a break after n, the double sums within the regimes (`within`) and `across` the break are
//   S1 = sum_{t <= n} e_t c_t',   S2 = sum_{t > n} e_t a_t',
//   S12 = sum_{t <= n} (e_t a_t' - c_t e_t'),
// in which pairs inside the early regime cancel. The score is A1' e_t up to n and A2' e_t after it
// (`early_map_`, `late_map_`), so V = G + G' with G = A1' S1 A1 + A1' S12 A2 + A2' S2 A2.
#include "regression/score_products.hpp"

#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/convolution.hpp"

namespace structbreak {
namespace {

/// The transpose, with spare columns so that a whole group of lanes can be read from the last one.
Matrix by_observation(const Matrix& by_product) {
  Matrix turned(by_product.cols(), by_product.rows() + kLanes);
  turned.leftCols(by_product.rows()) = by_product.transpose();
  turned.rightCols(kLanes).setZero();
  return turned;
}

/// Rows i..i+3 of matrix * x.
STRUCTBREAK_INLINE Lanes image_rows(const Matrix& matrix, Index i, const double* x) {
  Lanes image = 0.0;
  for (Index j = 0; j < matrix.cols(); ++j) {
    image += Lanes::load(matrix.data() + j * matrix.rows() + i) * x[j];
  }
  return image;
}

}  // namespace

Matrix ScoreProducts::of(const Design& design) {
  const Matrix& basis = design.basis();
  Matrix products(design.nobs(), count(design.size()));
  Index next = 0;
  for (Index a = 0; a < design.size(); ++a) {
    products.col(next++) = basis.col(a).cwiseProduct(design.residuals());
    for (Index c = 0; c <= a; ++c) products.col(next++) = basis.col(a).cwiseProduct(basis.col(c));
  }
  return products;
}

ScoreProducts::ScoreProducts(const Design& design, const Vector& weights) {
  const Matrix products = of(design);
  const OneSidedFilter filter(weights, design.nobs());
  backward = by_observation(filter.backward_sums(products));
  forward = by_observation(filter.forward_sums(products));
  own = by_observation(products);
}

RegimeSums::RegimeSums(const Design& design, const ScoreProducts& products, bool early)
    : products_(&products),
      fit_(design),
      within_(Matrix::Zero(padded(products.own.rows()), products.own.rows())),
      across_(early ? within_ : Matrix()) {}

void RegimeSums::add(Index row) {
  fit_.add(row);
  const Index size = within_.cols();
  const bool early = across_.size() > 0;
  const double* own = products_->own.data() + row * size;
  const double* backward = products_->backward.data() + row * size;
  const double* forward = products_->forward.data() + row * size;
  vectorized([=, within = within_.data(), across = across_.data()]() STRUCTBREAK_INLINE_LAMBDA {
    const double* inward = early ? backward : forward;
    for (Index i = 0; i < size; i += kLanes) {
      const Lanes here = Lanes::load(own + i);
      const Lanes before = Lanes::load(backward + i);
      for (Index j = 0, at = i; j < size; ++j, at += padded(size)) {
        (Lanes::load(within + at) + here * inward[j]).store(within + at);
        if (!early) continue;
        (Lanes::load(across + at) + (here * forward[j] - before * own[j])).store(across + at);
      }
    }
  });
}

SummedCovariance::SummedCovariance(const Design& design, Index restrictions)
    : terms_(design.size()),
      early_map_(Matrix::Zero(padded(ScoreProducts::count(terms_)), restrictions)),
      late_map_(early_map_),
      images_(2 * early_map_.rows()) {}

void SummedCovariance::fill_map(const SplitFit& fit, const Matrix& directions, Index regime,
                                Matrix& map) const {
  const Vector& parameters = fit.parameters();
  for (Index j = 0; j < map.cols(); ++j) {
    double* next = map.col(j).data();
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
                               const DoubleSums& sums, Matrix& covariance) {
  fill_map(fit, directions, 0, early_map_);
  fill_map(fit, directions, 1, late_map_);
  covariance.setZero();
  const Index rows = early_map_.rows();
  vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
    double* images = images_.data();
    for (Index j = 0; j < covariance.cols(); ++j) {
      const double* before = early_map_.data() + j * rows;
      const double* after = late_map_.data() + j * rows;
      for (Index c = 0; c < rows; c += kLanes) {
        (image_rows(sums.early, c, before) + image_rows(sums.across, c, after)).store(images + c);
        image_rows(sums.late, c, after).store(images + rows + c);
      }
      for (Index i = 0; i < covariance.rows(); ++i) {
        Lanes half = 0.0;
        for (Index c = 0; c < rows; c += kLanes) {
          half += Lanes::load(early_map_.data() + i * rows + c) * Lanes::load(images + c) +
                  Lanes::load(late_map_.data() + i * rows + c) * Lanes::load(images + rows + c);
        }
        covariance(i, j) += lane_sum(half);
        covariance(j, i) += lane_sum(half);
      }
    }
  });
}

double SummedCovariance::rounding_error(const Vector& x, const DoubleSums& sums) const {
  double size = 0;
  for (Index c = 0; c < sums.early.cols(); ++c) {
    const double early_root = std::sqrt(std::abs(2 * sums.early(c, c)));
    const double late_root =
        std::sqrt(std::abs(2 * sums.late(c, c))) + (sums.late_is_a_difference ? early_root : 0);
    for (Index j = 0; j < x.size(); ++j) {
      size += std::abs(x[j]) *
              (std::abs(early_map_(c, j)) * early_root + std::abs(late_map_(c, j)) * late_root);
    }
  }
  return kEpsilon * size * size;
}

}  // namespace structbreak
