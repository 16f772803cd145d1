// For two entries of e_t and a lag j, sum the products of the first at t and the second at t + j.
// Over the pairs that end by the break, that gives the early regime's term (`ended`). Over those
// that begin by it (`begun`), it gives the terms across the break too, and the whole sample's
// (`all`) adds the late regime's. Each gains one product from a date to the next.
#include "regression/lagged_sums.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/splits.hpp"
#include "numeric/constants.hpp"
#include "numeric/convolution.hpp"
#include "numeric/progress_meter.hpp"
#include "numeric/scaling.hpp"
#include "regression/wald_path.hpp"
#include "variance/kernels.hpp"
#include "variance/score_covariance.hpp"

namespace structbreak {
namespace {

/// A regime's fit, and for each bandwidth column the products of (basis, residual) at lags 0 and 1.
class NeighbourSums {
 public:
  NeighbourSums(const Design& design, const Matrix& columns, bool early)
      : design_(&design),
        columns_(&columns),
        early_(early),
        fit_(design),
        sums_(Matrix::Zero(design.size() + 1, 2 * (design.size() + 1) * columns.cols())),
        row_(design.size() + 1),
        previous_(Vector::Zero(design.size() + 1)) {}

  void add(Index t) {
    fit_.add(t);
    design_->load_row(t, row_.data());
    const Index size = row_.size();
    const Index neighbour = std::clamp<Index>(early_ ? t - 1 : t + 1, 0, design_->nobs() - 1);
    for (Index c = 0; c < columns_->cols(); ++c) {
      const double own = t + 1 < design_->nobs() ? square((*columns_)(t, c)) : 0;
      const double paired = (*columns_)(t, c) * (*columns_)(neighbour, c);
      for (Index j = 0; j < size; ++j) {
        sums_.col(2 * c * size + j) += (own * row_[j]) * row_;
        sums_.col((2 * c + 1) * size + j) += (paired * previous_[j]) * row_;
      }
    }
    previous_.swap(row_);
  }

  [[nodiscard]] const RecursiveFit& fit() const { return fit_.fit(); }

  /// Of the residuals that are `form` times a row.
  [[nodiscard]] double product(Index column, Index lag, const Vector& form) const {
    double sum = 0;
    for (Index j = 0; j < form.size(); ++j)
      sum += form[j] * sums_.col((2 * column + lag) * form.size() + j).dot(form);
    return sum;
  }

  /// The residual next to the break.
  [[nodiscard]] double nearest(const Vector& form) const { return previous_.dot(form); }

 private:
  const Design* design_;
  const Matrix* columns_;
  bool early_;
  RegimeFit fit_;
  Matrix sums_;
  Vector row_;
  Vector previous_;
};

struct LagPair {
  const double* first;           ///< From t = 0, as is `second`.
  const double* first_reversed;  ///< Entry j is at t = -j.
  const double* second;
  double* ended;
  double* begun;
  const double* all;
  Index lags;

