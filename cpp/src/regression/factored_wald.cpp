// The quadratic spectral kernel passes only low frequencies, so its matrix of weights is F F' for
// an F of about 1.2 / b columns, whatever T is. The covariance of wald_path.cpp is then
//   V = sum_r g_r g_r',   g_r = sum over the two regimes of H' (A_r - B_r theta),
// where A_r sums F_tr w_t y_t (`scores_`) and B_r sums F_tr w_t w_t' (`moments_`) over a regime.
// Both are running sums, and the lanes hold four values of r.
#include "regression/factored_wald.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "numeric/cholesky.hpp"
#include "numeric/constants.hpp"
#include "numeric/products.hpp"
#include "variance/kernels.hpp"

namespace structbreak {
namespace {

/// By Cholesky's method with pivots, until what is left is rounding error.
Matrix weight_factor(double b, Index nobs) {
  constexpr double kLeftOver = 1e-13;
  const Vector weights = kernel_weights(Kernel::kQs, b * static_cast<double>(nobs), nobs);
  Matrix columns = Matrix::Zero(nobs, padded(std::min(2 * kernel_rank(b, nobs), nobs)));
  Vector left = Vector::Ones(nobs);
  Index rank = 0;
  for (Index pivot = 0; rank < columns.cols() && left.maxCoeff(&pivot) > kLeftOver; ++rank) {
    auto column = columns.col(rank);
    for (Index t = 0; t < nobs; ++t) {
      if (std::abs(t - pivot) < weights.size()) column[t] = weights[std::abs(t - pivot)];
    }
    for (Index j = 0; j < rank; ++j) {
      subtract_multiple(column.data(), columns(pivot, j), columns.col(j).data(), nobs);
    }
    column /= std::sqrt(left[pivot]);
    left -= column.cwiseAbs2();
  }
  return columns.leftCols(padded(rank)).transpose();
}

STRUCTBREAK_INLINE void add_multiple(double* sums, double share, const double* row, Index count) {
  for (Index r = 0; r < count; r += kLanes) {
    (Lanes::load(sums + r) + Lanes::load(row + r) * share).store(sums + r);
  }
}

/// Adds the observations [start, end) to a column of `sums` for each term, and for each pair.
void add_products(const Matrix& basis, const Matrix& rows, const double* y, Index start, Index end,
                  double* scores, double* moments) {
  vectorized([&, rank = rows.rows()]() STRUCTBREAK_INLINE_LAMBDA {
    for (Index t = start; t < end; ++t) {
      const double* row = rows.data() + t * rank;
      for (Index a = 0, pair = 0; a < basis.cols(); ++a) {
        if (scores != nullptr) add_multiple(scores + a * rank, basis(t, a) * y[t], row, rank);
        for (Index c = 0; moments != nullptr && c <= a; ++c, ++pair) {
          add_multiple(moments + pair * rank, basis(t, a) * basis(t, c), row, rank);
        }
      }
    }
  });
}

constexpr Index pair_count(Index terms) { return terms * (terms + 1) / 2; }

}  // namespace

Index kernel_rank(double b, Index nobs) {
  return static_cast<Index>(std::min(1.2 / b + 16, static_cast<double>(nobs)));
}

KernelFactors::KernelFactors(const SplitMaps& maps, const Matrix& contrasts)
    : maps_(maps), contrasts_(contrasts), directions_(contrasts.size(), maps.dates().count()) {
  const Index breaking = maps.design().breaking();
  for (Index i = 0; i < directions_.cols(); ++i) {
    const Eigen::Map<const Matrix> map(maps.at(maps.dates().first + i), maps.parameters(),
                                       breaking);
    const Matrix own = product(map, contrasts.topRows(breaking));
    std::copy_n(own.data(), own.size(), directions_.col(i).data());
  }
}

const KernelFactors::Factor& KernelFactors::factor(double b) {
  const std::lock_guard<std::mutex> guard(lock_);
  if (const auto known = factors_.find(b); known != factors_.end()) return known->second;
  const Design& design = maps_.design();
  Factor made{weight_factor(b, design.nobs()), {}};
  made.moments.setZero(made.rows.rows(), pair_count(design.size()));
  add_products(design.basis(), made.rows, nullptr, 0, design.nobs(), nullptr, made.moments.data());
  return factors_[b] = std::move(made);
}

FactoredWald::FactoredWald(KernelFactors& factors)
    : factors_(factors),
      design_(factors.maps().design()),
      covariance_(factors.contrasts().cols(), factors.contrasts().cols()),
      changes_(covariance_.cols()),
      path_(factors.maps().dates().count()),
      scratch_(3 * design_.size() + pair_count(design_.size())) {}

void FactoredWald::sum_rows(const Matrix& rows, const Vector& y, Index start, Index end) {
  add_products(design_.basis(), rows, y.data(), start, end, scores_.data(), moments_.data());
}

/// `kTerms` > 0 says that so many terms all break and are all tested, so that the loops unroll.
template <Index kTerms>
void FactoredWald::sum_covariance(const KernelFactors::Factor& factor, const double* parameters,
                                  Index date) {
  vectorized([&, directions = factors_.directions(date)]() STRUCTBREAK_INLINE_LAMBDA {
    const Index terms = kTerms > 0 ? kTerms : design_.size();
    const Index breaking = kTerms > 0 ? kTerms : design_.breaking();
    const Index tested = kTerms > 0 ? kTerms : covariance_.cols();
    const Index rank = scores_.rows();
    const auto early_place = [=](Index a) { return a < breaking ? a : breaking + a; };
    std::array<Lanes, 3 * kTerms + pair_count(kTerms) + 1> few;
    Lanes* early = kTerms > 0 ? few.data() : scratch_.data();
    Lanes* late = early + terms;
    Lanes* images = late + terms;
    Lanes* sums = images + terms;
    for (Index i = 0; i < pair_count(tested); ++i) sums[i] = 0.0;
    for (Index r = 0; r < rank; r += kLanes) {
      for (Index a = 0, at = r; a < terms; ++a) {
        Lanes own_early = Lanes::load(scores_.data() + a * rank + r);
        Lanes own_late = Lanes::load(total_scores_.data() + a * rank + r) - own_early;
        for (Index c = 0; c <= a; ++c, at += rank) {
          const Lanes before = Lanes::load(moments_.data() + at);
          const Lanes after = Lanes::load(factor.moments.data() + at) - before;
          own_early -= before * parameters[early_place(c)];
          own_late -= after * parameters[breaking + c];
          if (c == a) continue;
          early[c] -= before * parameters[early_place(a)];
          late[c] -= after * parameters[breaking + a];
        }
        early[a] = own_early;
        late[a] = own_late;
      }
      for (Index j = 0, pair = 0; j < tested; ++j) {
        const double* direction = directions + j * (terms + breaking);
        Lanes image = 0.0;
        for (Index a = 0; a < terms; ++a) {
          image += early[a] * direction[early_place(a)] + late[a] * direction[breaking + a];
        }
        images[j] = image;
        for (Index i = 0; i <= j; ++i) sums[pair++] += image * images[i];
      }
    }
    for (Index j = 0, pair = 0; j < tested; ++j) {
      for (Index i = 0; i <= j; ++i) covariance_(j, i) = lane_sum(sums[pair++]);
    }
  });
}

double FactoredWald::quadratic_form(const double* parameters) {
  if (cholesky_in_place(covariance_, 4 * kEpsilon)) return std::numeric_limits<double>::quiet_NaN();
  const Index breaking = design_.breaking();
  for (Index j = 0; j < changes_.size(); ++j) {
    changes_[j] = 0;
    for (Index a = 0; a < breaking; ++a) {
      changes_[j] += factors_.contrasts()(a, j) * (parameters[a] - parameters[breaking + a]);
    }
  }
  solve_lower(covariance_, changes_.data());
  return changes_.squaredNorm();
}

const Vector& FactoredWald::path(const Vector& y, const SplitDraw& fit, double b) {
  const KernelFactors::Factor& factor = factors_.factor(b);
  const Candidates& dates = factors_.maps().dates();
  const Index rank = factor.rows.rows();
  total_scores_.setZero(rank, design_.size());
  add_products(design_.basis(), factor.rows, y.data(), 0, y.size(), total_scores_.data(), nullptr);
  scores_.setZero(rank, design_.size());
  moments_.setZero(rank, factor.moments.cols());
  sum_rows(factor.rows, y, 0, dates.first);
  const Index few = covariance_.cols() == design_.size() ? design_.size() : 0;
  const auto sum = few == 1   ? &FactoredWald::sum_covariance<1>
                   : few == 2 ? &FactoredWald::sum_covariance<2>
                   : few == 3 ? &FactoredWald::sum_covariance<3>
                   : few == 4 ? &FactoredWald::sum_covariance<4>
                              : &FactoredWald::sum_covariance<0>;
  for (Index date = dates.first; date <= dates.last; ++date) {
    (this->*sum)(factor, fit.parameters_at(date), date);
    path_[date - dates.first] = quadratic_form(fit.parameters_at(date));
    sum_rows(factor.rows, y, date, date + 1);
  }
  return path_;
}

}  // namespace structbreak
