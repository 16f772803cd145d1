// The recursive t ratio of Leybourne, Kim, Smith and Newbold (2003), the ratio of stationarity
// statistics of Leybourne and Taylor (2004), and the paths of Busetti and Taylor (2004).
// The first two detrend a regime afresh at each date. The residual u_t - a - b t is linear in
// (1, t, u_t), so running products of those give every sum for any line (a, b), a `TrendLine`.
// For n observations the stationarity statistic is sum_t S_t^2 / (n^2 w), with S_t the residuals'
// partial sums and w their Bartlett long-run variance, or 1 without `studentize`. With
// c = (-a, -b, 1), the sum is |R c|^2 for a running triangle R (`partial_sums_`), and n w is c'G c
// (G is `products_`). Busetti and Taylor detrend once, so their paths are cumulative sums.
#include "persistence/comparators.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "fitting/gls_line.hpp"
#include "numeric/cholesky.hpp"
#include "numeric/lanes.hpp"
#include "numeric/messages.hpp"
#include "numeric/recursive_fit.hpp"

namespace structbreak {
namespace {

/// In a series of order 1, a variance up to this is rounding error.
constexpr double kNoiselessRegimeVariance = 1e-26;

double bartlett_lag_weight(Index lag, Index lags) {
  return 1 - static_cast<double>(lag) / static_cast<double>(lags + 1);
}

/// `scan(u, lengths, out)` for the prefixes of y with these `lengths`. Running sums cancel unless u
/// stays near its fitted line, so each block of lengths gets y less a line through its shortest.
template <class Scan>
Vector scan_prefixes(const VectorView& y, bool trend, const Candidates& lengths, const Scan& scan) {
  constexpr Index kGrowth = 8;
  Vector path(lengths.count());
  for (Index first = lengths.first; first <= lengths.last; first *= kGrowth) {
    const Candidates block{first, std::min(kGrowth * first - 1, lengths.last)};
    const double slope = trend ? (y[first - 1] - y[0]) / static_cast<double>(first - 1) : 0;
    scan(less_line(y.head(block.last), {y[0], slope}), block, &path[first - lengths.first]);
  }
  return path;
}

/// Running cross products of the lagged differences, u_{t-1}, du_t, 1 and t - 1, from which follows
/// the Dickey-Fuller regression of u less any line.
class GrowingDickeyFuller {
 public:
  explicit GrowingDickeyFuller(Index lags)
      : lags_(lags),
        row_(lags + 4),
        sums_(Matrix::Zero(lags + 4, lags + 4)),
        factor_(lags + 2, lags + 2) {}

  void add(const Vector& u, Index t) {
    for (Index j = 0; j < lags_; ++j) row_[j] = u[t - j - 1] - u[t - j - 2];
    row_.tail<4>() << u[t - 1], u[t] - u[t - 1], 1, static_cast<double>(t - 1);
    for (Index j = 0; j < row_.size(); ++j) {
      const double entry = row_[j];
      for (Index i = j; i < row_.size(); ++i) sums_(i, j) += entry * row_[i];
    }
  }

  /// Unset if the regression is singular or fits perfectly.
  std::optional<double> t_ratio(TrendLine line) {
    const Index level = lags_;
    const Index response = lags_ + 1;
    const double rows = sums_(lags_ + 2, lags_ + 2);
    fill_detrended(line);
    if (cholesky_in_place(factor_, 1e-13)) return std::nullopt;
    const double variance =
        square(factor_(response, response)) / (rows - static_cast<double>(lags_ + 1));
    if (!(variance > kNoiselessRegimeVariance)) return std::nullopt;
    return factor_(response, level) / std::sqrt(variance);
  }

 private:
  void fill_detrended(TrendLine line) {
    const Index one = lags_ + 2;
    const Index time = lags_ + 3;
    // The level loses the line, and each difference its slope.
    const auto lost = [&](Index j) { return j == lags_ ? line : TrendLine{line.slope, 0}; };
    for (Index j = 0; j < one; ++j) {
      const auto [a, b] = lost(j);
      const double with_one = sums_(one, j) - a * sums_(one, one) - b * sums_(time, one);
      const double with_time = sums_(time, j) - a * sums_(time, one) - b * sums_(time, time);
      for (Index i = j; i < one; ++i) {
        const TrendLine other = lost(i);
        factor_(i, j) = sums_(i, j) - a * sums_(one, i) - b * sums_(time, i) -
                        other.intercept * with_one - other.slope * with_time;
      }
    }
  }

  Index lags_;
  Vector row_;
  Matrix sums_;
  Matrix factor_;
};

/// The two parts of the stationarity statistic of a growing sample, for u less any line.
class GrowingStationarity {
 public:
  GrowingStationarity(bool trend, Index lags) : weights_(lags), partial_sums_(trend ? 2 : 1) {
    for (Index j = 1; j <= lags; ++j) weights_[j - 1] = 2 * bartlett_lag_weight(j, lags);
  }

  void add(const Vector& u, Index t) {
    const auto time = static_cast<double>(t);
    total_ += u[t];
    std::array<double, 3> row{time + 1, time * (time + 1) / 2, total_};
    row[partial_sums_.regressors()] = total_;
    partial_sums_.add(row.data());
    const Eigen::Vector3d now(1, time, u[t]);
    Eigen::Vector3d window = now;
    for (Index j = 1; j <= std::min(weights_.size(), t); ++j) {
      window += weights_[j - 1] * Eigen::Vector3d(1, static_cast<double>(t - j), u[t - j]);
    }
    products_.noalias() += now * window.transpose();
  }

