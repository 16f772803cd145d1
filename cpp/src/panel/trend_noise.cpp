#include "panel/trend_noise.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/convolution.hpp"
#include "numeric/products.hpp"
#include "resampling/sieve.hpp"

namespace structbreak {
namespace {

/// One step of the Levinson-Durbin recursion.
Vector with_partial(const Vector& phi, double partial) {
  Vector longer(phi.size() + 1);
  longer.head(phi.size()) = phi - partial * phi.reverse();
  longer[phi.size()] = partial;
  return longer;
}

/// The partial autocorrelations up to the order, at least 1, that BIC prefers.
std::vector<double> chosen_partials(const Vector& series, Index highest) {
  const Vector products = lagged_products(series, highest + 1);
  const auto length = static_cast<double>(series.size());
  std::vector<double> partials;
  Vector phi;
  double variance = products[0];
  double least = HUGE_VAL;
  Index order = 0;
  for (Index p = 1; p <= highest && variance > 0; ++p) {
    const double partial = (products[p] - phi.dot(products.segment(1, p - 1).reverse())) / variance;
    partials.push_back(partial);
    phi = with_partial(phi, partial);
    variance *= 1 - partial * partial;
    const double criterion =
        std::log(variance) + static_cast<double>(p) * std::log(length) / length;
    if (criterion < least) {
      least = criterion;
      order = p;
    }
  }
  partials.resize(order);
  return partials;
}

/// The degrees of freedom that the fit and the search for the date cost, as tuned on Kim's designs.
double degrees_lost(TrendModel model, bool integrated) {
  if (integrated) return 3;
  return model == TrendModel::kJoint ? 6 : 8;
}

}  // namespace

TrendNoise::TrendNoise(const TrendFit& fit, const Matrix& residuals, bool integrated)
    : periods_(fit.periods),
      integrated_(integrated),
      length_(periods_ - (integrated ? 1 : 0)),
      highest_order_(static_cast<Index>(std::cbrt(static_cast<double>(length_)) + 1e-9)) {
  const Index others = residuals.cols() > 1 ? residuals.cols() : 0;
  groups_.assign(1 + padded(others) / kLanes,
                 {{}, std::vector<Lanes>(length_ - highest_order_, 0.0)});
  const double lost = degrees_lost(fit.model, integrated);
  const Vector direction = fit.slope_changes().normalized();
  const Vector leading = product(residuals, direction);
  fit_series(leading, lost, groups_[0], 0, kLanes);
  for (Index i = 0; i < others; ++i) {
    fit_series(residuals.col(i) - direction[i] * leading, lost, groups_[1 + i / kLanes], i % kLanes,
               1);
  }
}

void TrendNoise::fit_series(const Vector& series, double lost_degrees, Group& group,
                            Index first_lane, Index lanes) const {
  Vector v = series.tail(length_);
  if (integrated_) {
    v -= series.head(length_);
    v.array() -= v.mean();
  }
  const auto length = static_cast<double>(length_);
  Vector phi;
  for (const double partial : chosen_partials(v, highest_order_)) {
    const double corrected = partial + (lost_degrees * (1 + partial) + 3 * partial) / length;
    phi = with_partial(phi, std::clamp(corrected, -kLargestPartial, kLargestPartial));
  }
  const Index rows = length_ - highest_order_;
  Vector errors = v.tail(rows);
  for (Index j = 0; j < phi.size(); ++j) errors -= phi[j] * v.segment(highest_order_ - j - 1, rows);
  errors = (errors.array() - errors.mean()) * std::sqrt(length / (length - lost_degrees));

  group.coefficients.resize(std::max<std::size_t>(group.coefficients.size(), phi.size()), 0.0);
  for (Index lane = first_lane; lane < first_lane + lanes; ++lane) {
    for (Index j = 0; j < phi.size(); ++j) group.coefficients[j].set(lane, phi[j]);
    for (Index t = 0; t < rows; ++t) group.innovations[t].set(lane, errors[t]);
  }
}

void TrendNoise::start(RandomStream& stream, Draw& draw) const {
  draw.rows.resize(kBurnIn + periods_);
  for (Index& row : draw.rows) row = stream.below(length_ - highest_order_);
  draw.values.resize(highest_order_ + draw.rows.size(), 0.0);
}

const Lanes* TrendNoise::generate(Index group, Draw& draw) const {
  Lanes* values = draw.values.data() + highest_order_;
  vectorized([=, order = static_cast<Index>(groups_[group].coefficients.size()),
              phi = groups_[group].coefficients.data(),
              innovations = groups_[group].innovations.data(), rows = draw.rows.data(),
              end = kBurnIn + periods_, cumulate = integrated_]() STRUCTBREAK_INLINE_LAMBDA {
    for (Index t = 0; t < end; ++t) {
      Lanes sum = innovations[rows[t]];
      for (Index j = order; j > 0; --j) sum += phi[j - 1] * values[t - j];
      values[t] = sum;
    }
    for (Index t = kBurnIn + 1; cumulate && t < end; ++t) values[t] += values[t - 1];
  });
  return values + kBurnIn;
}

}  // namespace structbreak
