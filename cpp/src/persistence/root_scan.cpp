// The t ratios of rho_1 and rho_2 in Kurozumi (2005, eq. 14; demeaned, eq. 16) at each date.
// Every version of the detrended series is x_t = u_t - mu - beta t, so all cross-products follow
// from running sums of (1, t - 1, u_{t-1}, Du_t) and of their products with the lagged differences,
// which are made orthonormal once. Each lag is then removed by one outer product, and at most
// four regressors remain. Four consecutive dates run in the lanes.
// D is the difference. The two kinds of sums are `RowSums` and `LagSums`. (mu, beta) is a `Line`,
// which is 0 unless it is fitted to quasi-differences (eq. 23).
#include "persistence/root_scan.hpp"

#include <algorithm>
#include <vector>

#include "numeric/cholesky.hpp"
#include "numeric/constants.hpp"
#include "numeric/lag_products.hpp"
#include "numeric/lanes.hpp"
#include "numeric/messages.hpp"
#include "persistence/lag_whitener.hpp"

namespace structbreak {
namespace {

constexpr double kSingularShare = 1e-13;

/// Sums over rows of the products of 1, s = t - 1, u = u_{t-1} and d = Du_t.
template <class T>
struct RowSums {
  T n, s, u, d, ss, su, sd, uu, ud;

  STRUCTBREAK_INLINE static RowSums of(const T& one, const T& time, const T& level, const T& step) {
    return {one,          time,        level,         step,        time * time,
            time * level, time * step, level * level, level * step};
  }

  template <class Other, class Join>
  [[nodiscard]] STRUCTBREAK_INLINE RowSums joined(const RowSums<Other>& b, const Join& join) const {
    return {join(n, b.n),   join(s, b.s),   join(u, b.u),   join(d, b.d),  join(ss, b.ss),
            join(su, b.su), join(sd, b.sd), join(uu, b.uu), join(ud, b.ud)};
  }
};

/// The regressors of the two regimes' constants and lagged levels, then the response.
enum RootColumn : std::size_t { kConstant1, kConstant2, kLevel1, kLevel2, kResponse, kRootColumns };
using RootVector = std::array<Lanes, kRootColumns>;
using RootMatrix = std::array<RootVector, kRootColumns>;  // The lower triangle is used.

/// What the scan needs of one orthonormalised lag q.
struct LagSums {
  Lanes one = 0.0;  // Sums of q, q s and q u over the first regime.
  Lanes time = 0.0;
  Lanes level = 0.0;
  double all_time = 0;  // Sums of q s, q u and q d over all rows.
  double all_level = 0;
  double all_step = 0;
  double offset = 0;  // The lag's mean, and a unit mean, on the orthonormal scale.
  double unit_offset = 0;
};

struct Line {
  Lanes level = 0.0;
  Lanes slope = 0.0;
};

class RootScan {
 public:
  RootScan(const VectorView& u, const RootModel& model, Index lags)
      : u_(u),
        model_(model),
        nobs_(u.size()),
        lag_count_(lags),
        margin_(lags + 2 * LagWhitener::kRows),
        steps_(nobs_ + 2 * margin_),
        lags_(lags) {
    // Constants absorb the drift, so taking it out changes nothing but the rounding error.
    const double drift = model.demeaned ? u[nobs_ - 1] / static_cast<double>(nobs_ - 1) : 0;
    steps_.head(margin_ + 2).setZero();
    steps_.tail(margin_).setZero();
    steps_.segment(margin_ + 2, nobs_ - 1) =
        (u.tail(nobs_ - 1) - u.head(nobs_ - 1)).array() - drift;
    head_ = sums_over(2, lags + 1);
    total_ = sums_over(lags + 2, nobs_);
    prepare_lags();
  }

  RootPaths run(const Candidates& dates) {
    RootPaths paths;
    paths.first.resize(dates.count());
    paths.second.resize(dates.count());
    const Index start = dates.first - padded(dates.first);
    const Index failure = vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
      auto early = RowSums<Lanes>::of(0.0, 0.0, 0.0, 0.0);
      for (Index k = start; k <= dates.last; k += kLanes) {
        const Index row = (k - start) % LagWhitener::kRows;
        if (row == 0) whitener_.whiten(steps_.data() + margin_ + k);
        add_rows(k, whitener_.whitened() + row, early);
        if (k < dates.first) continue;
        const Fit fit = solve(k, early);
        for (Index lane = 0; lane < kLanes && k + lane <= dates.last; ++lane) {
          paths.first[k + lane - dates.first] = fit.t1[lane];
          paths.second[k + lane - dates.first] = fit.t2[lane];
        }
        if (k == dates.first) {
          paths.coefficients = {fit.rho1[0], fit.rho2[0]};
          paths.gap_error = std::sqrt(fit.gap_variance[0]);
        }
        for (Index lane = 0; any(fit.singular) && lane < kLanes; ++lane) {
          if (fit.singular[lane] && k + lane <= dates.last) return k + lane;
        }
      }
      return Index{0};
    });
    require(failure == 0, "With a change after ", Observation{failure - 1}, " and ", lag_count_,
            " lags the regression is singular or fits exactly: a regime is constant or has no "
            "noise. Use a larger trim or fewer lags.");
    return paths;
  }