  [[nodiscard]] double squared_partial_sums(TrendLine line) const {
    const RecursiveFit& fit = partial_sums_;
    if (fit.regressors() == 1) {
      return fit.ssr() + square(fit.at(0, 1) - line.intercept * fit.at(0, 0));
    }
    return fit.ssr() + square(fit.at(1, 2) - line.slope * fit.at(1, 1)) +
           square(fit.at(0, 2) - line.intercept * fit.at(0, 0) - line.slope * fit.at(0, 1));
  }

  /// The sample's length times its Bartlett long-run variance.
  [[nodiscard]] double weighted_products(TrendLine line) const {
    const Eigen::Vector3d residual(-line.intercept, -line.slope, 1);
    return residual.dot(products_ * residual);
  }

 private:
  Vector weights_;
  RecursiveFit partial_sums_;
  double total_ = 0;
  Eigen::Matrix3d products_ = Eigen::Matrix3d::Zero();
};

/// The stationarity statistic of each prefix of y, or 0 for one with no noise.
Vector prefix_stationarity(const VectorView& y, bool trend, Index lags, bool studentize,
                           const Candidates& lengths) {
  return scan_prefixes(y, trend, lengths, [&](const Vector& u, Candidates block, double* out) {
    GlsLine least_squares(u[0], 1);
    GrowingStationarity sums(trend, studentize ? lags : 0);
    for (Index t = 0; t < block.last; ++t) {
      if (t > 0) least_squares.add(u[t]);
      sums.add(u, t);
      if (t + 1 < block.first) continue;
      const auto length = static_cast<double>(t + 1);
      const TrendLine line = least_squares.line(trend);
      const double variance = sums.weighted_products(line) / length;
      const double divisor = square(length) * (studentize ? variance : 1);
      *out++ = variance > kNoiselessRegimeVariance ? sums.squared_partial_sums(line) / divisor : 0;
    }
  });
}

/// Names the longest prefix and suffix with no noise, since the trim must exceed them.
void check_ratio_regimes(const Vector& before, const Vector& after, bool trend,
                         const Candidates& dates) {
  const char* shape = trend ? "a straight line" : "constant";
  const char* advice = ", so that regime has no noise. Drop those observations or raise trim.";
  for (Index i = 0; i < dates.count(); ++i) {
    require(before[dates.count() - 1 - i] > 0, "y is ", shape, " up to ",
            Observation{dates.last - 1 - i}, advice);
    require(after[i] > 0, "y is ", shape, " from ", Observation{dates.first + i}, " on", advice);
  }
}

}  // namespace

Vector recursive_lksn_path(const VectorView& y, bool trend, Index lags, const Candidates& dates) {
  return scan_prefixes(y, trend, dates, [&](const Vector& u, Candidates block, double* out) {
    GlsLine detrending(u[0], kLksnTheta / static_cast<double>(y.size()));
    GrowingDickeyFuller regression(lags);
    for (Index t = 1; t < block.last; ++t) {
      detrending.add(u[t]);
      if (t > lags) regression.add(u, t);
      if (t + 1 < block.first) continue;
      const std::optional<double> ratio = regression.t_ratio(detrending.line(trend));
      require(ratio.has_value(), "The regime of ", t + 1,
              " observations at one end of y has no noise: its regression is singular or fits "
              "perfectly. Drop those observations, raise trim or use fewer lags.");
      *out++ = *ratio;
    }
  });
}

Vector ratio_path(const VectorView& y, bool trend, Index lags, bool studentize,
                  const Candidates& dates) {
  // The statistic of a regime is the same backwards, so suffixes are prefixes of the reversal.
  const Vector reversed = y.reverse();
  const Candidates suffixes{y.size() - dates.last, y.size() - dates.first};
  const Vector before = prefix_stationarity(y, trend, lags, studentize, dates);
  Vector after = prefix_stationarity(reversed, trend, lags, studentize, suffixes);
  after.reverseInPlace();
  check_ratio_regimes(before, after, trend, dates);
  return after.cwiseQuotient(before);
}

DirectedPaths busetti_taylor_paths(const VectorView& y, bool trend, Index lags,
                                   const Candidates& dates) {
  const Index nobs = y.size();
  Vector terms = gls_detrended(y, trend, 1);
  double variance = dot(terms.data(), terms.data(), nobs);
  for (Index j = 1; j <= std::min(lags, nobs - 1); ++j) {
    variance += 2 * bartlett_lag_weight(j, lags) * dot(terms.data(), terms.data() + j, nobs - j);
  }
  variance /= static_cast<double>(nobs);
  require(variance > kNoiselessRegimeVariance,
          "The long-run variance of y is zero with lags = ", lags, ". There is no noise to test.");

  DirectedPaths paths{Vector(dates.count()), Vector(dates.count())};
  double remaining = 0;
  double later = 0;
  for (Index t = nobs - 1; t >= 0; --t) {
    remaining += terms[t];
    terms[t] = square(remaining) / variance;
    later += terms[t];
    if (t < dates.first || t > dates.last) continue;
    paths.to_unit_root[t - dates.first] = later / square(static_cast<double>(nobs - t));
  }
  double earlier = terms.head(dates.first - 1).sum();
  for (Index k = dates.first; k <= dates.last; ++k) {
    earlier += terms[k - 1];
    paths.to_stationary[k - dates.first] = earlier / square(static_cast<double>(k));
  }
  return paths;
}

}  // namespace structbreak