  /// Moves the break past row t, and returns the three weighted sums.
  STRUCTBREAK_INLINE std::array<double, 3> advance(Index t, const double* weights) const {
    const double earlier = first[t];
    const double later = second[t];
    Lanes early = 0.0;
    Lanes across = 0.0;
    Lanes late = 0.0;
    for (Index j = 0; j < lags; j += kLanes) {
      const Lanes weight = Lanes::load(weights + j);
      const Lanes done = Lanes::load(ended + j) + Lanes::load(first_reversed - t + j) * later;
      const Lanes open = Lanes::load(begun + j) + Lanes::load(second + t + j) * earlier;
      done.store(ended + j);
      open.store(begun + j);
      early += weight * done;
      across += weight * open;
      late += weight * Lanes::load(all + j);
    }
    return {lane_sum(early), lane_sum(across - early), lane_sum(late - across)};
  }
};

}  // namespace

Matrix bandwidth_columns(const Design& design) {
  const Index constant = design.constant().value_or(design.size());
  const bool centre = constant < design.breaking() && design.breaking() > 1;
  Matrix columns(design.nobs(), design.breaking() - (centre ? 1 : 0));
  for (Index term = 0, next = 0; term < design.breaking(); ++term) {
    if (centre && term == constant) continue;
    const auto column = design.columns().col(term);
    columns.col(next++) = centre ? regime_residuals(column, {}) : Vector(column);
  }
  return columns;
}

Vector moving_bandwidths(const Design& design, const Candidates& dates, Kernel kernel,
                         const Simulation& simulation) {
  const Matrix columns = bandwidth_columns(design);
  const Index size = design.size();
  Vector bandwidths(dates.count());
  scan_splits(design.nobs(), dates, NeighbourSums(design, columns, true),
              NeighbourSums(design, columns, false), simulation, [&] {
                return [&, fit = SplitFit(design), before = Vector(Vector::Ones(size + 1)),
                        after = Vector(Vector::Ones(size + 1)), roots = Vector(columns.cols())](
                           Index k, const NeighbourSums& early, const NeighbourSums& late) mutable {
                  fit.solve(k, early.fit(), late.fit());
                  for (Index term = 0; term < size; ++term) {
                    before[term] = -fit.parameters()[fit.place(term, 0)];
                    after[term] = -fit.parameters()[fit.place(term, 1)];
                  }
                  const double straddling = early.nearest(before) * late.nearest(after);
                  for (Index c = 0; c < roots.size(); ++c) {
                    const double squares = early.product(c, 0, before) + late.product(c, 0, after);
                    const double lagged = early.product(c, 1, before) + late.product(c, 1, after) +
                                          straddling * columns(k - 1, c) * columns(k, c);
                    roots[c] = squares > 0 ? lagged / squares : 0;
                  }
                  bandwidths[k - dates.first] = std::min(
                      bandwidth_from_roots(roots, kernel, kLargestScoreRoot, design.nobs()),
                      static_cast<double>(design.nobs()));
                };
              });
  return bandwidths;
}

Index lags_that_matter(const Design& design, const Matrix& contrasts, const Candidates& dates,
                       Kernel kernel, double widest) {
  constexpr Index kLongestUncut = 2000;
  constexpr Index kFewestLags = 768;
  constexpr double kNegligibleShare = 4e-7;
  const Index nobs = design.nobs();
  if (kernel_frequency(kernel) == 0)
    return std::clamp<Index>(static_cast<Index>(std::ceil(widest)), 1, nobs);
  if (nobs <= kLongestUncut) return nobs;
  const Vector weights = kernel_weights(kernel, widest, nobs);
  const double angle = kernel_frequency(kernel) / widest;
  Index needed = kFewestLags;
  for (const Index k : {dates.first, (dates.first + dates.last) / 2, dates.last}) {
    SplitFit fit(design);
    fit.solve({k});
    Matrix directions = contrasts;
    fit.apply_inverse(directions);
    const Matrix scores = fit.scores(directions, fit.residuals());
    for (Index c = 0; c < scores.cols(); ++c) {
      const Vector products = lagged_products(scores.col(c), nobs);
      double allowed = square(kNegligibleShare * two_sided_sum(weights, products));
      Index lag = nobs;
      // Far weights are waves of height 3 / (lag angle)^2, and count on both sides.
      for (; lag > needed; --lag) {
        allowed -= 18 * square(products[lag - 1] / square(static_cast<double>(lag - 1) * angle));
        if (!(allowed > 0)) break;
      }
      needed = lag;
    }
  }
  return needed;
}

void visit_lagged_sums(const Design& design, const Candidates& dates, Kernel kernel,
                       const Vector& bandwidths, Index lags, const Simulation& simulation,
                       const std::function<void(Index, const DoubleSums&)>& take) {
  const Index nobs = design.nobs();
  const Index size = ScoreProducts::count(design.size());
  const Index room = padded(lags);
  Matrix forward = Matrix::Zero(nobs + room, size);
  Matrix backward = forward;
  forward.topRows(nobs) = ScoreProducts::of(design);
  backward.topRows(nobs) = forward.topRows(nobs).colwise().reverse();
  Matrix ended = Matrix::Zero(room, size * size);
  Matrix begun = ended;
  Matrix all = ended;
  const Simulation quiet{{}, 0, simulation.threads, {}};
  ProgressMeter meter(simulation, dates.count());
  const Index before = dates.first - 1;
  parallel_for(size * size, simulation, [&]() -> Task {
    return [&](Index pair) {
      const double* first = &forward(0, pair / size);
      const double* second = &forward(0, pair % size);
      for (Index j = 0; j < lags; ++j) {
        if (j < before) ended(j, pair) = dot(first, second + j, before - j);
        begun(j, pair) = dot(first, second + j, before);
        all(j, pair) = begun(j, pair) + dot(first + before, second + before + j,
                                            std::max<Index>(nobs - before - j, 0));
      }
    };
  });

  // A block's weights stay in the cache while the pairs pass.
  const Index block = std::clamp<Index>(50'000 / room, 4, 64);
  Matrix weights(room, block);
  std::vector<Matrix> sums(3 * block, Matrix::Zero(padded(size), size));
  for (Index done = 0; done < dates.count(); done += block, meter.advance(block)) {
    const Index count = std::min(block, dates.count() - done);
    weights.setZero();
    for (Index i = 0; i < count; ++i) {
      const Vector own = kernel_weights(kernel, bandwidths[done + i], lags);
      weights.col(i).head(own.size()) = own;
      weights(0, i) /= 2;
    }
    parallel_for(size * size, quiet, [&]() -> Task {
      return [&](Index pair) {
        const Index a = pair / size;
        const Index b = pair % size;
        const LagPair lagged{&forward(0, a),
                             &backward(nobs - 1, a),
                             &forward(0, b),
                             &ended(0, pair),
                             &begun(0, pair),
                             &all(0, pair),
                             lags};
        vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
          for (Index i = 0; i < count; ++i) {
            const auto found = LagPair(lagged).advance(before + done + i, &weights(0, i));
            for (Index part = 0; part < 3; ++part) sums[3 * i + part](a, b) = found[part];
          }
        });
      };
    });
    for (Index i = 0; i < count; ++i)
      take(done + i, {sums[3 * i], sums[3 * i + 1], sums[3 * i + 2], true});
  }
  meter.finish();
}

}  // namespace structbreak