 private:
  struct Fit {
    Lanes rho1, rho2, t1, t2, gap_variance;
    Mask singular;
  };

  /// The rows first..last, counted from 1.
  [[nodiscard]] RowSums<double> sums_over(Index first, Index last) const {
    auto sums = RowSums<double>::of(0, 0, 0, 0);
    for (Index t = first; t <= last; ++t) {
      const auto row =
          RowSums<double>::of(1, static_cast<double>(t - 1), u_[t - 2], steps_[margin_ + t]);
      sums = sums.joined(row, [](double a, double b) { return a + b; });
    }
    return sums;
  }

  void prepare_lags() {
    const Index rows = nobs_ - lag_count_ - 1;
    const Matrix products = lag_cross_products(steps_.segment(margin_ + 2, nobs_ - 1), lag_count_);
    step_squares_ = products(0, 0);
    const double* levels = u_.data() + lag_count_;
    const double* steps = steps_.data() + margin_ + lag_count_ + 2;
    Matrix totals(lag_count_, 5);
    double sum = total_.d;
    double timed = total_.sd;
    for (Index j = 0; j < lag_count_; ++j) {
      // Each lag gains one difference at the start, loses one at the end, and is a step later.
      const double gained = steps[-j - 1];
      const double lost = steps[rows - j - 1];
      timed +=
          sum + static_cast<double>(lag_count_ + 1) * gained - static_cast<double>(nobs_) * lost;
      sum += gained - lost;
      const double mean = sum / total_.n;
      totals.row(j) << timed - mean * total_.s, dot(levels, steps - j - 1, rows) - mean * total_.u,
          products(0, j + 1) - mean * total_.d, mean, 1;
    }
    Matrix factor = products.bottomRightCorner(lag_count_, lag_count_);
    for (Index j = 0; j < lag_count_; ++j) factor.col(j) -= total_.n * totals(j, 3) * totals.col(3);
    const auto collinear = cholesky_in_place(factor, kSingularShare);
    require(!collinear, "The ", lag_count_,
            " lagged differences of y are collinear, as in a series with no noise. Use lags = ",
            collinear.value_or(0), " or less.");
    for (Index c = 0; c < totals.cols(); ++c) solve_lower(factor, totals.col(c).data());
    for (Index j = 0; j < lag_count_; ++j) {
      lags_[j].all_time = totals(j, 0);
      lags_[j].all_level = totals(j, 1);
      lags_[j].all_step = totals(j, 2);
      lags_[j].offset = totals(j, 3);
      lags_[j].unit_offset = totals(j, 4);
    }
    whitener_ = LagWhitener(factor);
  }

  /// u_{t-1} for t = k..k+3, and the nearest value where there is none.
  [[nodiscard]] STRUCTBREAK_INLINE Lanes lagged_levels(Index k) const {
    if (k >= 2 && k + kLanes <= nobs_) return Lanes::load(u_.data() + k - 2);
    const auto at = [&](Index t) { return u_[std::clamp<Index>(t - 2, 0, nobs_ - 1)]; };
    return {at(k), at(k + 1), at(k + 2), at(k + 3)};
  }

  STRUCTBREAK_INLINE void add_rows(Index k, const double* whitened, RowSums<Lanes>& early) {
    const Lanes rows = Lanes::counting(static_cast<double>(k));
    const Lanes exists = select(rows >= static_cast<double>(lag_count_ + 2), 1.0, 0.0);
    const double* steps = steps_.data() + margin_ + k;
    const Lanes time = exists * (rows - 1);
    const Lanes level = exists * lagged_levels(k);
    early = early.joined(RowSums<Lanes>::of(exists, time, level, exists * Lanes::load(steps)),
                         [](const Lanes& sums, const Lanes& terms)
                             STRUCTBREAK_INLINE_LAMBDA { return running_sums(sums, terms); });
    LagSums* lags = lags_.data();
    for (Index j = 0; j < lag_count_; ++j) {
      const Lanes q = exists * (Lanes::load(whitened + j * LagWhitener::kRows) - lags[j].offset);
      lags[j].one = running_sums(lags[j].one, q);
      lags[j].level = running_sums(lags[j].level, q * level);
      if (model_.thetas) lags[j].time = running_sums(lags[j].time, q * time);
    }
  }

  /// The regression of quasi-differences on those of (1, t), whose first row is (1, 1; 0).
  [[nodiscard]] STRUCTBREAK_INLINE Line quasi_trend(Index k, const RowSums<Lanes>& early,
                                                    const RowSums<Lanes>& late) const {
    Lanes a = 1.0;
    Lanes b = 1.0;
    Lanes c = 1.0;
    Line sides;
    const auto add = [&](const RowSums<Lanes>& x, const Lanes& rate) STRUCTBREAK_INLINE_LAMBDA {
      const Lanes response = x.d + rate * x.u;
      a += rate * rate * x.n;
      b += rate * (x.n + rate * x.s);
      c += x.n + rate * (2 * x.s + rate * x.ss);
      sides.level += rate * response;
      sides.slope += response + rate * (x.sd + rate * x.su);
    };
    const auto length = static_cast<double>(nobs_);
    const Lanes before = Lanes::counting(static_cast<double>(k));
    add(early.joined(head_,
                     [](const Lanes& x, double y) STRUCTBREAK_INLINE_LAMBDA { return x + y; }),
        model_.thetas->first / (model_.first_regime_only ? Lanes(length) : before));
    add(late, model_.thetas->second / (length - before));
    if (!model_.trend) return {sides.level / a, 0.0};
    const Lanes inverse = 1 / (a * c - b * b);
    return {(c * sides.level - b * sides.slope) * inverse,
            (a * sides.slope - b * sides.level) * inverse};
  }

  /// Enters one regime's constant and lagged level, and their sums.
  STRUCTBREAK_INLINE static void enter_regime(const RowSums<Lanes>& x, const Line& line,
                                              std::size_t constant, std::size_t level,
                                              RootMatrix& moments, RootVector& sums) {
    const auto less_line = [&](const Lanes& with_u, const Lanes& with_one, const Lanes& with_s)
                               STRUCTBREAK_INLINE_LAMBDA {
                                 return with_u - line.level * with_one - line.slope * with_s;
                               };
    sums[constant] = moments[constant][constant] = x.n;
    sums[level] = moments[level][constant] = less_line(x.u, x.n, x.s);
    moments[level][level] =
        less_line(less_line(x.uu, x.u, x.su), sums[level], less_line(x.su, x.s, x.ss));
    moments[kResponse][constant] = x.d - line.slope * x.n;
    moments[kResponse][level] = less_line(x.ud, x.d, x.sd) - line.slope * sums[level];
  }

  STRUCTBREAK_INLINE static void add_outer(RootMatrix& moments, const RootVector& x,
                                           const Lanes& weight) {
    for (std::size_t i = kLevel1; i < kRootColumns; ++i) {
      const Lanes scaled = weight * x[i];
      for (std::size_t j = kLevel1; j <= i; ++j) moments[i][j] += scaled * x[j];
    }
  }

  /// The constants absorb the lags' means, and each lag's sums in the two regimes add up to 0.
  STRUCTBREAK_INLINE void remove_centred_lags(const Line& line, RootMatrix& moments) const {
    constexpr std::array kColumns{kConstant1, kLevel1, kLevel2, kResponse};
    std::array<Lanes, 10> sums;
    for (Lanes& sum : sums) sum = 0.0;
    for (const LagSums& lag : lags_) {
      const Lanes first =
          model_.thetas ? lag.level - line.level * lag.one - line.slope * lag.time : lag.level;
      const Lanes all = model_.thetas ? lag.all_level - line.slope * lag.all_time : lag.all_level;
      const std::array<Lanes, 4> with_lag{lag.one, first, all - first, lag.all_step};
      for (std::size_t i = 0, at = 0; i < kColumns.size(); ++i) {
        for (std::size_t j = 0; j <= i; ++j) sums[at++] += with_lag[i] * with_lag[j];
      }
    }
    for (std::size_t i = 0, at = 0; i < kColumns.size(); ++i) {
      if (i > 0) moments[kColumns[i]][kConstant2] += sums[at];
      for (std::size_t j = 0; j <= i; ++j) moments[kColumns[i]][kColumns[j]] -= sums[at++];
    }
    moments[kConstant2][kConstant1] += sums[0];
    moments[kConstant2][kConstant2] -= sums[0];
  }

  /// Without constants, the lags are the orthonormal ones plus an offset, a change of rank one.
  STRUCTBREAK_INLINE void remove_lags(const Line& line, const RootVector& sums,
                                      RootMatrix& moments) const {
    RootVector along{0.0, 0.0, 0.0, 0.0, 0.0};
    Lanes offsets = 0.0;
    for (const LagSums& lag : lags_) {
      const Lanes first = lag.level - line.level * lag.one - line.slope * lag.time;
      RootVector with_lag{0.0, 0.0, first, (lag.all_level - line.slope * lag.all_time) - first,
                          lag.all_step};
      const Lanes offset = lag.offset - line.slope * lag.unit_offset;
      offsets += offset * offset;
      for (std::size_t i = kLevel1; i < kRootColumns; ++i) {
        with_lag[i] += offset * sums[i];
        along[i] += offset * with_lag[i];
      }
      add_outer(moments, with_lag, -1.0);
    }
    add_outer(moments, along, total_.n / (1 + total_.n * offsets));
  }

  template <std::size_t kPivot>
  STRUCTBREAK_INLINE static void eliminate(RootMatrix& moments) {
    const Lanes inverse = 1 / moments[kPivot][kPivot];
    for (std::size_t i = kPivot + 1; i < kRootColumns; ++i) {
      const Lanes share = moments[i][kPivot] * inverse;
      for (std::size_t j = kPivot + 1; j <= i; ++j) moments[i][j] -= share * moments[j][kPivot];
    }
  }

  [[nodiscard]] STRUCTBREAK_INLINE Fit solve(Index k, const RowSums<Lanes>& early) const {
    const RowSums<Lanes> late = early.joined(
        total_, [](const Lanes& part, double all) STRUCTBREAK_INLINE_LAMBDA { return all - part; });
    const Line line = model_.thetas ? quasi_trend(k, early, late) : Line();
    RootMatrix m;
    for (RootVector& row : m) row = {0.0, 0.0, 0.0, 0.0, 0.0};
    RootVector sums;
    enter_regime(early, line, kConstant1, kLevel1, m, sums);
    enter_regime(late, line, kConstant2, kLevel2, m, sums);
    sums[kResponse] = total_.d - line.slope * total_.n;
    m[kResponse][kResponse] = step_squares_ - line.slope * (total_.d + sums[kResponse]);
    if (model_.demeaned) {
      remove_centred_lags(line, m);
    } else {
      remove_lags(line, sums, m);
    }

    Mask regular = Lanes(1.0) > 0.0;
    if (model_.demeaned) {
      eliminate<kConstant1>(m);
      regular = (m[kConstant1][kConstant1] > kSingularShare * total_.n) &
                (m[kConstant2][kConstant2] > kSingularShare * total_.n);
      eliminate<kConstant2>(m);
    }
    const bool both = !model_.first_regime_only;
    const Lanes g11 = m[kLevel1][kLevel1];
    const Lanes g12 = both ? m[kLevel2][kLevel1] : 0.0;
    const Lanes g22 = both ? m[kLevel2][kLevel2] : total_.uu;
    const Lanes h1 = m[kResponse][kLevel1];
    const Lanes h2 = both ? m[kResponse][kLevel2] : 0.0;
    const Lanes determinant = g11 * g22 - g12 * g12;
    const Lanes inverse = 1 / determinant;
    const Lanes rho1 = (g22 * h1 - g12 * h2) * inverse;
    const Lanes rho2 = (g11 * h2 - g12 * h1) * inverse;
    const Lanes rss = m[kResponse][kResponse] - rho1 * h1 - rho2 * h2;
    regular = regular & (g11 > kSingularShare * early.uu) &
              (determinant > kSingularShare * total_.uu * g11) &
              (rss > kSingularShare * step_squares_);
    const Lanes unit = rss * inverse * (1 / total_.n);
    return {rho1,
            rho2,
            rho1 / lane_sqrt(unit * g22),
            rho2 / lane_sqrt(unit * g11),
            unit * (g11 + g22 + 2 * g12),
            !regular};
  }

  const VectorView& u_;
  RootModel model_;
  Index nobs_;
  Index lag_count_;
  Index margin_;
  Vector steps_;             // Du_t at margin_ + t, between zeros.
  RowSums<double> head_{};   // The rows that the lags use up.
  RowSums<double> total_{};  // The rows of the regression.
  double step_squares_ = 0;
  LagWhitener whitener_;
  std::vector<LagSums> lags_;
};

}  // namespace

RootPaths scan_roots(const VectorView& u, const RootModel& model, Index lags,
                     const Candidates& dates) {
  return RootScan(u, model, lags).run(dates);
}

}  // namespace structbreak
